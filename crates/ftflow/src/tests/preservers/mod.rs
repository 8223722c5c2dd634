//! Preservers, against a brute-force reading of the definition.

mod brute;
mod cases;
mod definition;
mod methods;
mod optimum;
mod pairs_and_routes;
mod progress;
mod scale;
