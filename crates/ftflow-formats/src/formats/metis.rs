//! METIS graph files: line i lists the neighbours of node i, so each link is there twice.

use crate::error::{Error, Result};
use crate::formats::shared::job::Job;
use crate::formats::shared::numbered::{Numbers, check_count, count};
use crate::graph::draft::Draft;
use crate::text::decode::Text;
use crate::text::message::quoted;

const OTHER_FORMAT: &str = "if this is not a METIS file, pass --format";

struct Header {
    links: u64,
    /// How many sizes and weights of its own stand before a node's neighbours.
    leading: usize,
    weighted: bool,
}

impl Header {
    fn parse(line: &str, numbers: &mut Numbers) -> Result<Self> {
        let mut words = line.split_ascii_whitespace();
        numbers.count = count(words.next(), "nodes")?;
        let links = count(words.next(), "links")?;
        let code = words.next().unwrap_or("0");
        let flags =
            u8::from_str_radix(code, 2).ok().filter(|&flags| flags < 8).ok_or_else(|| {
                Error::content(format!(
                    "the code {} is not three binary digits; {OTHER_FORMAT}",
                    quoted(code)
                ))
            })?;
        let weights = count(words.next().or(Some("1")), "node weights")?.max(1) as usize;
        let leading = usize::from(flags & 4 != 0) + if flags & 2 != 0 { weights } else { 0 };
        Ok(Self { links, leading, weighted: flags & 1 != 0 })
    }
}

/// A weight in a form that can be sorted, and in which 2 equals 2.0.
fn bits(weight: Option<&str>) -> u64 {
    weight.and_then(|weight| weight.parse::<f64>().ok()).map_or(0, f64::to_bits)
}

pub(crate) fn read(text: &mut Text, job: &Job, draft: &mut Draft) -> Result<()> {
    let (mut numbers, mut header, mut node) = (Numbers::default(), None, 0);
    let mut returns = Vec::new();
    text.each_line(|line, content| {
        if content.starts_with('%') || (content.is_empty() && u64::from(node) == numbers.count) {
            return Ok(());
        }
        let Some(Header { leading, weighted, .. }) = header else {
            return Header::parse(content, &mut numbers).map(|parsed| header = Some(parsed));
        };
        if u64::from(node) == numbers.count {
            return Err(Error::content(format!(
                "there are more lines than the header's {node} nodes; {OTHER_FORMAT}"
            )));
        }
        let mut words = content.split_ascii_whitespace();
        for value in words.by_ref().take(leading) {
            draft.details.node_attributes.get_or_add("weight")?.add(node, value);
        }
        while let Some(word) = words.next() {
            let other = numbers.node(Some(word))?;
            let missing = || Error::content("the last neighbour lacks its weight");
            let weight = if weighted { Some(words.next().ok_or_else(missing)?) } else { None };
            if other < node {
                returns.push(([other, node], bits(weight)));
                continue;
            }
            let edge = draft.edge([node, other], true, line)?;
            weight.map_or(Ok(()), |weight| {
                draft.details.edge_attributes.set("weight", edge, weight)
            })?;
        }
        node += 1;
        Ok(())
    })?;
    let header = header.ok_or_else(|| Error::content("the file is empty: it has no header"))?;
    let weights = draft.details.edge_attributes.exact("weight");
    let weighed = (0..)
        .zip(&draft.ends)
        .map(|(edge, &ends)| (ends, bits(weights.and_then(|it| it.get(edge)))));
    let mut links: Vec<_> = weighed.filter(|([from, to], _)| from != to).collect();
    links.sort_unstable();
    returns.sort_unstable();
    let unequal = links.iter().zip(&returns).find(|(link, back)| link != back);
    if let Some((([a, b], _), _)) = unequal.filter(|(link, back)| link.0 == back.0) {
        let (a, b) = (a + 1, b + 1);
        return Err(Error::content(format!(
            "the weights of the link between {a} and {b} differ at its two ends; make them equal"
        )));
    }
    // The empty lines of the last nodes are easily trimmed away, and no link depends on them.
    if links != returns || header.links != draft.ends.len() as u64 {
        check_count(numbers.count, node.into(), "nodes")?;
    }
    if let Some(at) =
        (0..links.len().max(returns.len())).find(|&at| links.get(at) != returns.get(at))
    {
        let [a, b] = links
            .get(at)
            .into_iter()
            .chain(returns.get(at))
            .min()
            .map_or([0; 2], |it| it.0.map(|it| it + 1));
        return Err(Error::content(format!(
            "the link between {a} and {b} is not listed at both ends; {OTHER_FORMAT}"
        )));
    }
    check_count(header.links, draft.ends.len() as u64, "links")?;
    draft.details.directed = Some(false);
    draft.symmetric = true;
    numbers.finish(1, text.bytes.given, job, draft)
}
