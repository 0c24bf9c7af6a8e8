use super::network_output::{OutputFormat, check_distinct};
use crate::{
    console,
    error::{Error, Result},
    model::ModelName,
    number::{counted, exact, exp_text},
    priors,
    seed::{SeedFlag, Stream},
};
use crm_core::{Family, GeneralizedGammaFamily, Parameter};
use crm_mgg::MggFamily;
use graphex::{Simulation, Simulator};
use graphex_io::Writer;
use std::path::{Path, PathBuf};

#[derive(Debug, clap::Args)]
pub(crate) struct Simulate {
    /// The model
    #[arg(long, default_value = "mgg")]
    model: ModelName,
    /// mgg: the exponential tilt, 0 or more
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    beta: Option<f64>,
    /// mgg: the scale of the weights, above 0
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    c: Option<f64>,
    /// The rate of the atoms, which sets the graph's size; above 0
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    eta: Option<f64>,
    /// mgg: the index of variation, in (0, 1] [default: 1]
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    alpha: Option<f64>,
    /// mgg: the exponent of large weights, in [0, alpha) [default: 0]. ggp: the exponential tilt
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    tau: Option<f64>,
    /// ggp: the index, below 1; graphs are sparse from 0 up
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
            check_distinct(("--output", &self.output), ("--weights", weights))?;
        }
        let values = self.values()?;
        let (seed, simulation) = match self.model {
            ModelName::Mgg => self.draw(MggFamily, &values)?,
            ModelName::Ggp => self.draw(GeneralizedGammaFamily, &values)?,
        };
        let mut comments = vec![
            format!("simulated by graphex {}", env!("CARGO_PKG_VERSION")),
            format!("model = {}", self.model),
        ];
        let parameters = self.model.parameters().iter().zip(values);
        comments.extend(parameters.map(|(p, value)| format!("{} = {}", p.name, exact(value))));
        comments.extend(self.truncate.map(|atoms| {
            let leftover = self.leftover.unwrap_or(Leftover::Dropped);
            format!("truncate = {atoms}\nleftover = {leftover:?}").to_lowercase()
        }));
        comments.push(format!("seed = {seed}\nw_star = {}", exact(simulation.w_star)));
        let graph = &simulation.graph;
        self.output_format.write(&Writer::new(graph).comment(comments.join("\n")), &self.output)?;
        if let Some(path) = &self.weights {
            self.write_weights(path, &simulation.ln_weights)?;
        }
        console::note(format_args!(
            "simulated {}, {} and {}",
            counted(graph.node_count(), "node"),
            counted(graph.edge_count(), "edge"),
            counted(graph.loops().len(), "loop")
        ));
        Ok(())
    }

    /// The model's parameters in its own order.
    fn values(&self) -> Result<Vec<f64>> {
        let Self { model, alpha, tau, beta, c, eta, sigma, .. } = *self;
        let names = ["alpha", "tau", "beta", "c", "eta", "sigma"];
        let given = names.into_iter().zip([alpha, tau, beta, c, eta, sigma]);
        let given: Vec<_> = given.filter_map(|(name, value)| Some((name, value?))).collect();
        given.iter().try_for_each(|(name, _)| priors::check_name(model, name))?;
        let value = |&Parameter { name, fixed, .. }| {
            let value = given.iter().find(|given| given.0 == name).map(|given| given.1);
            value.or(fixed).ok_or_else(|| Error::Usage(format!("the model {model} needs --{name}")))
        };
        model.parameters().iter().map(value).collect()
    }

    fn draw(&self, family: impl Family, values: &[f64]) -> Result<(u64, Simulation)> {
        let crm = family.build(values).map_err(Error::usage)?;
        let mut simulator = Simulator::new().max_edges(self.max_edges);
        if let Some(atoms) = self.truncate {
            let leftover = match self.leftover {
                None | Some(Leftover::Dropped) => graphex::Leftover::Dropped,
                Some(Leftover::Singletons) => graphex::Leftover::Singletons,
            };
            simulator = simulator.truncated(atoms as usize, leftover);
        }
        let seed = self.seed.resolve()?;
        match simulator.graph(&crm, &mut Stream::Simulate.generator(seed)) {
            Err(error @ graphex::Error::TooManyEdges { .. }) => Err(Error::TooLarge(error)),
            simulation => Ok((seed, simulation?)),
        }
    }

    fn write_weights(&self, path: &Path, ln_weights: &[f64]) -> Result {
        let first_label = usize::from(self.output_format == OutputFormat::Mtx);
        console::write_to(path, |output| {
            writeln!(output, "label,weight,ln_weight")?;
            (first_label..).zip(ln_weights).try_for_each(|(label, &ln)| {
                writeln!(output, "{label},{},{ln:?}", exp_text(ln, None))
            })
        })
    }
}
