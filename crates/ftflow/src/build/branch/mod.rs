//! Settles weak nodes a whole region at a time.
//!
//! A node is *settled* once the kept arcs satisfy the cut rule for it: it has its budget of paths,
//! or no dropped arc could add one. A node with fewer paths is *open*, and lies behind a small cut.
//!
//! Take an arc (x, y) of that cut, and any faults within the budget. There are three cases:
//!
//! 1. The head y is still reached. Then y may as well join the sources, and the node's flow rises.
//! 2. The arc has failed. Then it is gone, and has used up some of the budget.
//! 3. The tail x is cut off. For a node with the arc in a minimum cut this is no worse than case 2:
//!    the faults must cut the path to x, and cutting the arc itself leaves more of the graph reached.
//!    Any other node starts again with a cut of its own. An entry's tail is a source, so for an entry
//!    this case does not arise.
//!
//! Each case brings the node's flow and budget closer, so the branching is at most twice as deep as
//! the budget. It does the same for every other node that has this arc in a minimum cut, often most
//! of the graph. So one flame for each case settles them together.
//!
//! **Invariant.** For every open node and all faults within its budget, some case that is done or
//! still to do agrees with those faults and lists the node.
//!
//! The flames keep an arc only where the arcs kept so far fall short. So the same walk builds a
//! preserver and checks one.
//!
//! | file | job |
//! |---|---|
//! | `case` | cases, and the forks that lead to them |
//! | `regions` | cutting a region down to what its open nodes depend on |
//! | `pockets` | cutting off its far end |
//! | `split` | choosing the arcs to fork on |
//! | `alone` | settling nodes one at a time, where forks would cost more |
//! | `heads` | the cases of one such node |
//! | `walk` | working through the cases |

mod alone;
mod case;
mod heads;
mod pockets;
mod regions;
mod split;
mod walk;

pub(super) use walk::settle;
