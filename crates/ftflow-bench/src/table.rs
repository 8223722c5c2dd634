//! Markdown tables, printed row by row.

/// Prints the head of a table, given its columns split by `|`.
pub fn head(columns: &str) {
    println!("| {} |\n|{}", columns.replace('|', " | "), "---|".repeat(columns.split('|').count()));
}

/// Prints a row.
pub fn row(cells: &[&dyn std::fmt::Display]) {
    println!("|{}", cells.iter().map(|cell| format!(" {cell} |")).collect::<String>());
}

/// A count with its thousands set apart.
pub fn count(count: usize) -> String {
    ftflow_formats::grouped(count as u64)
}
