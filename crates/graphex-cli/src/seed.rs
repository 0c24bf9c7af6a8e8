//! The seed, and the random streams that the commands take from it.

use crate::{
    console,
    error::{Error, Result},
};
use rand::{SeedableRng, TryRng, rngs::SysRng};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Debug, clap::Args)]
pub(crate) struct SeedFlag {
    /// Seed of the random numbers [default: drawn and printed]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl SeedFlag {
    /// A drawn seed has 32 bits, so that any JSON reader holds it exactly.
    pub(crate) fn resolve(&self) -> Result<u64> {
        if let Some(seed) = self.seed {
            return Ok(seed);
        }
        let refused = |cause: rand::rngs::SysError| Error::System {
            what: "a random seed",
            cause: cause.to_string(),
        };
        let seed = SysRng.try_next_u32().map_err(refused)?;
        console::note(format_args!("seed: {seed}"));
        Ok(seed.into())
    }
}

/// One seed may serve to simulate, split and fit, so each has a stream apart from the others.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Stream {
    Simulate = 1,
    Split = 2,
}

impl Stream {
    pub(crate) fn generator(self, seed: u64) -> Xoshiro256PlusPlus {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        (0..self as usize).for_each(|_| rng.long_jump());
        rng
    }
}
