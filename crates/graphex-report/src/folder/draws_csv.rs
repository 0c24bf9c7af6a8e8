//! `draws.csv`: all chains in one table of plain floats, as R's `posterior` lays them out.

use super::{
    chain_csv::{names, numbers},
    names::DRAWS_HEADER,
    stored_fit::StoredFit,
};
use std::io::{self, Write};

pub(super) fn write(output: &mut dyn Write, stored: &StoredFit) -> io::Result<()> {
    write!(output, "{DRAWS_HEADER}")?;
    names(&stored.spec).try_for_each(|name| write!(output, ",{name}"))?;
    (1..=stored.manifest.traced.len()).try_for_each(|k| write!(output, ",ln_w.{k}"))?;
    writeln!(output)?;
    let chains = stored.posterior.chains().iter();
    let draws = chains.flat_map(|chain| (1..).zip(&chain.draws).map(|draw| (chain.id, draw)));
    for (number, (chain, (iteration, draw))) in (1_u64..).zip(draws) {
        write!(output, "{chain},{iteration},{number},{:?}", draw.ln_density)?;
        let weights = draw.ln_weights.iter().map(|&ln| stored.as_stored(ln));
        // Readers disagree on numbers below the normal range, so those are written as 0.
        let plain = |x: f64| if x.is_subnormal() { 0.0 } else { x };
        numbers(draw).chain(weights).try_for_each(|x| write!(output, ",{:?}", plain(x)))?;
        writeln!(output)?;
    }
    Ok(())
}
