//! Telling SNDlib's two notations apart.

use ftflow::Progress;

use super::network::Network;
use super::{native, xml};
use crate::error::Result;
use crate::graph::draft::Draft;
use crate::text::decode::Text;

/// Whether `text` starts like an SNDlib file.
pub(crate) fn starts(text: &str) -> bool {
    let is_xml = text.starts_with('<')
        && (text.contains("<networkStructure") || text.contains("sndlib.zib.de/"));
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    is_xml || first.is_some_and(|line| line.starts_with("?SNDlib") || line == "NODES (")
}

pub(crate) fn read(text: &mut Text, draft: &mut Draft, progress: &dyn Progress) -> Result<()> {
    let mut network = Network::new(draft);
    if text.peek().trim_start().starts_with('<') {
        xml::read(&text.whole()?, &mut network, progress)?;
    } else {
        native::read(text, &mut network)?;
    }
    network.finish()
}
