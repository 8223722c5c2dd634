//! Times `sparsify` and `verify`, and prints the tables of docs/benchmarks.md.
//!
//! Arguments name the tables to print; without any, all are.

mod graphs;
mod methods;
mod models;
mod references;
mod scale;
mod sources;
mod timing;

fn main() {
    let tables: [(&str, fn()); 5] = [
        ("sources", sources::print),
        ("references", references::print),
        ("methods", methods::print),
        ("models", models::print),
        ("scale", scale::print),
    ];
    let wanted: Vec<_> = std::env::args().skip(1).collect();
    for (name, print) in tables {
        if wanted.is_empty() || wanted.iter().any(|table| table == name) {
            print();
        }
    }
}

/// Prints a row of a Markdown table.
fn row(cells: &[&dyn std::fmt::Display]) {
    println!("|{}", cells.iter().map(|cell| format!(" {cell} |")).collect::<String>());
}

/// Prints the head of a Markdown table, given its columns split by `|`.
fn head(columns: &str) {
    println!("| {} |\n|{}", columns.replace('|', " | "), "---|".repeat(columns.split('|').count()));
}

/// A count with its thousands set apart.
fn count(count: usize) -> String {
    ftflow_formats::grouped(count as u64)
}
