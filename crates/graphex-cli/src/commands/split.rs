use crate::{
    console,
    error::Result,
    flags::{ModeFlag, SeedFlag, probability},
    input::Input,
    outputs::{self, OutputFormat},
};
use graphex::Graph;
use graphex_io::Writer;
use graphex_report::internal::counted;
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
    mode: ModeFlag,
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
        let (data, name) =
            (self.input.read_data(|reader| self.mode.reading(reader))?, self.input.name());
        let (p, seed) = (self.p, self.seed.resolve()?);
        let ([train, test], empty) = (data.split(p, seed)?, Graph::default());
        let sides = [("train", &train), ("test", &test)]
            .map(|(side, data)| (side, data.graph().unwrap_or(&empty), data.labels()));
        let [first, second] = sides.map(|(side, graph, labels)| {
            let comment = format!("{side} side of {name}\np = {p}\nseed = {seed}");
            Writer::new(graph).labels(labels).comment(comment)
        });
        outputs::write_all(&[
            (&self.train, &|output| self.output_format.write(&first, output)),
            (&self.test, &|output| self.output_format.write(&second, output)),
        ])?;
        for (side, graph, _) in sides {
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
