use crate::{
    console,
    error::Result,
    flags::{SeedFlag, probability},
    input::Input,
    outputs::{self, OutputFormat},
};
use graphex_io::Writer;
use graphex_report::{Data, number::counted};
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

impl Split {
    pub(crate) fn run(self) -> Result {
        let flags = [("--train", &*self.train), ("--test", &*self.test)];
        outputs::check_distinct(flags[0], flags[1])?;
        flags.into_iter().try_for_each(|output| outputs::check_spares(&self.input.file, output))?;
        let (network, name) = (self.input.read()?, self.input.name());
        let (p, seed) = (self.p, self.seed.resolve()?);
        let [train, test] = Data::labelled(&name, network.graph, network.labels)?.split(p, seed)?;
        let sides = [("train", &train), ("test", &test)];
        let [first, second] = sides.map(|(side, data)| {
            let comment = format!("{side} side of {name}\np = {p}\nseed = {seed}");
            Writer::new(data.graph()).labels(data.labels()).comment(comment)
        });
        outputs::write_all(&[
            (&self.train, &|output| self.output_format.write(&first, output)),
            (&self.test, &|output| self.output_format.write(&second, output)),
        ])?;
        for (side, data) in sides {
            let (nodes, edges) = (data.graph().node_count(), data.graph().edge_count());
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
