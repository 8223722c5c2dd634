//! Flows, indexes, audits and the instance families against plain readings of their definitions.

mod audits;
mod damage;
mod flows;
mod indexes;
mod instances;
mod plain;
