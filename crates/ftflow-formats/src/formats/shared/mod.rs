//! What several formats have in common.

pub(crate) mod document;
pub(crate) mod job;
pub(crate) mod json;
pub(crate) mod numbered;
pub(crate) mod write_options;
pub(crate) mod xml;
