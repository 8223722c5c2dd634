//! Flows, indexes, audits and the instance families against plain readings of their definitions.

mod flows;
mod plain;
