//! One module for each file format.
//!
//! A reader takes text and fills a `Draft`. A writer takes a `Document`, and returns notes on what
//! its format cannot hold. `files` chooses among them.

pub(crate) mod dimacs;
pub(crate) mod dot;
pub(crate) mod epanet;
pub(crate) mod geojson;
pub(crate) mod gexf;
pub(crate) mod gml;
pub(crate) mod graphml;
pub(crate) mod json;
pub(crate) mod matpower;
pub(crate) mod matrix_market;
pub(crate) mod metis;
pub(crate) mod pajek;
pub(crate) mod set_cover;
pub(crate) mod shared;
pub(crate) mod sndlib;
pub(crate) mod steinlib;
pub(crate) mod table;
pub(crate) mod tntp;
pub(crate) mod xlsx;
