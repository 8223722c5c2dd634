use fastrand::Rng;
use ftflow::{Error, Graph, GraphBuilder, Index, IndexForm, IndexOptions, Query};

use super::plain;

const HEADER: usize = 408;

/// Indexes of both forms that span several blocks, with queries that they answer.
fn samples() -> impl Iterator<Item = (Index, Vec<Query>)> {
    let rng = &mut Rng::with_seed(3);
    let mut builder = GraphBuilder::new();
    for edge in 0..300 {
        let add = if edge % 5 == 0 { GraphBuilder::link } else { GraphBuilder::edge };
        add(&mut builder, rng.u32(..90), rng.u32(..90), rng.u64(..3));
    }
    let graph: Graph = builder.build().unwrap();
    let options = IndexOptions::new().flow(2).risk_groups(plain::random_groups(rng, &graph));
    let queries: Vec<Query> =
        (0..60).map(|_| plain::random_query(rng, &graph, 1).flow(2)).collect();
    [IndexForm::Hubs, IndexForm::PerSource(None)].into_iter().map(move |form| {
        let index = Index::build(&graph, &options.clone().form(form)).unwrap();
        let answered = queries.iter().filter(|query| index.query(query).is_ok()).take(6);
        let answered = answered.enumerate().map(|(i, q)| q.clone().paths(i == 0)).collect();
        (index, answered)
    })
}

#[test]
fn an_index_cut_at_any_length_is_refused_on_opening() {
    for (index, _) in samples() {
        for len in 1..index.as_bytes().len() {
            let error = Index::from_bytes(index.as_bytes()[..len].to_vec()).unwrap_err();
            assert!(error.to_string().contains("cut off"), "{len}: {error}");
        }
    }
}

#[test]
fn any_changed_byte_is_caught_and_never_changes_an_answer() {
    for (index, queries) in samples() {
        let mut survived = 0;
        for place in 0..index.as_bytes().len() {
            let mut bytes = index.as_bytes().to_vec();
            bytes[place] ^= 1 << (place % 7);
            let Ok(damaged) = Index::from_bytes(bytes) else { continue };
            for query in &queries {
                match damaged.query(query) {
                    Err(error) => assert!(matches!(error, Error::BadIndex(_)), "{place}: {error}"),
                    answer => assert_eq!(answer, index.query(query), "{place}"),
                }
            }
            assert!(matches!(damaged.check(), Err(Error::BadIndex(_))), "{place}");
            survived += 1;
        }
        assert!(survived > 4096, "opening reads only the first block");
    }
}

#[test]
fn foreign_and_newer_files_are_refused_with_the_cause() {
    let error = |bytes: Vec<u8>| Index::from_bytes(bytes).unwrap_err().to_string();
    assert!(error(Vec::new()).contains("not an ftflow index"));
    assert!(error(b"a b\n".repeat(200)).contains("not an ftflow index"));
    let mut bytes = samples().next().unwrap().0.as_bytes().to_vec();
    assert!(error([&bytes[..], b"\n"].concat()).contains("after its end"));
    bytes[8] = 2;
    assert!(error(bytes).contains("format version 2, newer"));
}

#[test]
fn forged_checksums_cause_no_panic() {
    let rng = &mut Rng::with_seed(4);
    for (index, queries) in samples() {
        let body_len = u64::from_le_bytes(index.as_bytes()[16..24].try_into().unwrap()) as usize;
        for round in 0..4000 {
            let mut bytes = index.as_bytes()[..HEADER + body_len].to_vec();
            let reach = if round % 2 == 0 { HEADER + 96 } else { bytes.len() };
            for _ in 0..if round % 2 == 0 { 1 } else { 100 } {
                bytes[rng.usize(24..reach)] = rng.u8(..) >> rng.u8(..8);
            }
            let checksum = crc32fast::hash(&bytes[16..HEADER]);
            bytes[12..16].copy_from_slice(&checksum.to_le_bytes());
            let checksums: Vec<u32> = bytes[HEADER..].chunks(4096).map(crc32fast::hash).collect();
            bytes.extend(checksums.into_iter().flat_map(u32::to_le_bytes));
            if let Ok(forged) = Index::from_bytes(bytes) {
                for query in &queries {
                    _ = forged.edges_between(query.sources[0], query.target);
                    assert!(forged.query(query).map_or(0, |flow| flow.value) <= 2);
                }
            }
        }
    }
}
