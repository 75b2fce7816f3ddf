//! Turns a spreadsheet's export or a damaged book on standard input into `NAME.pbk` and `NAME.pbr`.

use cpsp::lenient::Fixer;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let name = std::env::args().nth(1).ok_or("usage: import NAME < list.csv")?;
    let mut book = Vec::new();
    let fixed = Fixer::new().fix(std::io::stdin(), &mut book, |note| eprintln!("{note}"))?;
    std::fs::write(format!("{name}.pbk"), book)?;
    // Windows needs a region file, even if there are no regions.
    std::fs::write(format!("{name}.pbr"), fixed.region_file.as_deref().unwrap_or(b"0\r\n"))?;
    println!("{} entries in {}", fixed.entries, fixed.encoding);
    Ok(())
}
