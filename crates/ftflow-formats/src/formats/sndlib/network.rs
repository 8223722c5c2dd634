//! What the parts of an SNDlib network mean for a graph.
//!
//! A link may have capacity installed already, and offers modules of further capacity at a cost.
//! An edge has one capacity and one cost: those of what is installed, or if nothing is, those of
//! the smallest module. The cost includes that of setting the link up.

use ftflow::Node;

use crate::error::{Error, Result};
use crate::graph::details::Demand;
use crate::graph::draft::Draft;
use crate::graph::positions::{axes, is_on_earth};
use crate::text::message::quoted;

/// Some capacity, and what it costs.
#[derive(Clone, Copy, Default)]
pub(super) struct Module {
    pub capacity: f64,
    pub cost: f64,
}

#[derive(Default)]
pub(super) struct Link {
    pub installed: Module,
    pub routing_cost: f64,
    pub setup_cost: f64,
    pub modules: Vec<Module>,
}

pub(super) struct Network<'a> {
    draft: &'a mut Draft,
    points: Vec<(Node, [f64; 2])>,
    /// Whether the points may be longitude and latitude.
    pub geographic: bool,
    /// Whether a link has both capacity installed and modules.
    extensible: bool,
}

/// A capacity, a cost or a demand.
pub(super) fn amount(word: &str) -> Result<f64> {
    Some(coordinate(word)?)
        .filter(|&amount| amount >= 0.0)
        .ok_or_else(|| Error::content(format!("{} is negative; correct it", quoted(word))))
}

pub(super) fn coordinate(word: &str) -> Result<f64> {
    let number = word.trim().parse().ok().filter(|it: &f64| it.is_finite());
    number.ok_or_else(|| Error::content(format!("{} is not a number; correct it", quoted(word))))
}

impl<'a> Network<'a> {
    pub fn new(draft: &'a mut Draft) -> Self {
        Self { draft, points: Vec::new(), geographic: true, extensible: false }
    }

    pub fn node(&mut self, id: &str, point: Option<[f64; 2]>) -> Result<()> {
        let node = self.draft.declare(id)?;
        self.points.extend(point.map(|point| (node, point)));
        Ok(())
    }

    fn ends(&self, names: [&str; 2]) -> Result<[Node; 2]> {
        let [from, to] = names.map(|name| {
            let unknown =
                || format!("{} is not among the nodes above; list it there", quoted(name));
            self.draft.details.names.find(name.trim()).ok_or_else(|| Error::content(unknown()))
        });
        Ok([from?, to?])
    }

    pub fn link(&mut self, id: &str, ends: [&str; 2], link: &Link, line: u64) -> Result<()> {
        let edge = self.draft.edge(self.ends(ends)?, true, line)?;
        let smallest =
            link.modules.iter().copied().min_by(|a, b| a.capacity.total_cmp(&b.capacity));
        let is_installed = link.installed.capacity > 0.0;
        self.extensible |= is_installed && smallest.is_some();
        let chosen = smallest.filter(|_| !is_installed).unwrap_or(link.installed);
        let attributes = &mut self.draft.details.edge_attributes;
        attributes.set("id", edge, id)?;
        for (name, value) in [
            ("capacity", Some(chosen.capacity)),
            ("cost", Some(chosen.cost + link.setup_cost)),
            ("installed_capacity", Some(link.installed.capacity)),
            ("installed_cost", Some(link.installed.cost)),
            ("module_capacity", smallest.map(|it| it.capacity)),
            ("module_cost", smallest.map(|it| it.cost)),
            ("routing_cost", Some(link.routing_cost)),
            ("setup_cost", Some(link.setup_cost)),
        ] {
            value.map_or(Ok(()), |value| attributes.set(name, edge, &value.to_string()))?;
        }
        Ok(())
    }

    /// One unit of `value` takes `routing_unit` of a link's capacity.
    pub fn demand(&mut self, ends: [&str; 2], routing_unit: f64, value: f64) -> Result<()> {
        let [from, to] = self.ends(ends)?;
        self.draft.details.demands.push(Demand {
            from,
            to,
            value: (routing_unit * value).min(f64::MAX),
        });
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        let details = &mut self.draft.details;
        let names =
            axes(self.geographic && self.points.iter().all(|&(_, point)| is_on_earth(point)));
        for (node, [x, y]) in self.points {
            details.node_attributes.set_all(&names, node, &[&x.to_string(), &y.to_string()])?;
        }
        if self.extensible {
            details.note(
                "where a link has capacity installed, \"capacity\" and \"cost\" are those of that; \
                 \"module_capacity\" and \"module_cost\" are those of its smallest module",
            );
        }
        details.directed = Some(false);
        Ok(())
    }
}
