//! The clock, and the yardstick of simulating and reading.

use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, Gamma};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::{hint::black_box, time::Instant};

pub(crate) fn generator() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(1)
}

/// A job's result and its seconds.
pub(crate) fn timed<T>(job: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (black_box(job()), start.elapsed().as_secs_f64())
}

pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The seconds of one pass: a Gamma(0.5) draw per node and an Exp1 draw per edge. Median of 9.
pub(crate) fn pass(graph: &graphex::Graph) -> f64 {
    let (mut rng, gamma) = (generator(), Gamma::new(0.5, 1.0).expect("a valid shape"));
    median((0..9).map(|_| {
        timed(|| {
            let nodes: f64 = (0..graph.node_count()).map(|_| rng.sample::<f64, _>(gamma)).sum();
            nodes + (0..graph.edge_count()).map(|_| rng.sample::<f64, _>(Exp1)).sum::<f64>()
        })
        .1
    }))
}

/// The worst of some figures, by `f64::min` or `f64::max`. Unlike those, it is NaN if any figure is.
pub(crate) fn worst(figures: impl IntoIterator<Item = f64>, worse: fn(f64, f64) -> f64) -> f64 {
    let keep_nan = |a: f64, b: f64| if a.is_nan() || b.is_nan() { f64::NAN } else { worse(a, b) };
    figures.into_iter().reduce(keep_nan).unwrap_or(f64::NAN)
}
