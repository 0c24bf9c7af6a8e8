//! The data to fit, of any kind. Each kind's module has its constructors.

use crate::{
    error::{Error, Result},
    model::{ModelSpec, StoredLadder},
    nodes::NodeTable,
    options::{LoopsName, SamplerName},
    seed::Stream,
    summary::{Kind, Origin, Shape, Source},
};
use crm_core::Ladder;
use graphex::{Graph, Node, Subgraph};
use graphex_io::{Argument, Labels, Preview};
use graphex_mcmc::{Degrees, Posterior, Sampler, Spectrum};
use std::{fmt::Debug, panic::RefUnwindSafe, sync::Arc};

/// A network or species counts to fit, with an account of where they came from.
#[derive(Debug, Clone)]
pub struct Data {
    pub(crate) observations: Arc<dyn Observations>,
    pub(crate) labels: Labels,
    pub(crate) source: Source,
    pub(crate) doubts: Vec<Doubt>,
    pub(crate) label_columns: Vec<usize>,
}

/// A warning about the input, as a front end shows it.
#[derive(Debug, Clone)]
pub struct Doubt {
    /// It names options as this front end [spells](Argument::set_spelling) them.
    pub message: String,
    /// The options that read the input in the other way, if any do.
    pub advice: Vec<Argument>,
}

/// The data of one kind in full, as they are held while the chains run.
pub(crate) trait Observations: Debug + Send + Sync + RefUnwindSafe {
    fn kind(&self) -> Kind;

    /// The graph, if they have one.
    fn graph(&self) -> Option<&Graph> {
        None
    }

    /// The species, if that is what they are about.
    fn sample_of_species(&self) -> Option<SpeciesSample<'_>> {
        None
    }

    /// The distribution of degrees or frequencies on each side.
    fn degrees(&self) -> Vec<Degrees>;

    /// The flexible model's ladder for one side, given the [`degrees`](Self::degrees) of all.
    fn ladder(&self, degrees: &[Degrees], side: usize) -> Result<Ladder, crm_core::Error>;

    /// What a fit must keep of them.
    fn keep(&self, labels: &Labels, loops: LoopsName) -> KeptData;

    /// Their sizes and checksums. `nodes_sha256` is that of the kept nodes' file.
    fn shape(&self, kept: &KeptData, nodes_sha256: String) -> Shape;

    /// The nodes whose every draw is kept by default.
    fn traced(&self, _model: &ModelSpec, _sampler: &Sampler) -> Vec<Node> {
        Vec::new()
    }

    fn sample(
        &self,
        model: &ModelSpec,
        name: SamplerName,
        sampler: &Sampler,
    ) -> Result<Posterior, graphex_mcmc::Error>;

    /// Data of the same kind that are only this part of their [`graph`](Self::graph).
    fn part(&self, _graph: Graph, _labels: &Labels) -> Result<Arc<dyn Observations>> {
        Err(cannot_be_split())
    }
}

/// Species counts, or presence and absence.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SpeciesSample<'a> {
    pub spectrum: &'a Spectrum,
    /// The number of units, if the frequencies count units and not items.
    pub units: Option<u64>,
    /// For each unit, the number of its species that no other has; empty if that is not known.
    pub uniques: &'a [u64],
}

/// What a fit keeps of its data, in memory and in its folder. It is all that a summary, a check and a
/// prediction may use. A kind leaves empty what it does not need.
#[derive(Debug, Default)]
pub(crate) struct KeptData {
    pub nodes: NodeTable,
    pub spectrum: Option<Spectrum>,
    /// The contents of the kind's own stored file.
    pub file: Vec<u8>,
}

fn cannot_be_split() -> Error {
    Error::usage("only a network can be split")
}

impl Data {
    /// Data that had no file. `size` describes them, as in "12 nodes, 30 edges".
    pub(crate) fn in_memory(
        name: &str,
        observations: impl Observations + 'static,
        labels: Labels,
        sha256: String,
        size: &str,
    ) -> Self {
        let (name, description) = (name.into(), format!("data in memory: {size}"));
        let preview = observations.graph().map(|graph| Preview::of_network(graph.edges(), &labels));
        let (preview, origin) = (preview.unwrap_or_default(), Origin::Memory);
        let source = Source { name, sha256, description, warnings: Vec::new(), preview, origin };
        let (doubts, label_columns) = Default::default();
        Self { observations: Arc::new(observations), labels, source, doubts, label_columns }
    }

    /// Adds warnings about how the data were prepared, which results keep as they do a reader's.
    #[must_use]
    pub fn with_warnings(self, warnings: impl IntoIterator<Item = String>) -> Self {
        self.with_doubts(warnings.into_iter().map(|message| Doubt { message, advice: Vec::new() }))
    }

    /// The same, for warnings that have advice.
    #[doc(hidden)]
    #[must_use]
    pub fn with_doubts(mut self, doubts: impl IntoIterator<Item = Doubt>) -> Self {
        for doubt in doubts {
            self.source.warnings.push(doubt.message.clone());
            self.doubts.push(doubt);
        }
        self
    }

    /// The warnings of their [`source`](Self::source), each with its advice.
    #[doc(hidden)]
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// Those of a frame, as [`graphex_io::Report::label_columns`] has them.
    #[doc(hidden)]
    pub fn label_columns(&self) -> &[usize] {
        &self.label_columns
    }

    /// Their kind.
    pub fn kind(&self) -> Kind {
        self.observations.kind()
    }

    /// The graph; `None` for species counts.
    pub fn graph(&self) -> Option<&Graph> {
        self.observations.graph()
    }

    /// The number of species that have each frequency; `None` for a network.
    pub fn spectrum(&self) -> Option<&Spectrum> {
        self.observations.sample_of_species().map(|sample| sample.spectrum)
    }

    /// Its nodes' labels, with their sides if they have any. Species counts have none.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// Where they came from, with the reader's warnings.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The training and test sides that `graphex split` and [`compare`](crate::compare) make with
    /// this seed. Each node goes to the first with probability `p`.
    ///
    /// # Errors
    /// `p` is not a probability, or the data are no network.
    pub fn split(&self, p: f64, seed: u64) -> Result<[Self; 2]> {
        let graph = self.graph().ok_or_else(cannot_be_split)?;
        let split = graph.split(p, &mut Stream::Split.generator(seed))?;
        let side = |name, Subgraph { graph, original, .. }| {
            let labels = self.labels.select(&original).map_err(Error::in_data("the split"))?;
            let observations = self.observations.part(graph, &labels)?;
            let (source, doubts) = (self.source.side(name, p), self.doubts.clone());
            Ok::<_, Error>(Self { observations, labels, source, doubts, label_columns: Vec::new() })
        };
        Ok([side("training", split.train)?, side("test", split.test)?])
    }

    /// The flexible model's ladder for each side: the one that suits the data, or one in its unit with
    /// the rungs that were `typed`.
    pub(crate) fn ladders(&self, typed: Option<&str>) -> Result<Vec<StoredLadder>> {
        let degrees = self.observations.degrees();
        if degrees.iter().any(|side| side.edges() == 0) {
            return Err(graphex_mcmc::Error::EmptyGraph.into());
        }
        let ladder = |side| {
            let default =
                self.observations.ladder(&degrees, side).map_err(graphex_mcmc::Error::from)?;
            StoredLadder::new(&default, typed)
        };
        (0..degrees.len()).map(ladder).collect()
    }
}
