//! The first, minimal and exact results on the reference rows, summed up by graph.

use std::time::Duration;

use ftflow::{Options, Promise, Silent, sparsify_with};
use ftflow_bench::graphs::{real, references, title};
use ftflow_bench::table::{head, row};
use ftflow_bench::timing::{shown, timed};

pub fn print() {
    head(
        "graph|rows|first over bound|first over minimal|minimal's time|minimal above known|exact proves|exact's time",
    );
    for rows in references().chunk_by(|a, b| a.file == b.file) {
        let named = real(&rows[0].file, Default::default());
        let mut worst = [0.0_f64; 4];
        let (mut above, mut proven) = (0, 0);
        for reference in rows {
            let source = named.node(&reference.source).expect("the source");
            let promise = Promise::new(source).flow(reference.flow).faults(reference.faults);
            let run = |options: Options| {
                timed(|| {
                    sparsify_with(named.graph(), &promise, &options, &Silent).expect("a preserver")
                })
            };
            let (fast, fast_time) = run(Options::new().quick(true));
            let (minimal, minimal_time) = run(Options::new().quick(true).minimal(true));
            let (exact, exact_time) =
                run(Options::new().exact(true).time_limit(Duration::from_secs(10)));
            let over = |least: usize| 100.0 * (fast.edges.len() as f64 / least as f64 - 1.0);
            let figures = [
                over(fast.lower_bound),
                over(minimal.edges.len()),
                minimal_time / fast_time,
                exact_time,
            ];
            worst.iter_mut().zip(figures).for_each(|(worst, figure)| *worst = worst.max(figure));
            above += usize::from(minimal.edges.len() > reference.known_kept);
            proven += usize::from(exact.optimal);
        }
        let [bound, minimal, ratio, exact] = worst;
        row(&[
            &title(&rows[0].file),
            &rows.len(),
            &format!("{bound:.2}%"),
            &format!("{minimal:.2}%"),
            &format!("{ratio:.1}×"),
            &above,
            &proven,
            &shown(exact),
        ]);
    }
}
