use super::split::{probability, sides};
use crate::{
    console,
    error::{Error, Result},
    folder::{Claim, Experiment, FORMAT_VERSION, Folder},
    input::Input,
    model::ModelName,
    priors::{self, Assignment},
    sampling::{Job, SamplerFlags, signals::Interrupt},
    seed::SeedFlag,
    summary::{Comparison, PredictiveFlags},
};
use graphex_mcmc::Degrees;
use std::path::PathBuf;

#[derive(Debug, clap::Args)]
pub(crate) struct Compare {
    /// The probability that a node goes to the training side
    #[arg(long, value_parser = probability, allow_hyphen_values = true)]
    p: f64,
    /// The folder for the fits, the scores and the report
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Replace an earlier result in that folder
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    seed: SeedFlag,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    sampler: SamplerFlags,
    /// Fix a parameter or give it a prior, as in `mgg.alpha=estimate`; repeatable
    #[arg(long, value_name = "MODEL.NAME=SPEC", value_parser = qualified, help_heading = "Priors")]
    prior: Vec<(ModelName, Assignment)>,
    /// Use the paper's improper priors where no other is given
    #[arg(long, help_heading = "Priors")]
    improper_priors: bool,
    #[command(flatten)]
    predictive: PredictiveFlags,
    #[command(flatten)]
    input: Input,
}

fn qualified(text: &str) -> Result<(ModelName, Assignment), String> {
    let strip = |model: ModelName| Some((model, text.strip_prefix(&format!("{model}."))?));
    let (model, rest) =
        ModelName::ALL.into_iter().find_map(strip).ok_or("start with `mgg.` or `ggp.`")?;
    Ok((model, rest.parse()?))
}

impl Compare {
    pub(crate) fn run(self) -> Result {
        let settings = |model| {
            let own = self.prior.iter().filter(|prior| prior.0 == model);
            let given: Vec<_> = own.map(|prior| prior.1.clone()).collect();
            self.sampler.settings(model, priors::resolve(model, &given, self.improper_priors)?)
        };
        let settings = ModelName::ALL.map(settings).into_iter().collect::<Result<Vec<_>>>()?;
        self.predictive.require_graphs()?;
        let folder = Folder::for_output(&self.output)?;
        let parts = ModelName::ALL.map(|model| folder.part(model));
        let chains = 1..1 + self.sampler.chains();
        let claim =
            |folder| Claim { folder, chains: chains.clone(), shared: false, force: self.force };
        [&folder].into_iter().chain(&parts).try_for_each(|f| claim(f).check(&self.input.file))?;

        let (network, source) = self.input.read_with_source()?;
        if network.graph.edge_count() == 0 {
            return Err(graphex_mcmc::Error::EmptyGraph.into());
        }
        let (p, seed) = (self.p, self.seed.resolve()?);
        let [(train, labels), (test, _)] = sides(&network, p, seed)?;
        drop(network);
        for (side, graph) in [("training", &train), ("test", &test)] {
            if graph.edge_count() == 0 {
                return Err(Error::EmptySide { side, p });
            }
        }
        let mut experiment = Experiment {
            format_version: FORMAT_VERSION,
            p,
            seed,
            input: source.clone(),
            test_degrees: Degrees::from(&test).counts().to_vec(),
            failures: Default::default(),
        };
        drop(test);
        [&folder].into_iter().chain(&parts).try_for_each(Folder::clear)?;
        experiment.write(&folder)?;

        let interrupt = Interrupt::catch()?;
        for (settings, part) in settings.into_iter().zip(&parts) {
            let model = settings.model;
            let job = Job {
                claim: &claim(part),
                settings,
                seed,
                source: source.training_side(p),
                trace: &[],
                predictive: self.predictive,
                threads: self.sampler.threads,
                interrupt: &interrupt,
            };
            match job.run(&train, &labels) {
                Err(error @ Error::Sampler(graphex_mcmc::Error::Setting { .. })) => {
                    return Err(error);
                }
                Err(Error::Sampler(cause)) => {
                    experiment.failures.insert(model, cause.to_string());
                    experiment.write(&folder)?;
                }
                result => result?,
            }
            if interrupt.is_requested() {
                let path = folder.path().display();
                let advice =
                    format!("the draws so far are kept, and `graphex report {path}` reads them");
                return Err(Error::Interrupted(advice));
            }
        }
        interrupt.release();
        drop((train, labels));

        let comparison = Comparison::new(&folder, self.predictive, self.sampler.threads)?;
        comparison.write(&folder)?;
        console::note(format_args!("results are in {}", folder.path().display()));
        console::print(&comparison, self.json)?;
        console::warn(comparison.warnings.iter().skip(source.warnings.len()));
        Ok(())
    }
}
