//! The numbers of the search for a better answer. Its unit of work is about a nanosecond.

use super::number::{Tuned, tuned};

/// The work of the default search: about three seconds.
pub(crate) const SEARCH_WORK: Tuned = tuned(3_000_000_000, &[1, 30_000, 300_000, 3_000_000]);

/// It is more if this many units for each step of the first answer are: ten times its time.
pub(crate) const SEARCH_OVER_FIRST: Tuned = tuned(200, &[0]);

/// The work of one step of a search.
pub(crate) const SEARCH_STEP_WORK: Tuned = tuned(11, &[1]);

/// The size above which a search's arrays no longer fit into the cache.
pub(crate) const SIZE_OF_CACHE: Tuned = tuned(200_000, &[0]);

/// The work of one step there.
pub(crate) const LARGE_SEARCH_STEP_WORK: Tuned = tuned(20, &[1]);

/// The work for each column or arc of setting up a program.
pub(crate) const SET_UP_WORK: Tuned = tuned(100, &[1]);

/// The work for each node and arc of checking a whole subgraph.
pub(crate) const CHECK_WORK: Tuned = tuned(100, &[1]);

/// The work for each term and column of a proof, and of the passes that go with it.
pub(crate) const PROOF_WORK: Tuned = tuned(10, &[1]);

/// The work of one step of the solver on the smallest program.
pub(crate) const SOLVER_STEP_WORK: Tuned = tuned(1500, &[1]);

/// And for each row: the factors of the basis fill in with cuts that overlap.
pub(crate) const SOLVER_ROW_WORK: Tuned = tuned(35, &[1]);

/// How many columns and terms add one unit to that.
pub(crate) const SOLVER_SIZE_PER_WORK: Tuned = tuned(2, &[1]);

/// The steps that it costs to start the solver, which factorises its basis afresh.
pub(crate) const SOLVER_START_STEPS: Tuned = tuned(25, &[1]);

/// The work that the solver does between two looks at the budget and the clock.
pub(crate) const SOLVER_SLICE: Tuned = tuned(100_000_000, &[1]);

/// The fewest steps that it takes between them, so that starting does not dominate.
pub(crate) const SOLVER_STEPS: Tuned = tuned(50, &[20]);

/// Whether Clp is used where it is built in. Tests try the other solver too.
#[cfg(feature = "clp")]
pub(crate) const USES_CLP: Tuned = tuned(1, &[0]);

/// The size above which a directed graph with costs is searched part by part: one program would
/// not get through its first solves within the default work.
pub(crate) const SIZE_FOR_PARTS: Tuned = tuned(100_000, &[0]);

/// Parts are solved for one in this many of the work left, before their optima are put to use.
pub(crate) const PARTS_SHARE: Tuned = tuned(2, &[1]);

/// The work of looking for rows, for each node of a part. Behind a far bottleneck each search sees the
/// whole graph, and the rows that matter are then learnt sooner from the edges that prove needed.
pub(crate) const ROW_WORK_IN_PART: Tuned = tuned(300_000, &[0, 20]);

/// One in this many of the work may go into edges that turn out not to be essential.
pub(crate) const ESSENTIAL_SHARE: Tuned = tuned(10, &[1, u64::MAX]);

/// Dual ascent gets one in this many of the work left.
pub(crate) const ASCENT_SHARE: Tuned = tuned(3, &[1, 1000]);

/// It raises a row that is longer than the shortest by up to one in this many, to save searches.
pub(crate) const ASCENT_SLACK: Tuned = tuned(4, &[1]);

/// The cheapest columns at each node, beyond its need, that the solver starts with.
pub(crate) const SPARE_COLUMNS: Tuned = tuned(4, &[0]);

/// The columns that may become active at once, or as many as there are rows.
pub(crate) const ENTERING_COLUMNS: Tuned = tuned(200, &[1]);

/// The solves for which a row may be slack before it is forgotten.
pub(crate) const IDLE_SOLVES: Tuned = tuned(5, &[1]);

/// The most rows for one flow in one round.
pub(crate) const NESTED_ROWS: Tuned = tuned(4, &[1]);

/// One in this many of each column is added to a point when looking for rows with few terms.
pub(crate) const CREEP: Tuned = tuned(500, &[3]);

/// The most rows for one target's scenarios in one round.
pub(crate) const SCENARIO_ROWS: Tuned = tuned(8, &[1]);

/// The most rows about routes in one round, for each node. Many scenarios give the same.
pub(crate) const ROUTE_ROWS_PER_NODE: Tuned = tuned(4, &[1]);

/// The most parity rows in one round. They are long, and slow the solver.
pub(crate) const PARITY_ROWS: Tuned = tuned(50, &[1]);

/// The most operations on words that the elimination for parity rows might take.
pub(crate) const PARITY_WORK: Tuned = tuned(4_000_000_000, &[0]);

/// A round of rows has gained if it closes one in this many of the gap.
pub(crate) const GAIN_SHARE: Tuned = tuned(100, &[1]);

/// The rounds without a gain after which the root branches.
pub(crate) const ROOT_STALLS: Tuned = tuned(30, &[0]);

/// The same for any other branch, whose rows help fewer others.
pub(crate) const BRANCH_STALLS: Tuned = tuned(2, &[0]);

/// The most rounds of derived rows at the root.
pub(crate) const ROOT_DERIVATIONS: Tuned = tuned(50, &[0]);

/// The most in any other branch.
pub(crate) const BRANCH_DERIVATIONS: Tuned = tuned(2, &[0]);

/// A dive keeps one in this many of the fractional columns at a time.
pub(crate) const DIVE_STEPS: Tuned = tuned(25, &[1]);

/// The best-looking columns among which one is chosen to branch on.
pub(crate) const BRANCH_CANDIDATES: Tuned = tuned(8, &[1]);

/// How often a column is tried out before its record is believed.
pub(crate) const RELIABLE_TRIALS: Tuned = tuned(1, &[0]);

/// The steps of the solver in such a trial.
pub(crate) const TRIAL_STEPS: Tuned = tuned(30, &[1]);

/// The search starts afresh once one in this many columns is settled.
pub(crate) const SHRINK_SHARE: Tuned = tuned(5, &[0, 1000]);

/// But not after this many branches, whose work would be lost.
pub(crate) const BRANCHES_BEFORE_SHRINKING: Tuned = tuned(100, &[0]);

/// Rounding gets one in this many of the work.
pub(crate) const ROUNDING_SHARE: Tuned = tuned(10, &[u64::MAX]);

/// Exchanges get one in this many at first.
pub(crate) const EXCHANGE_SHARE: Tuned = tuned(4, &[2, u64::MAX / 2]);

/// That number rises by one for this many failures in a row for each kept arc.
pub(crate) const EXCHANGE_PATIENCE: Tuned = tuned(1, &[0]);

/// The most nodes whose edges an exchange takes out.
pub(crate) const EXCHANGE_NODES: Tuned = tuned(6, &[1]);

/// The most by which an exchange raises prices at random, in percent.
pub(crate) const EXCHANGE_NOISE: Tuned = tuned(30, &[0]);
