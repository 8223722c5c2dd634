//! An index that answers what-if queries between any two nodes.
//!
//! | file | job |
//! |---|---|
//! | `image` | the bytes, and their checksums |
//! | `stored` | the graph inside them |
//! | `hubs`, `per_source` | the two ways to make queries fast |
//! | `handle`, `ask` | building and opening an index, and putting queries to it |

mod ask;
mod handle;
mod hubs;
mod image;
mod options;
mod per_source;
mod stored;

pub use handle::Index;
pub use options::{IndexForm, IndexOptions};
pub use stored::IndexInfo;
