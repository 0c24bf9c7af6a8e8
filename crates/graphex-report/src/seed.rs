//! The seed, and the random streams that are taken from it.

use crate::error::{Error, Result};
use rand::{SeedableRng, TryRng, rngs::SysRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A seed from the system. It has 32 bits, so that any JSON reader holds it exactly.
///
/// # Errors
/// The system has no source of random numbers.
pub fn random_seed() -> Result<u64> {
    SysRng.try_next_u32().map(u64::from).map_err(|cause| Error::Seed(cause.to_string()))
}

/// The generator that `graphex simulate` takes from this seed.
pub fn simulation_generator(seed: u64) -> Xoshiro256PlusPlus {
    Stream::Simulate.generator(seed)
}

/// One seed may serve to simulate, split and fit, so each has a stream apart from the others.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Stream {
    Simulate = 1,
    Split = 2,
    Communities = 3,
}

impl Stream {
    pub(crate) fn generator(self, seed: u64) -> Xoshiro256PlusPlus {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        (0..self as usize).for_each(|_| rng.long_jump());
        rng
    }
}
