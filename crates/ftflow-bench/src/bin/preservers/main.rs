//! Times `sparsify` and `verify`, and prints the tables of docs/benchmarks.md.
//!
//! Arguments name the tables to print; without any, all are.

mod first;
mod independent;
mod methods;
mod models;
mod references;
mod scale;
mod searches;
mod sources;

fn main() {
    let tables: [(&str, fn()); 7] = [
        ("sources", sources::print),
        ("references", references::print),
        ("methods", methods::print),
        ("models", models::print),
        ("independent", independent::print),
        ("searches", searches::print),
        ("scale", scale::print),
    ];
    let wanted: Vec<_> = std::env::args().skip(1).collect();
    for (name, print) in tables {
        if wanted.is_empty() || wanted.iter().any(|table| table == name) {
            print();
        }
    }
}
