//! The covering program behind the exact search: rows that each ask for some of their edges.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::bound::weight;
use crate::progress::poll;
use crate::{Edge, Error, Progress};

/// Every preserver has at least `need` of `edges`.
#[derive(Clone)]
pub(crate) struct Row {
    pub edges: Vec<Edge>,
    pub need: usize,
}

/// A set of rows, solved part by part.
pub(crate) struct Program<'a> {
    costs: Option<&'a [f64]>,
    /// By edge: whether every solution has it.
    fixed: Vec<bool>,
    rows: Vec<Row>,
    /// The solutions of parts, by their rows and the number of edges in those.
    solved: HashMap<(Vec<usize>, usize), Vec<Edge>>,
}

impl<'a> Program<'a> {
    pub fn new(edges: usize, costs: Option<&'a [f64]>) -> Self {
        Self { costs, fixed: vec![false; edges], rows: Vec::new(), solved: HashMap::new() }
    }

    pub fn add(&mut self, row: Row) {
        if row.need >= row.edges.len() {
            row.edges.iter().for_each(|&edge| self.fixed[edge as usize] = true);
        } else if row.need > 0 {
            self.rows.push(row);
        }
    }

    pub fn is_fixed(&self, edge: Edge) -> bool {
        self.fixed[edge as usize]
    }

    /// A cheapest set of edges that meets every row, or `None` if the solver breaks down.
    pub fn solve(&mut self, progress: &dyn Progress) -> Result<Option<Vec<Edge>>, Error> {
        for row in &mut self.rows {
            let before = row.edges.len();
            row.edges.retain(|&edge| !self.fixed[edge as usize]);
            row.need = row.need.saturating_sub(before - row.edges.len());
            if row.need == 0 {
                row.edges = Vec::new();
            }
        }
        let mut chosen: Vec<Edge> =
            (0..self.fixed.len() as Edge).filter(|&edge| self.is_fixed(edge)).collect();
        let mut solved = HashMap::new();
        for part in self.parts() {
            let rows: Vec<_> = part.iter().map(|&row| &self.rows[row]).collect();
            let key = (part, rows.iter().map(|row| row.edges.len()).sum());
            let edges = match self.solved.remove(&key) {
                Some(edges) => edges,
                None => match solve_part(&rows, self.costs, progress)? {
                    Some(edges) => edges,
                    None => return Ok(None),
                },
            };
            chosen.extend(&edges);
            solved.insert(key, edges);
        }
        self.solved = solved;
        Ok(Some(chosen))
    }

    /// The rows that are not yet met, in groups that share no edge.
    fn parts(&self) -> Vec<Vec<usize>> {
        let mut leaders: Vec<usize> = (0..self.rows.len()).collect();
        let leader = |leaders: &mut [usize], mut row: usize| {
            while leaders[row] != row {
                leaders[row] = leaders[leaders[row]];
                row = leaders[row];
            }
            row
        };
        let mut first_row = vec![None; self.fixed.len()];
        for (place, row) in self.rows.iter().enumerate() {
            for &edge in &row.edges {
                let other = *first_row[edge as usize].get_or_insert(place);
                let (a, b) = (leader(&mut leaders, place), leader(&mut leaders, other));
                leaders[a.max(b)] = a.min(b);
            }
        }
        let mut parts: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for row in (0..self.rows.len()).filter(|&row| self.rows[row].need > 0) {
            parts.entry(leader(&mut leaders, row)).or_default().push(row);
        }
        parts.into_values().collect()
    }
}

fn solve_part(
    rows: &[&Row],
    costs: Option<&[f64]>,
    progress: &dyn Progress,
) -> Result<Option<Vec<Edge>>, Error> {
    let cost = |edge: Edge| weight(&[edge], costs);
    let mut columns: BTreeMap<Edge, Vec<usize>> = BTreeMap::new();
    for (place, row) in rows.iter().enumerate() {
        row.edges.iter().for_each(|&edge| columns.entry(edge).or_default().push(place));
    }
    // Of the edges that stand in the same rows, only the cheapest few can be of use.
    let mut alike: BTreeMap<Vec<usize>, Vec<Edge>> = BTreeMap::new();
    columns.into_iter().for_each(|(edge, places)| alike.entry(places).or_default().push(edge));
    for (places, edges) in &mut alike {
        edges.sort_by(|&a, &b| cost(a).total_cmp(&cost(b)));
        edges.truncate(places.iter().map(|&place| rows[place].need).max().unwrap_or(0));
    }
    if rows.len() == 1 {
        return Ok(alike.into_values().next());
    }
    // The solver's tolerances are absolute, so the cheapest edge that costs anything costs 1.
    let positive = alike.values().flatten().map(|&edge| cost(edge)).filter(|&cost| cost > 0.0);
    let unit = positive.reduce(f64::min).unwrap_or(1.0);
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mut terms = vec![Vec::new(); rows.len()];
    let mut variables = Vec::new();
    for (places, edges) in &alike {
        for &edge in edges {
            let variable = problem.add_binary_var(cost(edge) / unit);
            places.iter().for_each(|&place| terms[place].push((variable, 1.0)));
            variables.push((edge, variable));
        }
    }
    for (row, terms) in rows.iter().zip(terms) {
        problem.add_constraint(terms, ComparisonOp::Ge, row.need as f64);
    }
    // The solver cannot be cancelled, but it can be paused.
    problem.set_time_limit(Duration::from_millis(200));
    poll(progress)?;
    let mut outcome = problem.solve();
    loop {
        match outcome {
            Ok(paused) if !paused.is_optimal() => {
                poll(progress)?;
                outcome = paused.resume();
            }
            Ok(done) => {
                return Ok(done.solution().map(|solution| {
                    let chosen = variables
                        .iter()
                        .filter(|&&(_, variable)| solution.var_value(variable) > 0.5);
                    chosen.map(|&(edge, _)| edge).collect()
                }));
            }
            Err(_) => return Ok(None),
        }
    }
}
