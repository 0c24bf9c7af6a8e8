//! Prints the microseconds that the 100 heaviest atoms of a fresh CRM take, its set-up included.
//!
//! It uses only what the last release has, so that the job of the same name can build it there too.

use crm_mgg::{Error, GeneralizedGamma, Mgg, StableBeta, prelude::*};
use std::{hint::black_box, time::Instant};

/// The best of many short rounds, since other work on the machine can only slow one down.
fn time<C: Crm>(name: &str, make: impl Fn(f64) -> Result<C, Error>) -> Result<(), Error> {
    let (mut rng, mut best) = (StdRng::seed_from_u64(1), f64::INFINITY);
    for _ in 0..100 {
        let start = Instant::now();
        for step in 0..10 {
            let crm = make(1.0 + 0.01 * f64::from(step))?;
            black_box(crm.ferguson_klass(&mut rng).take(100).collect::<Result<Vec<_>, _>>()?);
        }
        best = best.min(start.elapsed().as_secs_f64() * 1e5);
    }
    println!("{name} {best:.1}");
    Ok(())
}

fn main() -> Result<(), Error> {
    time("beta", |x| StableBeta::beta(2.0 * x, 1.0))?;
    time("ggp", |x| GeneralizedGamma::new(0.5, x, 1.0))?;
    time("mgg", |x| Mgg::rapid(x, 2.0, 130.0))
}
