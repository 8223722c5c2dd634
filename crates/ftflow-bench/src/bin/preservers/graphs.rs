//! The real and generated graphs.

use std::path::PathBuf;

use fastrand::Rng;
use ftflow::{Graph, GraphBuilder, Node, Silent};
use ftflow_formats::{NamedGraph, ReadOptions, Separator};

/// The folder of real data, if one is given.
pub fn data() -> Option<PathBuf> {
    std::env::var_os("FTFLOW_DATA").map(PathBuf::from)
}

/// One of the real graphs.
pub fn real(file: &str, options: ReadOptions) -> NamedGraph {
    let options = match file {
        "openflights-routes.dat.gz" => options.columns("3", "5"),
        "rocketfuel-1239.weights.intra" => options.separator(Separator::Space),
        _ => options,
    };
    let path =
        data().expect("FTFLOW_DATA names the folder of real graphs").join("graphs").join(file);
    NamedGraph::read(path, &options, &Silent).unwrap_or_else(|error| panic!("{error}"))
}

/// The name of a file without its extensions.
pub fn title(file: &str) -> &str {
    file.split('.').next().unwrap_or(file)
}

/// A row of `reference.tsv`.
pub struct Reference {
    pub file: String,
    pub source: String,
    pub is_central: bool,
    pub flow: u64,
    pub faults: u64,
    pub known_kept: usize,
}

pub fn references() -> Vec<Reference> {
    let Some(data) = data() else { return Vec::new() };
    let text = std::fs::read_to_string(data.join("reference.tsv")).expect("reference.tsv");
    let row = |line: &str| {
        let cells: Vec<_> = line.split('\t').collect();
        let number = |place: usize| cells[place].parse::<u64>().expect("a number");
        let (file, source) = (cells[0].into(), cells[1].into());
        Reference {
            file,
            source,
            is_central: cells[2] == "central",
            flow: number(3),
            faults: number(4),
            known_kept: number(7) as usize,
        }
    };
    text.lines().skip(1).map(row).collect()
}

/// A kind of generated graph.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    /// Ten edges a node, whose ends follow a power law of exponent 2.5.
    HeavyTailed,
    /// A square grid with edges to all eight neighbours.
    Mesh,
    /// A square grid with edges to four neighbours.
    Grid,
    /// As many layers as nodes in each, and eight random edges from each node to the next layer.
    Layered,
}

impl Family {
    pub const ALL: [Self; 4] = [Self::HeavyTailed, Self::Mesh, Self::Grid, Self::Layered];

    pub fn name(self) -> &'static str {
        match self {
            Self::HeavyTailed => "heavy-tailed",
            Self::Mesh => "mesh",
            Self::Grid => "grid",
            Self::Layered => "layered",
        }
    }

    /// About `edges` edges, and the central source. With `uplinks` the source is a new node with
    /// two edges into the graph instead.
    pub fn ends(self, edges: usize, uplinks: bool) -> (Vec<[Node; 2]>, Node) {
        let rng = &mut Rng::with_seed(1);
        let mut ends = Vec::with_capacity(edges + 8192);
        let side = |degree: usize| (edges / degree).isqrt() as Node;
        // The node count, the central node, and how many of the first nodes can take an uplink.
        let (nodes, centre, open) = match self {
            Self::HeavyTailed => {
                let mut names: Vec<Node> = (0..(edges / 10) as Node).collect();
                rng.shuffle(&mut names);
                let mut pick = || names[(rng.f64().powi(3) * names.len() as f64) as usize];
                ends.extend((0..edges).map(|_| [pick(), pick()]));
                (names.len() as Node, names[0], names.len() as Node)
            }
            Self::Mesh | Self::Grid => {
                let steps = [(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)];
                let steps = &steps[..if self == Self::Mesh { 8 } else { 4 }];
                let side = side(steps.len());
                let along =
                    |place: Node, step| place.checked_add_signed(step).filter(|&to| to < side);
                for node in 0..side * side {
                    let next = steps.iter().filter_map(|&(x, y)| {
                        Some(along(node / side, y)? * side + along(node % side, x)?)
                    });
                    ends.extend(next.map(|next| [node, next]));
                }
                (side * side, side / 2 * (side + 1), side * side)
            }
            Self::Layered => {
                let side = side(8);
                for node in 0..side * (side - 1) {
                    ends.extend((0..8).map(|_| [node, (node / side + 1) * side + rng.u32(..side)]));
                }
                ends.extend((0..side).map(|node| [side * side, node]));
                (side * side + 1, side * side, side)
            }
        };
        if uplinks {
            ends.extend([[nodes, rng.u32(..open)], [nodes, rng.u32(..open)]]);
        }
        (ends, if uplinks { nodes } else { centre })
    }

    pub fn graph(self, edges: usize, uplinks: bool) -> (Graph, Node) {
        let (ends, source) = self.ends(edges, uplinks);
        (GraphBuilder::from_ends(ends).build().expect("a graph"), source)
    }
}
