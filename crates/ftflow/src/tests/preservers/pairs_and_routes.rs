//! Promises to pairs, short routes, and edges to add.

use ftflow::{
    Edge, Error, Graph, GraphBuilder, Node, Options, Pair, Pairs, Promise, Silent, augment_with,
    sparsify, sparsify_with, verify,
};

use super::brute::Definition;
use super::cases::{
    Shape, any_promise, quick, some_edges, unit_promise, widened, with_pairs, with_routes,
};
use super::definition::{check_all, check_independently};
use crate::tests::seeds::{for_seeds, for_seeds_as_tuned};

#[test]
fn every_failure_model() {
    for_seeds(1200, |rng| {
        let graph = Shape::any(rng, 6, 15).graph(rng);
        let promise = any_promise(rng, &graph, 2);
        let promise = widened(rng, &graph, promise);
        check_all(rng, &graph, &promise);
    });
}

#[test]
fn larger_graphs() {
    for_seeds(1500, |rng| {
        let graph = Shape::any(rng, 12, 44).graph(rng);
        let promise =
            if rng.bool() { any_promise(rng, &graph, 2) } else { unit_promise(rng, &graph, 3) };
        let promise = widened(rng, &graph, promise);
        check_independently(rng, &graph, &promise);
    });
}

#[test]
fn the_stretch_is_the_worst_and_lengths_alone_cost_nothing() {
    for_seeds(600, |rng| {
        let graph = Shape::any(rng, 7, 16).graph(rng);
        let mut plain = any_promise(rng, &graph, 1);
        if rng.bool() {
            plain = with_pairs(rng, &graph, plain);
        }
        let mut promise = with_routes(rng, &graph, plain.clone());
        let is_limited = rng.bool() || promise.lengths.is_none();
        if !is_limited {
            (promise.stretch, promise.within) = (None, None);
        }
        let (kept, mut definition) = (quick(&graph, &promise), Definition::new(&graph, &promise));
        assert!(definition.holds(&kept.edges));
        assert_eq!(kept.stretch.map_or(1.0, |it| it.factor), definition.stretch(&kept.edges));
        assert!(is_limited || kept.edges.len() <= quick(&graph, &plain).edges.len());
    });
}

#[test]
fn of_all_trees_lengths_alone_choose_that_of_the_shortest_routes() {
    for_seeds_as_tuned(100, |rng| {
        let graph = Shape::any(rng, 30, 90).graph(rng);
        let lengths = (0..graph.edge_count()).map(|_| rng.f64()).collect();
        let kept = sparsify(&graph, &Promise::new(0).faults(0).lengths(lengths)).unwrap();
        assert_eq!((kept.optimal, kept.stretch), (true, None));
    });
}

#[test]
fn all_pairs_of_an_acyclic_graph_keep_its_transitive_reduction() {
    for_seeds_as_tuned(40, |rng| {
        let mut ends: Vec<_> = (0..400).map(|_| (rng.u32(..60), rng.u32(..60))).collect();
        ends.retain(|(from, to)| from < to);
        ends.sort_unstable();
        ends.dedup();
        // By node: the nodes beyond its heads, and all that it reaches.
        let (mut beyond, mut reach) = ([0u64; 60], [0u64; 60]);
        for &(from, to) in ends.iter().rev() {
            beyond[from as usize] |= reach[to as usize];
            reach[from as usize] |= reach[to as usize] | 1 << to;
        }
        rng.shuffle(&mut ends);
        let needed =
            (0..).zip(&ends).filter(|&(_, &(from, to))| beyond[from as usize] >> to & 1 == 0);
        let needed: Vec<Edge> = needed.map(|(edge, _)| edge).collect();
        let (graph, promise) = (Graph::from_edges(ends).unwrap(), Promise::all_pairs().faults(0));
        assert_eq!(quick(&graph, &promise).edges, needed);
        assert!(sparsify(&graph, &promise).unwrap().optimal);
    });
}

#[test]
fn a_tie_of_decimals_is_a_tie() {
    let graph = Graph::from_edges([(0, 1), (1, 2), (0, 2)]).unwrap();
    let promise = |direct| Promise::new(0).faults(0).lengths(vec![0.1, 0.2, direct]).stretch(1.0);
    assert_eq!(verify(&graph, &[0, 1], &promise(0.3)).unwrap(), None);
    let broken = verify(&graph, &[0, 1], &promise(0.299_999_999_999_999_9)).unwrap().unwrap();
    assert_eq!((broken.target, broken.length_in_kept), (2, Some(0.3)));
}

/// Whether the pair gets its flow whatever fails.
fn is_safe(graph: &Graph, promise: &Promise, sources: &[Node], target: Node, flow: u64) -> bool {
    let mut single = promise.clone().flow(flow).targets([target]);
    (single.sources, single.pairs) = (sources.to_vec(), None);
    Definition::new(graph, &single).least_flow == flow
}

#[test]
fn augment_adds_the_least_and_names_the_exposed() {
    for_seeds(500, |rng| {
        let graph = Shape::any(rng, 6, 13).graph(rng);
        let promise = any_promise(rng, &graph, 2);
        let promise = if rng.bool() { widened(rng, &graph, promise) } else { promise };
        let (candidates, edges) = (some_edges(rng, &graph, 0.6), 0..graph.edge_count() as Edge);
        let network: Vec<_> = edges.clone().filter(|edge| !candidates.contains(edge)).collect();
        let costs: Vec<_> = edges.map(|_| rng.u128(..9)).collect();
        let options = Options::new().exact(true).costs(costs.iter().map(|&it| it as f64).collect());
        let plan = augment_with(&graph, &candidates, &promise, &options, &Silent).unwrap();
        let mut definition = Definition::new(&graph, &promise);
        assert!(plan.optimal && definition.holds(&[&network[..], &plan.added].concat()));
        let paid: u128 = network.iter().map(|&edge| costs[edge as usize]).sum();
        assert_eq!(plan.cost, Some((definition.optimum(&network, &costs) - paid) as f64));
        assert!(
            plan.lower_bound <= definition.optimum(&network, &[1; 13]) as usize - network.len()
        );

        let sites = promise.targets.clone().unwrap_or((0..graph.node_count() as Node).collect());
        let is_short = |from: Node, to: Node| {
            from != to && !is_safe(&graph, &promise, &[from], to, promise.flow)
        };
        let is_exposed = |&node: &Node| match &promise.pairs {
            None => {
                sites.contains(&node)
                    && !promise.sources.contains(&node)
                    && !is_safe(&graph, &promise, &promise.sources, node, promise.flow)
            }
            Some(Pairs::Listed(pairs)) => pairs.iter().filter(|it| it.target == node).any(|it| {
                !is_safe(&graph, &promise, &[it.source], node, it.flow.unwrap_or(promise.flow))
            }),
            Some(Pairs::All) => {
                sites.contains(&node)
                    && sites.iter().any(|&it| is_short(it, node) || is_short(node, it))
            }
        };
        let exposed: Vec<_> = (0..graph.node_count() as Node).filter(is_exposed).collect();
        if promise.pairs == Some(Pairs::All) {
            assert!(plan.exposed.iter().all(|node| exposed.contains(node)));
            assert_eq!(plan.exposed.is_empty(), exposed.is_empty());
        } else {
            assert_eq!(plan.exposed, exposed);
        }
    });
}

#[test]
fn unsound_pairs_and_lengths_are_refused() {
    let mut builder = GraphBuilder::new();
    builder.link(0, 1, 1).link(1, 2, 1);
    let graph = builder.build().unwrap();
    let mut with_source = Promise::all_pairs();
    with_source.sources.push(0);
    for (promise, mention) in [
        (with_source, "not both"),
        (Promise::for_pairs([Pair::new(1, 1)]), "to itself"),
        (Promise::for_pairs([Pair::new(0, 1).flow(0)]), "at least 1"),
        (Promise::for_pairs([Pair::new(0, 1)]).targets([2]), "their own targets"),
        (Promise::new(0).lengths(vec![1.0]), "1 lengths for 2 edges"),
        (Promise::new(0).lengths(vec![1.0, -1.0]), "edge 1 has -1"),
        (Promise::new(0).stretch(0.9), "stretch is 0.9"),
        (Promise::new(0).within(f64::NAN), "within NaN"),
    ] {
        let error = sparsify_with(&graph, &promise, &Options::new(), &Silent).unwrap_err();
        assert!(matches!(&error, Error::Invalid(text) if text.contains(mention)), "{error}");
    }
}
