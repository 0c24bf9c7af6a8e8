//! `nodes.csv`: every node's posterior weight.

use super::{Folder, NODES, cell, node_table::NodeTable};
use crate::{
    error::{Error, Result},
    number::exp_text,
};
use graphex_mcmc::Posterior;
use std::collections::HashMap;

pub(crate) fn write(folder: &Folder, table: &NodeTable, posterior: &Posterior) -> Result {
    let weights = posterior.weights();
    if let Some(weights) = &weights
        && !weights.iter().map(|weight| weight.node).eq(table.rows.iter().map(|row| row.node))
    {
        return Err(Error::stored(
            folder.path(),
            "the weights are of other nodes than fit-nodes.csv",
        ));
    }
    let traces: HashMap<_, _> = posterior.traced().iter().zip(1..).collect();
    folder.write(NODES, |output| {
        writeln!(output, "label,degree,mean,sd,lower,upper,trace,side")?;
        for (k, row) in table.rows.iter().enumerate() {
            write!(output, "{},{},", cell::encode(table.label(row)), row.degree)?;
            match weights.as_ref().map(|weights| weights[k]) {
                Some(weight) => {
                    let [lower, upper] =
                        [weight.ln_lower, weight.ln_upper].map(|ln| exp_text(ln.into(), Some(5)));
                    write!(output, "{:.5e},{:.5e},{lower},{upper},", weight.mean, weight.sd)?;
                }
                None => write!(output, ",,,,")?,
            }
            if let Some(trace) = traces.get(&row.node) {
                write!(output, "w.{trace}")?;
            }
            match row.side {
                Some(side) => writeln!(output, ",{side}")?,
                None => writeln!(output, ",")?,
            }
        }
        Ok(())
    })
}
