//! Clocks, and the unit that times are given in.

use std::hint::black_box;
use std::time::Instant;

use ftflow::{Edge, Graph, Node};

/// The result of `job` and its best time in seconds, of up to five runs: fewer once 0.3 s have passed.
pub fn timed<T>(mut job: impl FnMut() -> T) -> (T, f64) {
    let (began, mut best, mut runs) = (Instant::now(), f64::INFINITY, 0);
    loop {
        let started = Instant::now();
        let result = black_box(job());
        (best, runs) = (best.min(started.elapsed().as_secs_f64()), runs + 1);
        if runs == 5 || began.elapsed().as_secs_f64() > 0.3 {
            return (result, best);
        }
    }
}

/// The out-lists of a graph, for the plain breadth-first search that defines the BFS unit.
pub struct Lists {
    first: Vec<u32>,
    heads: Vec<Node>,
}

impl Lists {
    /// Like the library's own lists, these leave loops out.
    pub fn new(graph: &Graph) -> Self {
        let ends = || {
            (0..graph.edge_count() as Edge)
                .map(|edge| graph.ends(edge))
                .filter(|(from, to)| from != to)
        };
        let mut first = vec![0; graph.node_count() + 2];
        ends().for_each(|(from, _)| first[from as usize + 2] += 1);
        (1..first.len()).for_each(|place| first[place] += first[place - 1]);
        let mut heads = vec![0; graph.edge_count()];
        for (from, to) in ends() {
            heads[first[from as usize + 1] as usize] = to;
            first[from as usize + 1] += 1;
        }
        Self { first, heads }
    }

    /// How many nodes `source` reaches.
    pub fn search(&self, source: Node) -> usize {
        let mut seen = vec![false; self.first.len()];
        let mut queue = Vec::with_capacity(self.first.len());
        seen[source as usize] = true;
        queue.push(source);
        let mut done = 0;
        while let Some(&node) = queue.get(done) {
            done += 1;
            for &head in &self.heads
                [self.first[node as usize] as usize..self.first[node as usize + 1] as usize]
            {
                if !seen[head as usize] {
                    seen[head as usize] = true;
                    queue.push(head);
                }
            }
        }
        done
    }

    /// Twenty seeded random sources, each of which reaches at least half of what `centre` does.
    pub fn random_sources(&self, centre: Node) -> [Node; 20] {
        let (mut rng, enough) = (fastrand::Rng::with_seed(1), self.search(centre) / 2);
        let nodes = self.first.len() as Node - 2;
        let mut sources = std::iter::repeat_with(|| rng.u32(..nodes));
        [(); 20].map(|()| sources.find(|&node| self.search(node) >= enough).expect("no end"))
    }

    /// The BFS unit of `source`, in seconds.
    pub fn unit(&self, source: Node) -> f64 {
        (0..3).map(|_| timed(|| self.search(source)).1).fold(f64::INFINITY, f64::min)
    }
}

/// A time for people.
pub fn shown(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.2} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        ..600.0 => format!("{seconds:.1} s"),
        _ => format!("{:.1} h", seconds / 3600.0),
    }
}
