//! Opening a file, or standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use ftflow::Progress;

use crate::error::Result;

/// Opens `path`, or standard input for `-`, and starts the stage of reading it.
pub(crate) fn open(path: &Path, progress: &dyn Progress) -> Result<Box<dyn Read>> {
    let (file, size): (Box<dyn Read>, u64) = if path == Path::new("-") {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        (Box::new(file), size)
    };
    progress.stage("reading", size);
    Ok(file)
}

/// What messages call the file at `path`.
pub(crate) fn shown(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}
