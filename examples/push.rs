//! Feeds the push parser chunks as a socket or a decompressor would hand them over.

use cpsp::PushParser;

fn main() -> Result<(), cpsp::Error> {
    let download = include_bytes!("../samples/contoso.pbk");

    // An entry borrows from its chunk, and a later chunk may reject the file. So keep copies, and
    // use them only once `finish` has succeeded.
    let mut pops = Vec::new();
    let mut parser = PushParser::new();
    for chunk in download.chunks(20) {
        parser.feed(chunk, |pop| pops.push(pop.into_owned()))?;
        if parser.summary().is_some() {
            break; // A line stopped the reading, which `finish` reports. The rest need not be fetched.
        }
    }
    let summary = parser.finish(|pop| pops.push(pop.into_owned()))?;

    println!("{}, with {} entries", summary.verdict, pops.len());
    for pop in &pops {
        println!("{}", pop.as_entry().name);
    }
    Ok(())
}
