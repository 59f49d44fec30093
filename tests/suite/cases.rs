//! The tables of generated cases in `tests/data`, which the benchmarks use too.

/// The fields of each row.
pub fn rows(table: &str) -> Vec<Vec<String>> {
    rows_of(&format!(
        "{}/tests/data/{table}.tsv",
        env!("CARGO_MANIFEST_DIR")
    ))
}

pub fn rows_of(path: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(path).unwrap();
    text.lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split('\t').map(str::to_owned).collect())
        .collect()
}
