//! `draws.csv`: all chains in one table of plain floats, as R's `posterior` lays them out.

use super::{files::DRAWS_HEADER, record::Record};
use crate::number::{exp_text, ln_of_text};
use std::io::{self, Write};

pub(super) fn write(output: &mut dyn Write, record: &Record) -> io::Result<()> {
    write!(output, "{DRAWS_HEADER}")?;
    record
        .estimated
        .iter()
        .chain(&["w_star", "w_sum"])
        .try_for_each(|name| write!(output, ",{name}"))?;
    (1..=record.manifest.traced.len()).try_for_each(|k| write!(output, ",ln_w.{k}"))?;
    writeln!(output)?;
    // Rounded as the chain files round them, so that the file is the same when made again.
    let stored = |&ln: &f64| {
        if record.was_read { ln } else { ln_of_text(&exp_text(ln, None)).unwrap_or(ln) }
    };
    let chains = record.posterior.chains().iter();
    let draws = chains.flat_map(|chain| (1..).zip(&chain.draws).map(|draw| (chain.id, draw)));
    for (number, (chain, (iteration, draw))) in (1_u64..).zip(draws) {
        write!(output, "{chain},{iteration},{number},{:?}", draw.ln_density)?;
        let values = draw.values.iter().copied().chain([draw.w_star, draw.w_sum]);
        values
            .chain(draw.ln_weights.iter().map(stored))
            .try_for_each(|x| write!(output, ",{x:?}"))?;
        writeln!(output)?;
    }
    Ok(())
}
