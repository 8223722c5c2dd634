//! Runs a test on many seeds, most of them with lowered limits.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use fastrand::Rng;

use crate::support::tuning::trial::SEED;

/// Runs `test` on `count` seeds, times `FTFLOW_TEST_ROUNDS` if that is set. Three seeds in four
/// replace some of the tuning numbers by their trial values. `FTFLOW_TEST_SEED` runs that seed alone.
pub fn for_seeds(count: u64, test: impl Fn(&mut Rng) + Sync) {
    run(count, |seed| (seed % 4 != 0).then_some(seed), test);
}

/// As [`for_seeds`], with the tuning numbers as users have them: for tests of how good a result is.
pub fn for_seeds_as_tuned(count: u64, test: impl Fn(&mut Rng) + Sync) {
    run(count, |_| None, test);
}

fn run(count: u64, trial: fn(u64) -> Option<u64>, test: impl Fn(&mut Rng) + Sync) {
    struct Blame(u64);
    impl Drop for Blame {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("the seed was {}", self.0);
            }
        }
    }
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let (first, end) = match setting("FTFLOW_TEST_SEED") {
        Some(seed) => (seed, seed + 1),
        None => (0, count * setting("FTFLOW_TEST_ROUNDS").unwrap_or(1)),
    };
    let next = AtomicU64::new(first);
    let work = || {
        let seeds = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        for seed in seeds.take_while(|&seed| seed < end) {
            let _blame = Blame(seed);
            SEED.set(trial(seed));
            test(&mut Rng::with_seed(seed));
        }
    };
    // The trial values belong to a thread, so each worker keeps all its work to one.
    let alone = || rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(work);
    std::thread::scope(|scope| {
        (0..rayon::current_num_threads()).for_each(|_| _ = scope.spawn(alone))
    });
}
