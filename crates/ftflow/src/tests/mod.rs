//! Every algorithm against a plain reading of its definition, on seeded random multigraphs.

mod preservers;
mod queries;
mod seeds;
