//! Reads the tables of facts that are compiled in.

/// The rows of `table`, which has `N` columns between tabs. A line that starts with `#` is a remark.
pub(super) fn rows<const N: usize>(table: &'static str) -> impl Iterator<Item = [&'static str; N]> {
    table.lines().filter(|line| !line.starts_with('#')).map(|line| {
        let cells: Vec<_> = line.split('\t').collect();
        cells.try_into().expect("every row has all columns")
    })
}
