//! Files that list nodes.

use std::path::Path;

use ftflow::{Node, Progress};

use crate::error::{Error, Result};
use crate::formats::table;
use crate::graph::named::NamedGraph;
use crate::text::decode::Text;
use crate::text::input;
use crate::text::row::is_comment;

impl NamedGraph {
    /// Reads a file of node names: one a line, or several split as in a table.
    ///
    /// # Errors
    /// If the file cannot be read, or names no node or an unknown one.
    pub fn read_nodes(&self, path: impl AsRef<Path>, progress: &dyn Progress) -> Result<Vec<Node>> {
        let path = path.as_ref();
        let mut nodes = Vec::new();
        let mut first = true;
        let mut visit = |_, line: &str| {
            if let Some(node) = self.find_node(line).filter(|_| !line.is_empty()) {
                nodes.push(node);
            } else if !is_comment(line) && !line.is_empty() {
                let cells = table::split_into_names(line, |name| self.find_node(name).is_some());
                for cell in cells.iter().filter(|cell| !cell.is_empty()) {
                    match self.node(cell) {
                        Err(_) if first && nodes.is_empty() && table::is_node_heading(cell) => {}
                        node => nodes.push(node?),
                    }
                }
                first = false;
            }
            Ok(())
        };
        let read = Text::open(path, None, progress).and_then(|mut text| text.each_line(&mut visit));
        let none = || Err(Error::content("the file is empty: it names no node"));
        read.and_then(|()| if nodes.is_empty() { none() } else { Ok(nodes) })
            .map_err(|error| error.in_file(&input::shown(path)))
    }
}
