use super::network_output::{OutputFormat, check_distinct};
use crate::{
    console,
    error::{Error, Result},
    input::Input,
    number::counted,
    seed::{SeedFlag, Stream},
};
use graphex::Graph;
use graphex_io::{Labels, Network, Writer};
use std::path::PathBuf;

#[derive(Debug, clap::Args)]
pub(crate) struct Split {
    #[command(flatten)]
    input: Input,
    /// The probability that a node goes to the training side
    #[arg(long, value_parser = probability, allow_hyphen_values = true)]
    p: f64,
    /// Where to write the graph among the nodes picked
    #[arg(long, value_name = "FILE")]
    train: PathBuf,
    /// Where to write the graph among the other nodes
    #[arg(long, value_name = "FILE")]
    test: PathBuf,
    #[command(flatten)]
    seed: SeedFlag,
    /// The format of both files
    #[arg(long, value_name = "FORMAT", default_value = "edgelist")]
    output_format: OutputFormat,
}

pub(super) fn probability(text: &str) -> Result<f64, &'static str> {
    let p = text.parse().ok().filter(|&p| p > 0.0 && p < 1.0);
    p.ok_or("it must be a number strictly between 0 and 1")
}

/// The training and test sides, each with its labels.
pub(super) fn sides(network: &Network, p: f64, seed: u64) -> Result<[(Graph, Labels); 2]> {
    let split = network.graph.split(p, &mut Stream::Split.generator(seed))?;
    let labelled = |side: graphex::Subgraph| match network.labels.select(&side.original) {
        Ok(labels) => Ok((side.graph, labels)),
        Err(cause) => Err(Error::Network { name: "the split".into(), cause }),
    };
    Ok([labelled(split.train)?, labelled(split.test)?])
}

impl Split {
    pub(crate) fn run(self) -> Result {
        let outputs = [("--train", &*self.train), ("--test", &*self.test)];
        check_distinct(outputs[0], outputs[1])?;
        if !console::is_dash(&self.input.file) {
            let input = ("the input", &*self.input.file);
            outputs.into_iter().try_for_each(|output| check_distinct(input, output))?;
        }
        let network = self.input.read()?;
        let seed = self.seed.resolve()?;
        for ((flag, path), (graph, labels)) in
            outputs.into_iter().zip(sides(&network, self.p, seed)?)
        {
            let side = flag.trim_start_matches('-');
            let comment =
                format!("{side} side of {}\np = {}\nseed = {seed}", self.input.name(), self.p);
            self.output_format
                .write(&Writer::new(&graph).labels(&labels).comment(comment), path)?;
            let (nodes, edges) = (graph.node_count(), graph.edge_count());
            console::note(format!(
                "{side}: {}, {}",
                counted(nodes, "node"),
                counted(edges, "edge")
            ));
            console::warn((edges == 0).then(|| format!("the {side} side has no edges")));
        }
        Ok(())
    }
}
