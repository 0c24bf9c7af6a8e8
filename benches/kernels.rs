//! Each vector kernel beside its scalar counterpart: `cargo bench -p benches`.
#![allow(missing_docs)]

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use crm_mgg::{
    DegreeClass, Mgg,
    prelude::*,
    variate::{LnGamma, TiltedStable},
};
use crm_numerics::simd;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use std::hint::black_box;

const SIZE: usize = 4096;

fn per_value(criterion: &mut Criterion) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut lanes, mut values) = (simd::Lanes::new(&mut rng), vec![0.0; SIZE]);
    let mut group = criterion.benchmark_group("per value");
    group.throughput(Throughput::Elements(SIZE as u64));
    let mut time = |name: &str, kernel: &mut dyn FnMut(&mut [f64])| {
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                values.fill(0.5);
                kernel(black_box(&mut values));
            });
        });
    };
    time("uniform, scalar", &mut |values| values.fill_with(|| rng.random()));
    time("uniform, vector", &mut |values| lanes.fill(values));
    time("exp, scalar", &mut |values| values.iter_mut().for_each(|value| *value = value.exp()));
    time("exp, vector", &mut simd::exp_in_place);
    let gamma = LnGamma::new(0.5).unwrap();
    time("ln gamma, scalar", &mut |values| values.fill_with(|| gamma.sample(&mut rng)));
    time("ln gamma, vector", &mut |values| simd::shapes_to_ln_gammas(values, 0.0, &mut lanes));
    let (crm, leaves) =
        (Mgg::rapid(1.0, 2.0, 130.0).unwrap(), [DegreeClass { degree: 1, count: SIZE as u32 }]);
    time("mGG weight", &mut |values| {
        crm.draw_ln_weights(&leaves, 260.0, &mut rng, values).unwrap()
    });
}

fn per_call(criterion: &mut Criterion) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    for tilt in [1.0, 4.0, 1e4, 1e20] {
        let law = TiltedStable::new(0.5, tilt).unwrap();
        criterion.bench_function(&format!("tilted stable, tilt {tilt:e}"), |bencher| {
            bencher.iter(|| law.sample(&mut rng))
        });
    }
    // A thousand times the nodes, in the same number of classes.
    for scale in [1, 1000] {
        let crm = Mgg::rapid(1.0, 2.0, 130.0 * f64::from(scale).sqrt()).unwrap();
        let classes: Vec<_> = (1..=100)
            .map(|degree| DegreeClass { degree, count: scale * (1 + 5000 / degree.pow(2)) })
            .collect();
        criterion.bench_function(&format!("likelihood, {scale} × 8,000 nodes"), |bencher| {
            bencher.iter(|| graphex_mcmc::ln_likelihood(&crm, &classes).unwrap());
        });
    }
}

criterion_group!(kernels, per_value, per_call);
criterion_main!(kernels);
