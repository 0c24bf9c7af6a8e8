use crate::{
    console,
    error::{Error, Result},
    flags::{self, SeedFlag},
    outputs::{self, Body, OutputFormat},
};
use graphex::{Graph, Simulator};
use graphex_io::{Labels, Writer};
use graphex_report::{
    Data, NamedModel,
    internal::{counted, exact, exp_text},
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
    beta: Option<PerSide>,
    /// Above 0. mgg: the scale of the weights. The power laws of betaprime meet at c, and of bfry at 1/c
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    c: Option<PerSide>,
    /// The rate of the atoms, which sets the graph's size; above 0
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    eta: Option<PerSide>,
    /// mgg: the index of variation, in (0, 1] [default: 1]
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    alpha: Option<PerSide>,
    /// mgg: the exponent of large weights, in [0, alpha) [default: 0]. ggp: the exponential tilt.
    /// bfry, betaprime: the exponent of large weights, above sigma
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    tau: Option<PerSide>,
    /// ggp: the index, below 1; graphs are sparse from 0 up. bfry, betaprime: in [0, 1)
    #[arg(long, value_name = "S", allow_hyphen_values = true)]
    sigma: Option<PerSide>,
    /// Draw a two-mode network; a parameter is then one value for both sides, or two as A,B
    #[arg(long, conflicts_with = "truncate")]
    two_mode: bool,
    /// Nodes of weights w and w' on the two sides are joined with probability 1 - exp(-L w w') [default: 1]
    #[arg(long, value_name = "L", allow_hyphen_values = true, requires = "two_mode")]
    lambda: Option<f64>,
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

/// A value, and another for side 2 if it differs.
#[derive(Debug, Clone, Copy)]
struct PerSide(f64, Option<f64>);

impl std::str::FromStr for PerSide {
    type Err = std::num::ParseFloatError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(match text.split_once(',') {
            Some((first, second)) => Self(first.parse()?, Some(second.parse()?)),
            None => Self(text.parse()?, None),
        })
    }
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
        if let Some((name, _)) = given.iter().find(|(_, value)| value.1.is_some() && !self.two_mode)
        {
            return Err(Error::Usage(format!("--{name} has two values, which needs --two-mode")));
        }
        let side = |pick: fn(PerSide) -> f64| {
            self.model
                .values(&given.iter().map(|&(name, value)| (name, pick(value))).collect::<Vec<_>>())
        };
        let (first, second) = (side(|value| value.0)?, side(|value| value.1.unwrap_or(value.0))?);
        let seed = self.seed.resolve()?;
        if self.two_mode {
            self.two_sides([&first, &second], seed)
        } else {
            self.one_side(&first, seed)
        }
    }

    fn one_side(&self, values: &[(&str, f64)], seed: u64) -> Result {
        let drawn = self.model.simulate(values, &self.simulator(), seed).map_err(refusal)?;
        let mut comments = assignments(values, "");
        comments.extend(self.truncate.map(|atoms| {
            let leftover = self.leftover.unwrap_or(Leftover::Dropped);
            format!("truncate = {atoms}\nleftover = {leftover:?}").to_lowercase()
        }));
        comments.push(format!("seed = {seed}\nw_star = {}", exact(drawn.w_star)));
        self.write(&drawn.graph, None, &drawn.ln_weights, &comments)
    }

    fn two_sides(&self, values: [&[(&str, f64)]; 2], seed: u64) -> Result {
        let lambda = self.lambda.unwrap_or(1.0);
        let drawn = self
            .model
            .simulate_two_mode(values, lambda, &self.simulator(), seed)
            .map_err(refusal)?;
        let totals =
            [("lambda", lambda), ("w_star_1", drawn.w_star[0]), ("w_star_2", drawn.w_star[1])];
        let parts = [
            assignments(values[0], "_1"),
            assignments(values[1], "_2"),
            assignments(&totals, ""),
            vec![format!("seed = {seed}")],
        ];
        let data = Data::two_mode(
            "the network",
            drawn.network,
            (self.first_label()..).take(drawn.ln_weights.len()),
        )?;
        data.graph().map_or(Ok(()), |graph| {
            self.write(graph, Some(data.labels()), &drawn.ln_weights, &parts.concat())
        })
    }

    /// Only a two-mode network has labels, which hold its sides.
    fn write(
        &self,
        graph: &Graph,
        labels: Option<&Labels>,
        ln_weights: &[f64],
        comments: &[String],
    ) -> Result {
        let heading =
            format!("simulated by graphex {}\nmodel = {}", env!("CARGO_PKG_VERSION"), self.model);
        let writer = Writer::new(graph).comment(format!("{heading}\n{}", comments.join("\n")));
        let writer = labels.into_iter().fold(writer, Writer::labels);
        let edges: Body<'_> = &|output| self.output_format.write(&writer, output);
        let weights: Body<'_> = &|output| self.write_weights(ln_weights, labels, output);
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

    fn first_label(&self) -> usize {
        usize::from(self.output_format == OutputFormat::Mtx)
    }

    fn write_weights(
        &self,
        ln_weights: &[f64],
        labels: Option<&Labels>,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        writeln!(output, "label,weight,ln_weight{}", if labels.is_some() { ",side" } else { "" })?;
        ln_weights.iter().enumerate().try_for_each(|(index, &ln)| {
            let side = labels.and_then(|labels| labels.side(graphex::Node::new(index as u32)));
            let side = side.map_or("", |side| [",1", ",2"][side.index()]);
            writeln!(output, "{},{},{ln:?}{side}", self.first_label() + index, exp_text(ln, None))
        })
    }
}

fn assignments(values: &[(&str, f64)], suffix: &str) -> Vec<String> {
    values.iter().map(|&(name, value)| format!("{name}{suffix} = {}", exact(value))).collect()
}

fn refusal(error: graphex_report::Error) -> Error {
    match error {
        graphex_report::Error::Graph(error @ graphex::Error::TooManyEdges { .. }) => {
            Error::TooLarge(error)
        }
        error => error.into(),
    }
}
