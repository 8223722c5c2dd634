//! From the directions that a file states to those of the graph.

use ftflow::Edge;

use crate::error::Result;
use crate::graph::attributes::Attribute;
use crate::graph::direction_column::{DirectionColumns, Directions};
use crate::graph::draft::Draft;
use crate::graph::format::Format;
use crate::graph::options::{ReadOptions, Reciprocal};
use crate::graph::reciprocal::{MIRRORED_NOTE, mostly_mirrored, reciprocal_pairs};
use crate::limits;
use crate::text::message::{counted, listed, quoted};
use crate::text::number::{Notation, is_unlimited};

impl Draft {
    /// Takes the directions from an attribute such as `Type` or `oneway`, if one gives them.
    pub fn take_direction_column(
        &mut self,
        options: &ReadOptions,
        blank_is_link: bool,
    ) -> Option<Directions> {
        let details = &mut self.details;
        let attributes = &details.edge_attributes.list;
        let headings: Vec<_> = attributes.iter().map(Attribute::name).collect();
        let columns = DirectionColumns {
            headings: &headings,
            cell: &|column, edge| attributes[column].get(edge),
            ends: &self.ends,
            blank_is_link,
            options,
        };
        let mut found = columns.read(&mut details.notes)?;
        self.links = std::mem::take(&mut found.links);
        let attribute = &mut details.edge_attributes.list[found.column];
        for &edge in &found.backward {
            self.ends[edge as usize].reverse();
            attribute.set(edge, "yes");
        }
        attribute.sort();
        details.directed = Some(self.links.contains(&false));
        details.choices.push(("direction column", quoted(attribute.name())));
        Some(found)
    }

    /// Applies the options for direction, and settles what an edge and its reverse are.
    pub fn settle_directions(
        &mut self,
        format: Format,
        options: &ReadOptions,
        notation: Notation,
    ) -> Result<()> {
        let one_way = options.directed == Some(true);
        if options.directed == Some(false) {
            self.direct_all(false);
        } else if one_way && !self.symmetric {
            if self.links.contains(&true) {
                self.details.note(
                    "each of the file's links was read as one edge, from its first end to its \
                     second; without --directed it runs both ways",
                );
            }
            self.direct_all(true);
        }
        match options.reciprocal.or(self.mirrored.then_some(Reciprocal::Merge)) {
            Some(Reciprocal::Merge) if !self.links.contains(&true) => {
                let idle = "--reciprocal is for links, and there are none; pass --undirected";
                self.details.notes.extend(options.reciprocal.map(|_| idle.into()));
            }
            Some(Reciprocal::Merge) => self.merge(format, options, notation),
            None if mostly_mirrored(&self.ends, &self.links) => self.details.note(MIRRORED_NOTE),
            _ => {}
        }
        if one_way {
            self.split_links()?;
        }
        Ok(())
    }

    /// Makes two opposite edges of each link.
    fn split_links(&mut self) -> Result<()> {
        if self.links.contains(&true) {
            let copies = |(edge, [from, to]): (Edge, &[_; 2])| {
                std::iter::repeat_n(edge, 1 + usize::from(self.is_link(edge) && from != to))
            };
            let edges: Vec<Edge> = (0..).zip(&self.ends).flat_map(copies).collect();
            limits::check_edges(edges.len())?;
            self.retain(&edges);
            for at in (1..edges.len()).filter(|&at| edges[at] == edges[at - 1]) {
                self.ends[at].reverse();
            }
        }
        self.direct_all(true);
        Ok(())
    }

    /// Makes one link of each link and its reverse, with the smaller capacity.
    fn merge(&mut self, format: Format, options: &ReadOptions, notation: Notation) {
        let details = &mut self.details;
        details.merged = true;
        let name = options.capacity.as_ref().or(details.capacity.as_ref());
        let capacities = name.and_then(|name| details.edge_attribute(name, format).ok());
        let default = options.default_capacity.map_or(f64::NAN, |it| it as f64);
        let capacity = |edge| match capacities.map(|it| (it, it.filled(edge))) {
            None => 1.0,
            Some((_, None)) => default,
            Some((_, Some(text))) if is_unlimited(text) => f64::INFINITY,
            // A value that cannot be read counts least, so that it stays and is reported.
            Some((it, Some(text))) => it.notation(edge, notation).real(text).unwrap_or(f64::MIN),
        };
        let pairs = reciprocal_pairs(&self.ends, &self.links, capacity);
        if pairs.is_empty() {
            return;
        }
        // By edge: the edge whose capacity it gets, or `None` if it goes.
        let mut origins: Vec<_> = (0..self.ends.len() as Edge).map(Some).collect();
        for &[stays, goes] in &pairs {
            origins[goes as usize] = None;
            origins[stays as usize] =
                Some(if capacity(goes) < capacity(stays) { goes } else { stays });
        }
        let (edges, origins): (Vec<Edge>, Vec<Edge>) =
            (0..).zip(origins).filter_map(|(edge, origin)| Some((edge, origin?))).unzip();
        let narrowest = capacities.cloned().map(|mut capacities| {
            capacities.select(&origins);
            capacities
        });
        let differs = |it: &&Attribute| pairs.iter().any(|&[a, b]| it.filled(a) != it.filled(b));
        let differing =
            listed(details.edge_attributes.list.iter().filter(differs).map(Attribute::name));
        if !differing.is_empty() {
            details.note(format!(
                "the two listings of some links differ in {differing}; each link has the values of \
                 one listing, and the smaller capacity"
            ));
        }
        let count = counted(pairs.len() as u64, "link");
        details.choices.push(("reciprocal", format!("{count} listed from both ends, read once")));
        self.retain(&edges);
        if let Some(narrowest) = narrowest {
            let mut all = self.details.edge_attributes.list.iter_mut();
            if let Some(attribute) = all.find(|it| it.name == narrowest.name) {
                *attribute = narrowest;
            }
        }
    }
}
