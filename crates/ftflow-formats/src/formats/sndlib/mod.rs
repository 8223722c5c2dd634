//! SNDlib's networks, in its native format and in XML.

mod native;
mod network;
mod read;
mod xml;

pub(crate) use read::{read, starts};
