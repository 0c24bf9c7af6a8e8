//! `nodes.csv`: every node's posterior weight.

use super::{cell, table::NodeRow};
use crate::number::exp_text;
use std::io::{self, Write};

pub(crate) const NAME: &str = "nodes.csv";
pub(crate) const HEADER: &str = "label,degree,mean,sd,lower,upper,trace,side";

pub(crate) fn write<'a>(
    output: &mut dyn Write,
    rows: impl Iterator<Item = NodeRow<'a>>,
) -> io::Result<()> {
    writeln!(output, "{HEADER}")?;
    for row in rows {
        write!(output, "{},{},", cell::encode(row.label), row.degree)?;
        match row.weight {
            Some(weight) => {
                let [lower, upper] =
                    [weight.ln_lower, weight.ln_upper].map(|ln| exp_text(ln.into(), Some(5)));
                write!(output, "{:.5e},{:.5e},{lower},{upper},", weight.mean, weight.sd)?;
            }
            None => write!(output, ",,,,")?,
        }
        if let Some(trace) = row.trace {
            write!(output, "w.{trace}")?;
        }
        match row.side {
            Some(side) => writeln!(output, ",{side}")?,
            None => writeln!(output, ",")?,
        }
    }
    Ok(())
}
