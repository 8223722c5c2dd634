//! Decides whether a subgraph keeps its flow after any k faults, with no code from `ftflow`.
//!
//! # The definition
//! G is the graph and H the subgraph of kept edges. A *scenario* F is a set of at most k faults.
//! H keeps the promise if, in every scenario and for every target t that is no source and has not
//! failed,
//!
//! > min(λ, flow to t in H − F) = min(λ, flow to t in G − F).
//!
//! The right side is what t is *owed*. [`Promise`] says what can fail. With [`Pairs`], this holds
//! for each pair's source on its own. With [`Routes`], t's distance in H − F must also be within the
//! limit of its distance in G − F.
//!
//! ```
//! use ftflow_check::{Fault, Graph, Promise, Silent, check};
//!
//! let mut graph = Graph::new(3);
//! graph.edge(0, 1, 1).edge(0, 2, 1).edge(1, 2, 1);
//! let promise = Promise::new([0], 1, 1);
//! assert_eq!(check(&graph, &[0, 1, 2], &promise, &Silent)?, None);
//!
//! let broken = check(&graph, &[0, 1], &promise, &Silent)?.expect("the detour is needed");
//! assert_eq!((broken.target, broken.failed), (2, vec![Fault::Edge(1)]));
//! # Ok::<(), ftflow_check::Error>(())
//! ```
//!
//! # The shortcuts
//! The checker tries scenarios and measures flows, and departs from the definition in five ways.
//! A *cut* is a set of nodes, its source side, that has the sources and not the target; a flow
//! equals the least capacity that leaves a cut.
//!
//! **1. Only faults that hit the flow at hand are tried.** Suppose that in F the kept edges carry
//! a flow that exceeds what is owed by a *surplus*, and that r more faults may happen. More faults
//! never raise what is owed, and each takes from this flow at most what it carried. So to break the
//! promise they must take more than the surplus, and one of them more than surplus / r. Only such
//! faults, the *threats*, are added to F, each in turn, and the argument repeats. Once all scenarios
//! with a threat have been tried, those of the later threats leave it out.
//!
//! **2. A safe node serves as a source.** A node is *safe* if it gets λ in H, and so in G, in every
//! scenario that it survives. It is then on the source side of every cut below λ, so making it a
//! source changes no flow below λ. It can still fail, and it passes on no more than it did. A node
//! is known to be safe when, with nothing failed, it gets λ and has no threat.
//!
//! **3. If every node is a target, only the heads of dropped edges are examined,** each with the
//! edge's tail as one more source in H. A source more cannot lower a flow, so whatever this finds
//! is a counterexample. It also misses none. Let t get less than it is owed in F, and let S be the
//! smallest of its minimum cuts in H − F. A path in G − F could add to t's flow, and it leaves S by
//! a dropped edge (u, v). As S cuts v off too, v gets less than λ. Let T be any minimum cut of v.
//! Then S ∩ T is a cut of t and S ∪ T one of v, and together they have no more capacity than S and
//! T. So S ∩ T is a minimum cut of t, which means S ⊆ T. Thus u is in every minimum cut of v: as a
//! source it adds nothing to v's flow in H − F, while in G − F the edge (u, v) does.
//!
//! **4. Only faults that hit a kept route are tried.** More faults never shorten a route in G. So a
//! route of H that is short enough in F is so in every larger scenario whose further faults miss it.
//!
//! **5. Of all pairs, only the ends of dropped edges are examined.** Let a pair get less than it is
//! owed in F. A dropped edge (u, v) that lives in F crosses its minimum cut in H − F, so that cut keeps
//! the flow from u to v below λ too, and the edge would add to it. Likewise a shortest route in G − F is
//! a chain of edges, and if the ends of each are within the stretch in H − F, so is the whole. That
//! fails if routes may also be `within` some length, and then every pair's route is examined.
//!
//! # Reading order
//! `problem.rs` has the input and the answer, `network.rs` what can fail, `flow.rs` one maximum
//! flow, `scenarios.rs` shortcut 1, `checker.rs` shortcuts 2 and 3, `routes.rs` shortcut 4, and
//! `pairs.rs` shortcut 5. `progress.rs` only reports.

mod checker;
mod flow;
mod network;
mod pairs;
mod problem;
mod progress;
mod routes;
mod scenarios;

pub use checker::check;
pub use problem::{Counterexample, Error, Failure, Fault, Graph, Pairs, Promise, Routes};
pub use progress::{Progress, Silent};
