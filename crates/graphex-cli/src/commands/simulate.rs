use crate::{
    console,
    error::{Error, Result},
    flags::{self, SeedFlag},
    outputs::{self, Body, OutputFormat},
};
use graphex::Simulator;
use graphex_io::Writer;
use graphex_report::{
    NamedModel,
    number::{counted, exact, exp_text},
};
use std::{
    io::{self, Write},
    path::PathBuf,
};

#[derive(Debug, clap::Args)]
pub(crate) struct Simulate {
    /// The model
    #[arg(long, default_value = "mgg", value_parser = flags::model(|model| !model.has_ladder()))]
    model: NamedModel,
    /// mgg: the exponential tilt, 0 or more
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    beta: Option<f64>,
    /// mgg: the scale of the weights. bfry, betaprime: where the two power laws meet. Above 0
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    c: Option<f64>,
    /// The rate of the atoms, which sets the graph's size; above 0
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    eta: Option<f64>,
    /// mgg: the index of variation, in (0, 1] [default: 1]
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    alpha: Option<f64>,
    /// mgg: the exponent of large weights, in [0, alpha) [default: 0]. ggp: the exponential tilt.
    /// bfry, betaprime: the exponent of large weights, above sigma
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    tau: Option<f64>,
    /// ggp: the index, below 1; graphs are sparse from 0 up. bfry, betaprime: in (0, 1)
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    sigma: Option<f64>,
    #[command(flatten)]
    seed: SeedFlag,
    /// Where to write the graph, loops included
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The graph's format
    #[arg(long, value_name = "FORMAT", default_value = "edgelist")]
    output_format: OutputFormat,
    /// Also write each node's true weight, as CSV
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// Refuse a graph with more edges than this, counting repeats
    #[arg(long, value_name = "N", default_value_t = Simulator::DEFAULT_MAX_EDGES)]
    #[arg(value_parser = clap::value_parser!(u64).range(..=1_000_000_000))]
    max_edges: u64,
    /// Use the paper's approximation, which keeps only this many size-biased atoms and is biased
    #[arg(long, value_name = "ATOMS", value_parser = clap::value_parser!(u32).range(1..=200_000_000))]
    truncate: Option<u32>,
    /// What becomes of the mass past those atoms [default: dropped]
    #[arg(long, requires = "truncate")]
    leftover: Option<Leftover>,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Leftover {
    /// It is left out, so the graph is too small
    Dropped,
    /// Each edge end on it is a new node, so there are too many nodes
    Singletons,
}

impl Simulate {
    pub(crate) fn run(self) -> Result {
        if let Some(weights) = &self.weights {
            outputs::check_distinct(("--output", &self.output), ("--weights", weights))?;
        }
        let Self { alpha, tau, beta, c, eta, sigma, .. } = self;
        let names = ["alpha", "tau", "beta", "c", "eta", "sigma"];
        let given = names.into_iter().zip([alpha, tau, beta, c, eta, sigma]);
        let given: Vec<_> = given.filter_map(|(name, value)| Some((name, value?))).collect();
        let (values, seed) = (self.model.values(&given)?, self.seed.resolve()?);
        let simulation = match self.model.simulate(&values, &self.simulator(), seed) {
            Err(graphex_report::Error::Graph(error @ graphex::Error::TooManyEdges { .. })) => {
                return Err(Error::TooLarge(error));
            }
            simulation => simulation?,
        };
        let mut comments = vec![
            format!("simulated by graphex {}", env!("CARGO_PKG_VERSION")),
            format!("model = {}", self.model),
        ];
        comments
            .extend(values.into_iter().map(|(name, value)| format!("{name} = {}", exact(value))));
        comments.extend(self.truncate.map(|atoms| {
            let leftover = self.leftover.unwrap_or(Leftover::Dropped);
            format!("truncate = {atoms}\nleftover = {leftover:?}").to_lowercase()
        }));
        comments.push(format!("seed = {seed}\nw_star = {}", exact(simulation.w_star)));
        let graph = &simulation.graph;
        let writer = Writer::new(graph).comment(comments.join("\n"));
        let edges: Body<'_> = &|output| self.output_format.write(&writer, output);
        let weights: Body<'_> = &|output| self.write_weights(&simulation.ln_weights, output);
        let mut files = vec![(&*self.output, edges)];
        files.extend(self.weights.as_deref().map(|path| (path, weights)));
        outputs::write_all(&files)?;
        console::note(format_args!(
            "simulated {}, {} and {}",
            counted(graph.node_count(), "node"),
            counted(graph.edge_count(), "edge"),
            counted(graph.loops().len(), "loop")
        ));
        Ok(())
    }

    fn simulator(&self) -> Simulator {
        let leftover = match self.leftover {
            None | Some(Leftover::Dropped) => graphex::Leftover::Dropped,
            Some(Leftover::Singletons) => graphex::Leftover::Singletons,
        };
        let simulator = Simulator::new().max_edges(self.max_edges);
        self.truncate.map_or(simulator, |atoms| simulator.truncated(atoms as usize, leftover))
    }

    fn write_weights(&self, ln_weights: &[f64], output: &mut dyn Write) -> io::Result<()> {
        let first_label = usize::from(self.output_format == OutputFormat::Mtx);
        writeln!(output, "label,weight,ln_weight")?;
        (first_label..)
            .zip(ln_weights)
            .try_for_each(|(label, &ln)| writeln!(output, "{label},{},{ln:?}", exp_text(ln, None)))
    }
}
