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

/// The undirected networks in the folder `backbones`, by name.
pub fn backbones() -> impl Iterator<Item = (String, NamedGraph)> {
    let folder = data().expect("FTFLOW_DATA names the folder of real graphs").join("backbones");
    let entries = std::fs::read_dir(&folder).expect("the folder backbones");
    let names = entries.map(|entry| entry.expect("a file").file_name().to_string_lossy().into());
    let mut files: Vec<String> = names.filter(|file: &String| file.contains(".csv")).collect();
    files.sort();
    files.into_iter().map(move |file| {
        let mut options = ReadOptions::new();
        options.directed = Some(false);
        let named = NamedGraph::read(folder.join(&file), &options, &Silent);
        (title(&file).into(), named.unwrap_or_else(|error| panic!("{error}")))
    })
}

/// The name of a file without its extensions.
pub fn title(file: &str) -> &str {
    file.split('.').next().unwrap_or(file)
}

/// A row of `reference.tsv`.
pub struct Reference {
    /// The graph's file.
    pub file: String,
    /// The source's name.
    pub source: String,
    /// Whether that is the graph's central source.
    pub is_central: bool,
    /// λ.
    pub flow: u64,
    /// k.
    pub faults: u64,
    /// The size of a known preserver.
    pub known_kept: usize,
}

/// Every row of `reference.tsv`, or none without the real data.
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

/// A graph of the table `sources`.
pub struct Subject {
    /// The row's name.
    pub name: String,
    /// The graph.
    pub graph: Graph,
    /// Its central source.
    pub centre: Node,
    /// For a generated graph: the same with a new source behind two edges, and that source.
    pub uplinks: Option<(Graph, Node)>,
}

/// The graphs of `reference.tsv`, and then a million edges of each family.
pub fn subjects() -> impl Iterator<Item = Subject> {
    let rows = references().into_iter().filter(|row| row.is_central && row.flow == 2);
    let real = rows.map(|row| {
        let named = real(&row.file, ReadOptions::new());
        let centre = named.node(&row.source).expect("the source");
        let graph = named.graph().clone();
        Subject { name: title(&row.file).into(), graph, centre, uplinks: None }
    });
    real.chain(Family::ALL.into_iter().map(|family| {
        let (graph, centre) = family.graph(1_000_000, false);
        let uplinks = Some(family.graph(1_000_000, true));
        Subject { name: family.name().into(), graph, centre, uplinks }
    }))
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
    const ALL: [Self; 4] = [Self::HeavyTailed, Self::Mesh, Self::Grid, Self::Layered];

    /// What the tables call it.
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

    fn graph(self, edges: usize, uplinks: bool) -> (Graph, Node) {
        let (ends, source) = self.ends(edges, uplinks);
        (GraphBuilder::from_ends(ends).build().expect("a graph"), source)
    }
}
