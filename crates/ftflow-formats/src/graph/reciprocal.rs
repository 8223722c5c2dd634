//! Links that are listed from both of their ends.
//!
//! Routers report each cable from both sides, and a symmetric matrix holds each link twice. Read
//! as two parallel links, a chain would seem to survive any one cut.

use foldhash::HashSet;
use ftflow::{Edge, Node};

/// What to tell the user if [`mostly_mirrored`] holds.
pub const MIRRORED_NOTE: &str = "most links are listed from both ends and COUNT TWICE, so the \
    network may look safer than it is; if each such pair is one link, pass --reciprocal merge, \
    and if it is two, pass --reciprocal keep";

/// Whether more than half of the links have their reverse among the links too. `links` may be
/// shorter than `ends`.
///
/// It looks for the reverses of an evenly spread sample, in one pass over the edges.
pub fn mostly_mirrored(ends: &[[Node; 2]], links: &[bool]) -> bool {
    /// Enough to tell a half from nine tenths beyond doubt.
    const SAMPLE: usize = 256;
    /// The bits of a filter that spares nearly all edges a look into the sample.
    const BITS: u32 = 15;
    // An odd step does not fall in with rows that alternate.
    let step = (links.iter().filter(|&&link| link).count() / SAMPLE) | 1;
    let sample = ends.iter().zip(links).step_by(step).filter(|([a, b], link)| **link && a != b);
    let reverses: Vec<_> = sample.map(|(&[from, to], _)| [to, from]).collect();
    let slot = |[from, to]: [Node; 2]| {
        let mixed = (u64::from(from) << 32 | u64::from(to)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed >> (64 - BITS)) as usize
    };
    let mut filter = [false; 1 << BITS];
    reverses.iter().for_each(|&ends| filter[slot(ends)] = true);
    let mut missing: HashSet<_> = reverses.iter().copied().collect();
    for (ends, _) in ends.iter().zip(links).filter(|(ends, link)| filter[slot(**ends)] && **link) {
        missing.remove(ends);
    }
    2 * reverses.iter().filter(|ends| missing.contains(*ends)).count() < reverses.len()
}

/// Pairs links with their reverses, each as the link that stays and the one that goes.
///
/// Links of equal `capacity` pair first, and then the widest. All links that stay between two nodes
/// run the same way, so they are not paired again when they are written and read back. Takes
/// O(m log m) time.
pub fn reciprocal_pairs(
    ends: &[[Node; 2]],
    links: &[bool],
    capacity: impl Fn(Edge) -> f64,
) -> Vec<[Edge; 2]> {
    let proper = (0..).zip(ends.iter().zip(links)).filter(|(_, ([a, b], link))| **link && a != b);
    let mut sorted: Vec<([Node; 2], Edge)> =
        proper.map(|(edge, (&[a, b], _))| ([a.min(b), a.max(b)], edge)).collect();
    sorted.sort_unstable();
    let mut pairs = Vec::new();
    for run in sorted.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1) {
        let (mut stay, mut go): (Vec<_>, Vec<_>) = (run.iter())
            .map(|&(_, edge)| (capacity(edge), edge))
            .partition(|&(_, edge)| ends[edge as usize] == ends[run[0].1 as usize]);
        if go.len() > stay.len() {
            (stay, go) = (go, stay);
        }
        for side in [&mut stay, &mut go] {
            side.sort_by(|a, b| b.0.total_cmp(&a.0));
        }
        let (mut stay, mut spare, mut unequal) = (stay.into_iter().peekable(), vec![], vec![]);
        for (width, edge) in go {
            while let Some((_, wider)) = stay.next_if(|it| it.0.total_cmp(&width).is_gt()) {
                spare.push(wider);
            }
            match stay.next_if(|it| it.0.total_cmp(&width).is_eq()) {
                Some((_, equal)) => pairs.push([equal, edge]),
                None => unequal.push(edge),
            }
        }
        spare.extend(stay.map(|(_, edge)| edge));
        pairs.extend(spare.into_iter().zip(unequal).map(<[Edge; 2]>::from));
    }
    pairs
}
