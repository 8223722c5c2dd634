//! The numbers of the first answer, of checks, and of audits and indexes.

use super::number::{Tuned, tuned};

// Threads.

/// The fewest edges whose lists are built on two threads. Below, a thread costs more than it saves.
pub(crate) const EDGES_FOR_TWO_THREADS: Tuned = tuned(1 << 16, &[0]);

/// The fewest nodes that a thread takes in a pass that spends nanoseconds on each.
pub(crate) const NODES_PER_THREAD: Tuned = tuned(1 << 14, &[1]);

/// The most queries that a thread takes from a batch at once: enough to pay for its workspace.
pub(crate) const QUERIES_PER_CHUNK: Tuned = tuned(256, &[1]);

/// The fewest such chunks for each thread, so that a few slow queries leave none idle for long.
pub(crate) const CHUNKS_PER_THREAD: Tuned = tuned(8, &[1]);

// Searches.

/// The nodes that a search sees breadth first, hoping for a source nearby, before it is guided.
pub(crate) const UNGUIDED_NODES: Tuned = tuned(16, &[0, 2]);

/// A flow that lacks no more than this starts a new search for each path. An old tree is largely
/// blocked, and so is worth going on with only for many.
pub(crate) const LACK_TO_RESTART: Tuned = tuned(4, &[0, 1]);

/// The paths of one flow after which it tries wide paths first. That adds a few failed searches.
pub(crate) const PATHS_BEFORE_SCALING: Tuned = tuned(24, &[0, 1]);

/// The factor by which the paths that it asks for get narrower after each failure.
pub(crate) const SCALING_FACTOR: Tuned = tuned(8, &[2]);

/// The passes over the network that one flow may cost before push-relabel finishes it, at about the
/// same cost.
pub(crate) const SCANS_BEFORE_BULK: Tuned = tuned(16, &[0]);

/// The searches between two looks at the clock, which costs as much as a very short one.
pub(crate) const SEARCHES_PER_POLL: Tuned = tuned(16, &[1]);

/// The work charged for a node in a pass that follows its arcs uncounted: a sparse graph's degree.
pub(crate) const WORK_PER_NODE: Tuned = tuned(4, &[1]);

/// How often augmenting paths may scan the graph before push-relabel, whose set-up costs as much.
pub(crate) const SCANS_BEFORE_PUSH_RELABEL: Tuned = tuned(8, &[0, 1]);

/// How often push-relabel scans the graph between global relabellings, which cost one scan each.
pub(crate) const SCANS_PER_RELABELLING: Tuned = tuned(4, &[1]);

/// The work charged for relabelling a node, beside its arcs: it misses the cache a few times.
pub(crate) const RELABEL_WORK: Tuned = tuned(8, &[0]);

/// The steps that a search takes towards anchors, which are usually close, before the far side
/// of the search starts.
pub(crate) const HEAD_START_TO_ANCHORS: Tuned = tuned(256, &[0, 4]);

/// After that, how many of its steps it takes for each of the far side's.
pub(crate) const SHARE_TO_ANCHORS: Tuned = tuned(4, &[1]);

// Flames.

/// The highest level worth reaching one unit at a time, since each level costs a pass over the
/// region. Below 254: a flame counts in bytes.
pub(crate) const HIGHEST_LEVEL: Tuned = tuned(64, &[1, 2, 3]);

/// The same over a whole graph, or with capacities. Each search of a flame routes all the paths so
/// far, so that 64 levels of Slashdot take 40 times as long as these.
pub(crate) const QUICK_LEVEL: Tuned = tuned(16, &[1, 2, 3]);

/// The level of a flame that goes before larger flows. Above it, one flow for each node is quicker.
pub(crate) const LEVEL_BEFORE_LARGE_FLOWS: Tuned = tuned(4, &[1, 2, 3]);

/// The most capacity that arcs may have on average for a flame to go before larger flows.
pub(crate) const NARROW_CAPACITY: Tuned = tuned(4, &[0, 100]);

/// The nodes, for each arc into a node, among which its flow is measured at first. Most flows that
/// have sources nearby see fewer.
pub(crate) const HORIZON_PER_ARC: Tuned = tuned(16, &[1]);

/// The factor by which that horizon grows when it proves too close. Each try starts from nothing.
pub(crate) const HORIZON_GROWTH: Tuned = tuned(8, &[2]);

/// The fewest waiting nodes for which a sweep over them beats following the raised nodes' arcs.
pub(crate) const NODES_TO_SWEEP: Tuned = tuned(512, &[1, 3]);

/// The nodes whose arcs a head start fetches at once: more than the memory serves side by side.
pub(crate) const NODES_PER_FETCH: Tuned = tuned(32, &[1]);

/// The work that a flame's head start may lose in searches at first: enough to leave the source.
pub(crate) const FIRST_CREDIT: Tuned = tuned(4096, &[0, 20]);

/// And for each node that it passes: a small part of what the passes would spend on that node.
pub(crate) const CREDIT_PER_NODE: Tuned = tuned(1, &[0, 5]);

/// With less credit than this it starts no search, since most would be cut short.
pub(crate) const LEAST_CREDIT: Tuned = tuned(512, &[0]);

/// How many nodes in a row a sweep puts off. By then only a search can get things going.
pub(crate) const MISSES_BEFORE_SEARCH: Tuned = tuned(64, &[0, 2]);

/// How many misses a node that rises makes up for: one in nine keeps a sweep cheaper than searches.
pub(crate) const MISSES_FORGIVEN: Tuned = tuned(8, &[1]);

/// Sweeps go on while one node rises for this many that are left. Fewer do not pay for the sweep.
pub(crate) const LEFT_PER_RISEN: Tuned = tuned(4, &[1]);

/// The work in failed searches, for each node of a region, that pays for listing all the nodes
/// behind one of their cuts.
pub(crate) const FAILED_WORK_PER_NODE: Tuned = tuned(4, &[0]);

/// The same where nodes are routed directly. Their searches are fewer and longer.
pub(crate) const FAILED_WORK_PER_NODE_IF_DIRECT: Tuned = tuned(1, &[0]);

/// Nodes are routed directly if their region is this many times their number. A search costs about
/// as much as raising that many nodes in a flame.
pub(crate) const REGION_PER_DIRECT_NODE: Tuned = tuned(32, &[0, 1, 2]);

/// The work in failed searches, for each node of the region, at which direct routing gives way to
/// a flame, which costs about as much and remembers what is stuck.
pub(crate) const FAILED_WORK_BEFORE_FLAME: Tuned = tuned(32, &[0, 2]);

/// A region with one in this many of all nodes is cleared by wiping whole arrays, which is that
/// much quicker for each node.
pub(crate) const WIPE_SHARE: Tuned = tuned(16, &[1]);

/// The size of a region for each arc that is looked at for its gate, so that this costs far less
/// than a flame.
pub(crate) const SIZE_PER_GATE_ARC: Tuned = tuned(64, &[1]);

/// The most such arcs. A bottleneck that lies deeper is found from its far side.
pub(crate) const MOST_GATE_ARCS: Tuned = tuned(2048, &[3, 6]);

/// With fewer, the region is so small that a search through all of it is cheap.
pub(crate) const FEWEST_GATE_ARCS: Tuned = tuned(64, &[0]);

/// How many times the nodes before a gate those arcs must lead to.
pub(crate) const BALL_OVER_GATE: Tuned = tuned(4, &[0, 1]);

// Branching.

/// The most arcs followed back from a node in search of a root. A binary tree of that height
/// would not fit into a graph.
pub(crate) const LONGEST_BRANCH: Tuned = tuned(32, &[0, 2]);

/// A cut with no more nodes than this behind it is cheaper to find again than to share.
pub(crate) const SMALL_REGION: Tuned = tuned(48, &[0, 2]);

/// With more faults than this, even a small cut leads to so many cases that sharing them pays. The
/// reduction of the set-cover instance stn27 does not finish otherwise.
pub(crate) const FEW_FAULTS: Tuned = tuned(4, &[0, 1]);

/// What a node behind an unshared cut is expected to cost, in nodes of a shared flame: it takes
/// part in a flame for each of about this many cases.
pub(crate) const UNSHARED_NODE_COST: Tuned = tuned(16, &[0, 1]);

/// How many times the nodes of a region its forks may list together. This bounds the memory.
pub(crate) const FORK_OVERLAP: Tuned = tuned(8, &[0]);

/// The nodes that forks may list beyond that, so that a small region is split in one round.
pub(crate) const FORK_NODES: Tuned = tuned(4096, &[0]);

/// The work, for each node of its region, of showing that a case is covered. It is a bet, so it
/// must cost less than the flame that it may save.
pub(crate) const COVER_WORK_PER_NODE: Tuned = tuned(2, &[1, 1000]);

/// The layers that stay when a pocket is cut off. The kept arcs should find their detours in them too.
pub(crate) const POCKET_LAYERS: Tuned = tuned(6, &[1, 2]);

/// The most nodes in a layer. A graph that spreads more has no long pockets, and the search ends.
pub(crate) const WIDEST_LAYER: Tuned = tuned(256, &[3]);

/// The most nodes in the layer through which a pocket is entered. Each costs a flow.
pub(crate) const POCKET_MOUTH: Tuned = tuned(16, &[2]);

/// A cut of no more flow makes so few cases that forks always serve.
pub(crate) const NARROW_CUT: Tuned = tuned(2, &[0, 1]);

/// A cut of this much makes so many that they never do, unless a crowd shares it.
pub(crate) const WIDE_CUT: Tuned = tuned(12, &[1, 2]);

/// Between those, a flow of f makes some f² cases, and each costs as much as this many nodes alone.
pub(crate) const NODES_PER_CASE: Tuned = tuned(16, &[0]);

/// How deep the cases of one node alone may nest. Each holds a flow and a frame of the stack.
pub(crate) const NESTED_HEADS: Tuned = tuned(8, &[0, 2]);

/// What those cases may cost, in searches for that cut. Two faults take a few, and four some hundreds.
pub(crate) const SEARCHES_ALONE: Tuned = tuned(1000, &[0, 2]);

/// The work in such searches, for each node of the region, that pays for a look at who shares a cut.
pub(crate) const WORK_BEFORE_CROWD: Tuned = tuned(16, &[0]);

/// The fewest nodes that share a cut through a hub. Its case costs about as much as their searches.
pub(crate) const CROWD: Tuned = tuned(32, &[1, 2]);

/// The work that any fork gets. Below a millisecond, giving up saves nothing.
pub(crate) const FORK_WORK: Tuned = tuned(50_000, &[0, 100]);

/// A fork also gets this many times the work of the paper's step at each of its nodes, which is
/// what follows if it gives up, and keeps more edges.
pub(crate) const FORK_WORK_OVER_STEPS: Tuned = tuned(2, &[0]);

/// And it gets this many passes over its region: two faults make some tens of cases.
pub(crate) const FORK_PASSES: Tuned = tuned(100, &[0, 2]);

/// The further passes with more than [`FEW_FAULTS`], which make thousands of cases.
pub(crate) const FORK_PASSES_FOR_MANY_FAULTS: Tuned = tuned(4900, &[0]);

/// The most work in those further passes: about a second.
pub(crate) const FORK_WORK_FOR_MANY_FAULTS: Tuned = tuned(200_000_000, &[0]);

/// Past this many rounds of the paper's step a node keeps all its arcs. That is far below λ·2^k,
/// and keeps the time independent of the capacities. Trials stay above the k of the tests on
/// in-degrees.
pub(crate) const STEP_ROUNDS: Tuned = tuned(256, &[3]);

// Routing node by node.

/// The work for chosen targets before flames serve every node instead: a few seconds, since flames
/// keep many more edges.
pub(crate) const TARGET_WORK: Tuned = tuned(500_000_000, &[0, 50]);

/// And for each arc: more than flames take from nearly any source.
pub(crate) const TARGET_WORK_PER_ARC: Tuned = tuned(200, &[0]);

/// The work spent on showing that a node is safe when nothing else is asked of it. Being safe
/// only shortens the searches of its neighbours.
pub(crate) const SAFETY_WORK: Tuned = tuned(20_000, &[0, 20]);

/// A search longer than this is charged to the faults that lowered its flow. Shorter ones are local.
pub(crate) const LONG_SEARCH: Tuned = tuned(256, &[0]);

/// The work charged to one fault at which it becomes a case of its own.
pub(crate) const CASE_WORK: Tuned = tuned(5000, &[0]);

/// And this many times the size of the graph, since a case routes all the remaining nodes again.
pub(crate) const CASE_PASSES: Tuned = tuned(5, &[0]);

/// How deep cases may nest. Each holds a few arrays over all nodes, and a frame of the stack.
pub(crate) const CASE_DEPTH: Tuned = tuned(8, &[1]);

// Checking and trimming.

/// The passes over the graph that `verify` gives each edge at first, and the factor by which they
/// grow each round. A hard edge then holds up an easy counterexample only briefly.
pub(crate) const CHECK_PASSES: Tuned = tuned(16, &[2]);

/// The work for each edge in the first round is also at most this, which only tests reach.
pub(crate) const FIRST_CHECK_WORK: Tuned = tuned(u64::MAX, &[1]);

/// The cuts that the cut rule tries between two looks at the clock. Most take nanoseconds.
pub(crate) const CUTS_PER_POLL: Tuned = tuned(64, &[1]);

/// The edges that `verify` judges at once. More would waste work after a counterexample.
pub(crate) const CHECK_BATCH: Tuned = tuned(16, &[1]);

/// The most edges that a full trim judges at once. More would waste work after a drop.
pub(crate) const TRIM_BATCH: Tuned = tuned(256, &[1]);

/// Those batches shrink once more than one edge in this many is spare, and so judged twice.
pub(crate) const TRIM_BATCH_PER_DROP: Tuned = tuned(3, &[1]);

/// The work of a quick trim, in all and for one edge, and its further passes over the graph.
pub(crate) struct TrimWork {
    pub total: Tuned,
    pub passes: Tuned,
    pub per_edge: Tuned,
}

/// After flames that count edges, little is left to gain: this costs about one more search.
pub(crate) const SHORT_TRIM: TrimWork = TrimWork {
    total: tuned(300_000, &[0, 50]),
    passes: tuned(1, &[0]),
    per_edge: tuned(100_000, &[0, 20]),
};

/// After any other construction, several percent are: this takes a few tenths of a second.
pub(crate) const LONG_TRIM: TrimWork = TrimWork {
    total: tuned(50_000_000, &[0, 50]),
    passes: tuned(20, &[0]),
    per_edge: tuned(1_000_000, &[0, 20]),
};

/// With a limit on routes each ruling costs some passes, so this pays only on small graphs.
pub(crate) const ROUTE_TRIM: TrimWork = TrimWork {
    total: tuned(300_000, &[0, 50]),
    passes: tuned(1, &[0]),
    per_edge: tuned(100_000, &[0, 20]),
};

/// The work of swapping edges for shorter routes: a few tenths of a second.
pub(crate) const SHORTEN_WORK: Tuned = tuned(30_000_000, &[0, 100]);

/// And this many passes over the graph, which is enough to reach every node of a tree.
pub(crate) const SHORTEN_PASSES: Tuned = tuned(30, &[0]);

/// The most kept edges that a shortcut is tried against. Only hubs have more.
pub(crate) const SHORTEN_RIVALS: Tuned = tuned(12, &[1]);

/// The most sources of pairs whose routes are measured for that. Each costs a tree.
pub(crate) const SHORTEN_SOURCES: Tuned = tuned(16, &[1]);

/// Each drop buys a quick trim more work, until the size is within one in this many of the bound.
pub(crate) const CLOSE_TO_BOUND: Tuned = tuned(1000, &[1]);

/// The most passes over a directed graph that drops can buy.
pub(crate) const BOUGHT_PASSES: Tuned = tuned(200, &[0]);

/// The most work that they can buy there: under a second.
pub(crate) const BOUGHT_WORK: Tuned = tuned(200 << 19, &[0]);

/// The most passes that they can buy with links, whose bound is too loose to promise a gain.
pub(crate) const BOUGHT_PASSES_WITH_LINKS: Tuned = tuned(4, &[0]);

/// The most arcs for which the bound by a matching is worth its maximum flow.
pub(crate) const SIZE_TO_MATCH: Tuned = tuned(1 << 21, &[0]);

// Audits and indexes.

/// The passes over the graph, in long searches, after which an audit makes a table of the flows that
/// their faults leave. It costs about as much.
pub(crate) const PASSES_PER_TABLE: Tuned = tuned(4, &[0]);

/// The most such tables. Each has a number for every node.
pub(crate) const FLOW_TABLES: Tuned = tuned(32, &[1]);

/// The most hubs of an index. Each adds two bytes a node, and the cost of two flames.
pub(crate) const HUBS: Tuned = tuned(3, &[1]);

/// A hub that holds less than one in this many of the nodes left shows that they have no core.
pub(crate) const HUB_SHARE: Tuned = tuned(50, &[1]);

/// The work that each half of a query gets before the other is tried: some microseconds.
pub(crate) const HALF_QUERY_WORK: Tuned = tuned(2000, &[0, 5]);

/// The sources from which the size of a per-source index is estimated before the long work starts.
pub(crate) const SAMPLED_SOURCES: Tuned = tuned(16, &[1, 2]);
