use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use fastrand::Rng;
use ftflow::{
    CutSide, Disjoint, Error, Failure, Fault, Graph, GraphBuilder, Index, IndexForm, IndexOptions,
    Progress, Query, Silent, max_flow,
};

use super::plain::{self, Model};
use crate::tests::seeds::for_seeds;

/// Makes one more fault hit an edge that carries the query's flow, as random ones rarely matter.
fn hit_the_flow(rng: &mut Rng, graph: &Graph, query: &mut Query, allowed: &[Fault]) {
    let paths = max_flow(graph, &query.clone().paths(true)).unwrap().paths;
    let hits = allowed.iter().filter(|fault| match fault {
        Fault::Edge(edge) | Fault::Units(edge, _) => paths.iter().any(|p| p.edges.contains(edge)),
        Fault::Node(node) => paths.iter().any(|path| path.nodes.contains(node)),
        _ => true,
    });
    query.failed.extend(rng.choice(hits.copied().collect::<Vec<_>>()));
}

/// Builds an index for a random model, and puts queries to it that lie within that model.
fn check_within_the_model(rng: &mut Rng, most_nodes: u32, form: IndexForm) {
    let most_capacity = [1, 1, 3, 400][rng.usize(..4)];
    let graph = plain::random_graph(rng, most_nodes, most_capacity);
    let model = Model::random(rng, &graph);
    let options = IndexOptions::new().flow(rng.u64(1..3 + most_capacity)).faults(rng.u64(..3));
    let options = options.failure(model.failure).disjoint(model.disjoint).form(form);
    let index = Index::build(&graph, &options.clone().risk_groups(model.groups.clone())).unwrap();
    for _ in 0..30 {
        let mut query = plain::random_query(rng, &graph, 0).disjoint(model.disjoint);
        query.sources.truncate(1);
        query.flow = Some(if rng.bool() { options.flow } else { rng.u64(1..=options.flow) });
        query.paths = rng.u8(..4) == 0;
        let mut full = query.clone().risk_groups(model.groups.clone());
        for _ in 0..=options.faults {
            query.failed.clone_from(&full.failed);
            let flow = index.query(&query).unwrap();
            assert_eq!(flow.value, plain::flow(&graph, &full), "{query:?}");
            if query.paths {
                plain::check_paths(&graph, &full, &flow);
            }
            hit_the_flow(rng, &graph, &mut full, &model.faults(&query));
        }
    }
}

#[test]
fn the_default_index_equals_a_plain_flow_for_every_fault_count() {
    for_seeds(600, |rng| check_within_the_model(rng, 16, IndexForm::Hubs));
}

#[test]
fn the_per_source_index_equals_a_plain_flow_for_every_fault_count() {
    for_seeds(400, |rng| check_within_the_model(rng, 10, IndexForm::PerSource(None)));
}

#[test]
fn beyond_its_model_an_index_is_right_or_if_per_source_refuses() {
    let (answered, refused) = (AtomicU32::new(0), AtomicU32::new(0));
    for_seeds(900, |rng| {
        let capacity = [1, 4][rng.usize(..2)];
        let graph = plain::random_graph(rng, 12, capacity);
        let form = [IndexForm::Hubs, IndexForm::Plain, IndexForm::PerSource(Some(vec![0, 1, 2]))];
        let options = IndexOptions::new().flow(rng.u64(1..4)).faults(rng.u64(..5));
        let failure = if rng.bool() { Failure::Link } else { Failure::Unit };
        let options = options.failure(failure).form(form[rng.usize(..3)].clone());
        let index = Index::build(&graph, &options).unwrap();
        for faults in (0..4).cycle().take(40) {
            let query = plain::random_query(rng, &graph, faults);
            let mut query = query.risk_groups(plain::random_groups(rng, &graph));
            query.flow = rng.choice([None, Some(1), Some(2), Some(2), Some(3), Some(4)]).flatten();
            query.cut = (rng.u8(..8) == 0).then_some(CutSide::Farthest);
            match index.query(&query) {
                Err(Error::Unsupported(_)) if index.info().sources.is_some() => {
                    refused.fetch_add(1, Relaxed);
                }
                answer => {
                    assert_eq!(answer, max_flow(&graph, &query), "{query:?}");
                    answered.fetch_add(1, Relaxed);
                }
            }
        }
    });
    let (answered, refused) = (answered.into_inner(), refused.into_inner());
    assert!(answered > 24_000 && refused > 1000, "{answered} {refused}");
}

#[test]
fn a_whole_wide_link_is_not_taken_for_one_unit() {
    let mut builder = GraphBuilder::new();
    builder.link(0, 1, 100).link(1, 2, 100);
    let graph = builder.build().unwrap();
    let options = IndexOptions::new().flow(2).faults(1).failure(Failure::Unit);
    let query = Query::new(0, 2).flow(2).fail([Fault::Edge(0)]);
    assert_eq!(Index::build(&graph, &options).unwrap().query(&query).unwrap().value, 0);
    let per_source = Index::build(&graph, &options.form(IndexForm::PerSource(None))).unwrap();
    assert!(per_source.query(&query).unwrap_err().to_string().contains("count as 100"));
    let split = Query::new(0, 2).flow(2).disjoint(Disjoint::Nodes);
    assert!(per_source.query(&split).unwrap_err().to_string().contains("edge-disjoint"));
}

#[test]
fn merged_parts_equal_one_build_and_strangers_are_refused() {
    let graph = Graph::from_edges((0..90).map(|edge| (edge % 12, edge * edge / 7 % 12))).unwrap();
    let build = |flow, sources: &[u32]| {
        let form = IndexForm::PerSource(Some(sources.to_vec()));
        Index::build(&graph, &IndexOptions::new().flow(flow).form(form)).unwrap()
    };
    let merged = Index::merge(&[build(2, &[7, 1]), build(2, &[]), build(2, &[1, 3])]).unwrap();
    assert_eq!(merged.as_bytes(), build(2, &[1, 3, 7]).as_bytes());
    assert_eq!([merged.has_source(3), merged.has_source(2)], [Ok(true), Ok(false)]);
    let error = Index::merge(&[build(2, &[1]), build(3, &[2])]).unwrap_err();
    assert!(error.to_string().starts_with("part 2 was built from another graph"));
}

#[test]
fn the_size_is_told_before_the_sources_are_built() {
    struct Log(Mutex<Vec<String>>);
    impl Progress for Log {
        fn note(&self, text: &str) {
            self.0.lock().unwrap().push(text.into());
        }
        fn advance(&self, _: u64) {
            assert!(!self.0.lock().unwrap().is_empty());
        }
    }
    let graph =
        Graph::from_edges((0..600).map(|edge| (edge % 100, edge * edge / 7 % 100))).unwrap();
    let log = Log(Mutex::default());
    let options = IndexOptions::new().form(IndexForm::PerSource(None));
    let size = Index::build_with(&graph, &options, &log).unwrap().as_bytes().len() as f64;
    let note = log.0.into_inner().unwrap().concat();
    let told: f64 = note.split(" kB").next().unwrap().rsplit(' ').next().unwrap().parse().unwrap();
    assert!((0.7..1.4).contains(&(told * 1000.0 / size)), "{note}, but {size} bytes");
}

#[test]
fn a_batch_answers_in_order_up_to_its_first_error() {
    let rng = &mut Rng::with_seed(5);
    let graph = Graph::from_edges((0..300).map(|_| (rng.u32(..60), rng.u32(..60)))).unwrap();
    let index = Index::build(&graph, &IndexOptions::new().flow(3).faults(2)).unwrap();
    let mut queries: Vec<Query> =
        (0..3000).map(|_| plain::random_query(rng, &graph, 0).flow(3)).collect();
    queries[2500].target = 60;
    queries[2900].target = 61;
    let fill = |row: usize, query: &mut Query| {
        query.clone_from(&queries[row]);
        Ok::<(), Error>(())
    };
    let mut values = Vec::new();
    let error = index.batch(&Query::new(0, 1), 3000, fill, &mut values, &Silent);
    assert_eq!(error, Err(Error::NoSuchNode { node: 60, nodes: 60 }));
    assert!(
        values.into_iter().eq(queries[..2500].iter().map(|q| max_flow(&graph, q).unwrap().value))
    );
}

#[test]
fn faults_are_found_by_their_ends() {
    let mut builder = GraphBuilder::new();
    builder.link(1, 0, 9).edge(0, 1, 2).edge(0, 1, 5).edge(1, 1, 1).link(2, 1, 0).edge(1, 0, 1);
    let index = Index::build(&builder.build().unwrap(), &IndexOptions::new()).unwrap();
    for (from, to, edges) in
        [(0, 1, &[2, 1, 0][..]), (1, 0, &[5, 0]), (1, 1, &[3]), (1, 2, &[4]), (0, 2, &[])]
    {
        assert_eq!(index.edges_between(from, to).unwrap(), edges);
    }
    let mut failed = Vec::new();
    let mut fail = |units| index.fail_between(&mut failed, (0, 1), units).unwrap();
    assert_eq!(
        [None, Some(12), Some(3), Some(8), Some(1)].map(&mut fail),
        [true, false, true, true, false]
    );
    assert_eq!(
        failed,
        [Fault::Edge(2), Fault::Units(1, 2), Fault::Units(0, 1), Fault::Units(0, 8)]
    );
}
