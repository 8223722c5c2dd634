//! From a case's matrices to a graph of its buses and its branches in service.

use foldhash::HashSet;
use ftflow::Node;

use super::script::{Event, walk};
use crate::error::{Error, Result};
use crate::graph::draft::Draft;
use crate::text::decode::Text;
use crate::text::message::{counted, quoted};
use crate::text::number::Notation;

/// The matrices that are read, each with the number of columns that it must have.
const MATRICES: [(&str, usize); 5] =
    [("bus", 13), ("gen", 10), ("branch", 11), ("dcline", 3), ("bus_name", 1)];

/// The attributes of a bus and of a branch, each with its column from 0.
const OF_BUS: [(&str, usize); 6] =
    [("type", 1), ("Pd", 2), ("Qd", 3), ("area", 6), ("baseKV", 9), ("zone", 10)];
const OF_BRANCH: [(&str, usize); 4] = [("r", 2), ("x", 3), ("b", 4), ("ratio", 8)];
const RATINGS: [(&str, usize); 4] = [("capacity", 5), ("rateA", 5), ("rateB", 6), ("rateC", 7)];

/// The type of a bus that is out of service, together with all that is attached to it.
const ISOLATED: f64 = 4.0;

/// A row of a matrix, with at least as many cells as [`MATRICES`] asks for.
struct Row {
    line: u64,
    cells: Vec<String>,
}

impl Row {
    fn number(&self, column: usize) -> Result<f64> {
        let cell = &self.cells[column];
        cell.parse()
            .ok()
            .filter(|it: &f64| !it.is_nan())
            .ok_or_else(|| self.wrong(column, "a plain number"))
    }

    /// The name of the bus in `column`, however its number is spelled.
    fn bus(&self, column: usize) -> Result<String> {
        let number = Notation::default().whole(&self.cells[column]);
        number.map(|number| number.to_string()).map_err(|_| self.wrong(column, "a bus number"))
    }

    fn node(&self, column: usize, draft: &Draft) -> Result<Node> {
        draft
            .details
            .names
            .find(&self.bus(column)?)
            .ok_or_else(|| self.wrong(column, "a listed bus"))
    }

    fn wrong(&self, column: usize, wanted: &str) -> Error {
        let (cell, column) = (quoted(&self.cells[column]), column + 1);
        Error::at(self.line, format!("{cell} in column {column} is not {wanted}; correct it"))
    }
}

pub(crate) fn read(text: &mut Text, draft: &mut Draft) -> Result<()> {
    let [Some(buses), generators, Some(branches), dc_lines, names] = matrices(text, draft)? else {
        return Err(Error::content(
            "the case does not spell out its buses and branches; save it with MATPOWER's savecase",
        ));
    };
    let mut isolated = HashSet::default();
    for row in &buses {
        let node = draft.declare(&row.bus(0)?).map_err(|error| error.on_line(row.line))?;
        isolated.extend((row.number(1)? == ISOLATED).then_some(node));
        for (name, column) in OF_BUS {
            draft.details.node_attributes.set(name, node, &row.cells[column])?;
        }
    }
    let names = names.unwrap_or_default();
    for (node, row) in (0..).zip(&names).filter(|_| names.len() == buses.len()) {
        let label = row.cells[0].trim_matches('\'').replace("''", "'");
        draft.details.node_attributes.set("label", node, label.trim())?;
    }
    read_branches(&branches, &isolated, draft)?;
    read_generators(&generators.unwrap_or_default(), &isolated, draft)?;
    if let Some(lines) = dc_lines.filter(|lines| !lines.is_empty()) {
        draft
            .details
            .note(format!("the graph leaves out {}", counted(lines.len() as u64, "DC line")));
    }
    (draft.symmetric, draft.details.directed) = (true, Some(false));
    Ok(())
}

/// The rows of each of [`MATRICES`] that the case has.
fn matrices(text: &mut Text, draft: &mut Draft) -> Result<[Option<Vec<Row>>; 5]> {
    let mut matrices: [Option<Vec<Row>>; 5] = Default::default();
    walk(text, |name, event| {
        let Some(at) = MATRICES.iter().position(|&(known, _)| known == name) else { return Ok(()) };
        let (rows, least) = (&mut matrices[at], MATRICES[at].1);
        match event {
            Event::Start if rows.is_some() => return Err(Error::several_graphs()),
            Event::Start => *rows = Some(Vec::new()),
            Event::Row(_, cells) if cells.len() < least => {
                return Err(Error::content(format!(
                    "a row of {name} needs {least} columns, but this has {}; complete it",
                    cells.len()
                )));
            }
            Event::Row(line, cells) => {
                let rows = rows.get_or_insert_default();
                if rows.first().is_some_and(|first| first.cells.len() != cells.len()) {
                    return Err(Error::content(format!(
                        "the rows of {name} differ in length; write each value as one number"
                    )));
                }
                rows.push(Row { line, cells: cells.to_vec() });
            }
            Event::Computed => draft.details.note(format!(
                "the case has code that changes {name}, which is not run; if that matters, save \
                 the case with MATPOWER's savecase"
            )),
        }
        Ok(())
    })?;
    Ok(matrices)
}

fn read_branches(rows: &[Row], isolated: &HashSet<Node>, draft: &mut Draft) -> Result<()> {
    const STATUS: usize = 10;
    for (number, row) in (1..).zip(rows) {
        let ends = [row.node(0, draft)?, row.node(1, draft)?];
        if row.number(STATUS)? <= 0.0 || ends.iter().any(|node| isolated.contains(node)) {
            continue;
        }
        let edge = draft.edge(ends, true, row.line)?;
        let attributes = &mut draft.details.edge_attributes;
        attributes.set("branch", edge, itoa::Buffer::new().format::<u64>(number))?;
        for (name, column) in RATINGS {
            let rating = row.cells[column].as_str();
            attributes.set(name, edge, if rating.parse() == Ok(0.0) { "inf" } else { rating })?;
        }
        for (name, column) in OF_BRANCH {
            attributes.set(name, edge, &row.cells[column])?;
        }
    }
    let (left_out, all) = (rows.len() - draft.ends.len(), rows.len());
    if left_out > 0 {
        draft
            .details
            .note(format!("the graph leaves out the branches out of service: {left_out} of {all}"));
    }
    Ok(())
}

fn read_generators(rows: &[Row], isolated: &HashSet<Node>, draft: &mut Draft) -> Result<()> {
    const STATUS: usize = 7;
    const MOST_POWER: usize = 8;
    let (mut seen, mut powered) = (HashSet::default(), HashSet::default());
    for row in rows {
        let node = row.node(0, draft)?;
        // A "generator" that can only take power is a load that may be shed.
        let is_load = row.number(MOST_POWER)? <= 0.0 && row.number(MOST_POWER + 1)? < 0.0;
        if row.number(STATUS)? > 0.0 && !is_load && !isolated.contains(&node) {
            draft.details.sources.extend(seen.insert(node).then_some(node));
            powered.extend((row.number(MOST_POWER)? > 0.0).then_some(node));
        }
    }
    if powered.len() < seen.len() {
        draft.details.note(format!(
            "the default sources are all {} generator buses, but {} of them can give no real power \
             (Pmax is 0); to leave those out, name the sources",
            seen.len(),
            seen.len() - powered.len()
        ));
    }
    Ok(())
}
