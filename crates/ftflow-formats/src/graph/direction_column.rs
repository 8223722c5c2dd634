//! Columns that say which edges are links: Gephi's `Type`, and flags such as `oneway`.

use ftflow::{Edge, Node};

use crate::graph::options::ReadOptions;
use crate::graph::reciprocal::mostly_mirrored;
use crate::text::message::quoted;
use crate::text::words::{folded, ticked, trim};

/// The kinds of column, the most explicit first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Heading {
    /// Directed or Undirected.
    Type,
    /// Yes for a one-way edge, as in GMNS.
    Directed,
    /// Yes for a link.
    TwoWay,
    /// As in OpenStreetMap: yes, no or blank, and -1 for one-way against the order of the ends.
    OneWay,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Forward,
    Backward,
    Both,
}

impl Heading {
    fn of(heading: &str) -> Option<Self> {
        match &*folded(heading) {
            "directed" | "isdirected" => Some(Self::Directed),
            "undirected" | "bidirectional" | "twoway" => Some(Self::TwoWay),
            "oneway" | "isoneway" => Some(Self::OneWay),
            word => (word.starts_with("type") || word == "direction").then_some(Self::Type),
        }
    }

    fn read(self, cell: &str) -> Option<Way> {
        let is = |word: &str| cell.eq_ignore_ascii_case(word);
        let link = match self {
            _ if is("directed") && self != Self::TwoWay => false,
            _ if is("undirected") || is("mutual") => true,
            Self::Type => return None,
            Self::OneWay if is("-1") || is("-1.0") || is("reverse") => return Some(Way::Backward),
            _ => ticked(cell)? == (self == Self::TwoWay),
        };
        Some(if link { Way::Both } else { Way::Forward })
    }
}

/// Whether a column under `heading` may give the edges' directions.
pub fn may_give_directions(heading: &str) -> bool {
    Heading::of(heading).is_some()
}

/// What a column says of the edges.
#[derive(Debug)]
pub struct Directions {
    /// The column's position.
    pub column: usize,
    /// Whether it holds the words Directed and Undirected, rather than yes and no.
    pub worded: bool,
    /// By edge: whether it is a link.
    pub links: Vec<bool>,
    /// The edges that run from their second end to their first.
    pub backward: Vec<Edge>,
}

/// The columns of a table of edges.
pub struct DirectionColumns<'a> {
    /// Their headings.
    pub headings: &'a [&'a str],
    /// The cell in a column, for an edge.
    pub cell: &'a dyn Fn(usize, Edge) -> Option<&'a str>,
    /// The edges.
    pub ends: &'a [[Node; 2]],
    /// Whether an edge is a link if its cell is blank.
    pub blank_is_link: bool,
    /// What the user has said of directions, and of an edge and its reverse.
    pub options: &'a ReadOptions,
}

impl DirectionColumns<'_> {
    /// What the most explicit of the columns says, if one does. Doubts are added to `notes`.
    pub fn read(&self, notes: &mut Vec<String>) -> Option<Directions> {
        let kinds =
            self.headings.iter().enumerate().filter_map(|(at, it)| Some((Heading::of(it)?, at)));
        let mut kinds: Vec<_> = kinds.collect();
        // Writers add their own Type after the columns that they were given.
        kinds.sort_by_key(|&(kind, at)| (kind, if kind == Heading::Type { !at } else { at }));
        kinds.into_iter().find_map(|(kind, column)| self.read_column(kind, column, notes))
    }

    fn read_column(
        &self,
        kind: Heading,
        column: usize,
        notes: &mut Vec<String>,
    ) -> Option<Directions> {
        let (edges, heading) = (0..self.ends.len() as Edge, quoted(self.headings[column]));
        let cells =
            edges.map(|edge| (self.cell)(column, edge).map(trim).filter(|it| !it.is_empty()));
        // A Type column is usually about something else; a flag hardly ever is.
        cells.clone().flatten().find(|cell| kind != Heading::Type || kind.read(cell).is_some())?;
        let blank =
            if self.blank_is_link || kind == Heading::OneWay { Way::Both } else { Way::Forward };
        let mut ways = Vec::new();
        for cell in cells {
            let Some(way) = cell.map_or(Some(blank), |cell| kind.read(cell)) else {
                let words =
                    if kind == Heading::Type { "Directed nor Undirected" } else { "yes nor no" };
                notes.push(format!(
                    "the column {heading} was not used for directions, because {} is neither {words}",
                    quoted(cell.unwrap_or_default())
                ));
                return None;
            };
            ways.push(way);
        }
        let links: Vec<bool> = ways.iter().map(|&way| way == Way::Both).collect();
        // osmnx gives a two-way street one row for each direction.
        let settled = self.options.reciprocal.is_some() || self.options.directed.is_some();
        if kind == Heading::OneWay && !settled && mostly_mirrored(self.ends, &links) {
            notes.push(format!(
                "the rows that {heading} calls two-way are listed in both directions, so each row \
                 was read as one-way and fails alone; to make each pair one link, pass \
                 --reciprocal merge"
            ));
            let links = vec![false; links.len()];
            return Some(Directions { column, worded: false, links, backward: Vec::new() });
        }
        let backward = (0..).zip(&ways).filter(|(_, way)| **way == Way::Backward).map(|it| it.0);
        Some(Directions {
            column,
            worded: kind == Heading::Type,
            links,
            backward: backward.collect(),
        })
    }
}
