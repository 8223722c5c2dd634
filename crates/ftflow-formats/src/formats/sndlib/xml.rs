//! SNDlib's XML format.

use ftflow::Progress;

use super::network::{Link, Module, Network, amount, coordinate};
use crate::error::{Error, Result};
use crate::formats::shared::xml::Xml;

pub(super) fn read(text: &str, network: &mut Network, progress: &dyn Progress) -> Result<()> {
    Xml::new(text, progress).document("network", |xml| lists(xml, network))
}

/// Reads the children of an element that holds nodes, links or demands, or lists of them.
fn lists(xml: &mut Xml, network: &mut Network) -> Result<()> {
    while let Some(name) = xml.child()? {
        match name {
            "networkStructure" | "nodes" | "links" | "demands" => {
                network.geographic &= xml.get("coordinatesType") != Some("pixel");
                lists(xml, network)?;
            }
            "node" => node(xml, network)?,
            "link" => link(xml, network)?,
            "demand" => {
                let [from, to, unit, value] =
                    texts(xml, ["source", "target", "routingUnit", "demandValue"])?;
                let ends = [&*required(from, "source")?, &required(to, "target")?];
                let unit = unit.map_or(Ok(1.0), |unit| amount(&unit))?;
                network.demand(ends, unit, amount(&required(value, "demandValue")?)?)?;
            }
            _ => xml.skip()?,
        }
    }
    Ok(())
}

/// Leaves the element just entered, and gives the text of its children with these `names`.
fn texts<const N: usize>(xml: &mut Xml, names: [&str; N]) -> Result<[Option<String>; N]> {
    let mut found = [const { None }; N];
    while let Some(child) = xml.child()? {
        let text = xml.text()?;
        if let Some(at) = names.iter().position(|&name| name == child) {
            found[at] = Some(text.into_owned());
        }
    }
    Ok(found)
}

fn required(text: Option<String>, name: &str) -> Result<String> {
    text.ok_or_else(|| {
        Error::content(format!("the element that ends here lacks its <{name}>; add it"))
    })
}

fn node(xml: &mut Xml, network: &mut Network) -> Result<()> {
    let (id, mut point) = (xml.require("id")?.to_owned(), None);
    while let Some(name) = xml.child()? {
        let [x, y] = texts(xml, ["x", "y"])?;
        if name == "coordinates" {
            point = Some([coordinate(&required(x, "x")?)?, coordinate(&required(y, "y")?)?]);
        }
    }
    network.node(&id, point)
}

fn module(xml: &mut Xml) -> Result<Module> {
    let [capacity, cost] = texts(xml, ["capacity", "cost"])?;
    Ok(Module {
        capacity: amount(&required(capacity, "capacity")?)?,
        cost: amount(&required(cost, "cost")?)?,
    })
}

fn link(xml: &mut Xml, network: &mut Network) -> Result<()> {
    let (id, line) = (xml.require("id")?.to_owned(), xml.line()?);
    let (mut link, mut from, mut to) = (Link::default(), None, None);
    while let Some(name) = xml.child()? {
        match name {
            "source" => from = Some(xml.text()?.into_owned()),
            "target" => to = Some(xml.text()?.into_owned()),
            "routingCost" => link.routing_cost = amount(&xml.text()?)?,
            "setupCost" => link.setup_cost = amount(&xml.text()?)?,
            "preInstalledModule" => link.installed = module(xml)?,
            "additionalModules" => {
                while xml.child()?.is_some() {
                    link.modules.push(module(xml)?);
                }
            }
            _ => xml.skip()?,
        }
    }
    network.link(&id, [&required(from, "source")?, &required(to, "target")?], &link, line)
}
