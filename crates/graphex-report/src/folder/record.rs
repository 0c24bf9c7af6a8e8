//! All that a folder stores of a fit, held in memory.

use super::{
    chain_csv::{self, Columns},
    claim::StagedFit,
    files::Folder,
    manifest::Manifest,
    names::draws_name,
    node_summary,
    node_table::NodeTable,
};
use crate::{
    checksum,
    error::Result,
    kind::Kind,
    model::{
        NamedModel,
        engine::{Engine, KindModel},
        outline::{Names, Outline},
    },
    number::{exp_text, ln_of_text},
};
use graphex::Node;
use graphex_mcmc::{Chain, Degrees, Posterior, Warning};

pub(crate) struct Record {
    pub manifest: Manifest,
    pub outline: Outline,
    /// `None` for a family that is neither built in nor given.
    pub engine: Option<Engine>,
    pub columns: Columns,
    /// Empty for data that have no nodes.
    pub nodes: NodeTable,
    /// The chains' numbers in order, those with no draws included.
    pub ids: Vec<usize>,
    pub posterior: Posterior,
    /// Whether the draws were read from text, which rounds the traced weights.
    pub was_read: bool,
}

impl Record {
    pub(crate) fn open(folder: &Folder, models: &[NamedModel]) -> Result<Self> {
        let manifest = Manifest::read(folder)?;
        Self::read(folder, manifest, models, |manifest, columns| {
            read_chains(folder, manifest, columns)
        })
    }

    /// The fit in `folder`, with the chains that `chains` reads, in order of number.
    pub(super) fn read(
        folder: &Folder,
        manifest: Manifest,
        models: &[NamedModel],
        chains: impl FnOnce(&Manifest, &Columns) -> Result<Vec<Chain>>,
    ) -> Result<Self> {
        let unusable = |reason: String| folder.path().unusable(reason);
        let (outline, engine) = manifest.model(models).map_err(unusable)?;
        let families = outline
            .sides
            .iter()
            .map(Names::family)
            .collect::<Result<Vec<_>, _>>()
            .map_err(unusable)?;
        let (kind, settings) = (manifest.input.shape.kind(), &manifest.settings);
        let model = KindModel::new(kind, settings.loops.into(), |side| families[side].clone());
        let model =
            model.with_priors(&settings.priors).map_err(|error| unusable(error.to_string()))?;
        let (nodes, columns) = (NodeTable::read(folder, &manifest)?, Columns::of(&model));
        let chains = chains(&manifest, &columns)?;
        if !chains
            .iter()
            .filter_map(|chain| chain.weights.as_ref())
            .all(|summary| nodes.matches(summary))
        {
            return Err(unusable("the weights are of other nodes than fit-nodes.csv".into()));
        }
        let ids = chains.iter().map(|chain| chain.id).collect();
        let posterior =
            model.join(manifest.traced.iter().copied().map(Node::new).collect(), chains)?;
        Ok(Self { manifest, outline, engine, columns, nodes, ids, posterior, was_read: true })
    }

    pub(crate) fn kind(&self) -> Kind {
        self.manifest.input.shape.kind()
    }

    /// The fitted distribution of degrees or frequencies on each side.
    pub(crate) fn degrees(&self) -> Vec<Degrees> {
        match self.manifest.spectrum() {
            Some(spectrum) => vec![Degrees::from(&spectrum)],
            None => self.kind().sides().iter().map(|&side| self.nodes.degrees(side)).collect(),
        }
    }

    /// The chain of this number, unless it has no draws.
    pub(crate) fn chain(&self, id: usize) -> Option<&Chain> {
        let chains = self.posterior.chains();
        chains.binary_search_by_key(&id, |chain| chain.id).ok().map(|k| &chains[k])
    }

    /// A checksum that tells this fit from any other, and from itself with more or fewer draws.
    pub(crate) fn fingerprint(&self) -> String {
        let chain = |&id: &usize| {
            let densities =
                |chain: &Chain| chain.draws.iter().map(|draw| draw.ln_density).collect();
            let densities: Option<Vec<f64>> = self.chain(id).map(densities);
            (id, densities, self.chain(id).is_some_and(|chain| chain.weights.is_some()))
        };
        let chains: Vec<_> = self.ids.iter().map(chain).collect();
        checksum::of_bytes(serde_json::json!([self.manifest, chains]).to_string().as_bytes())
    }

    /// A traced ln w as the chain files hold it. What is derived from this is the same when made again.
    pub(super) fn as_stored(&self, ln: f64) -> f64 {
        if self.was_read { ln } else { ln_of_text(&exp_text(ln, None)).unwrap_or(ln) }
    }

    /// The warnings of the draws as stored: R-hat ranks distances from the median, and the last bit
    /// decides between the two that tie.
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        let rounded = |chain: &Chain| {
            let mut copy = Chain::default();
            (copy.id, copy.draws) = (chain.id, chain.draws.clone());
            copy.draws
                .iter_mut()
                .flat_map(|draw| &mut draw.ln_weights)
                .for_each(|ln| *ln = self.as_stored(*ln));
            copy
        };
        let stored = self.engine.as_ref().filter(|_| !self.was_read).and_then(|engine| {
            let chains = self.posterior.chains().iter().map(rounded).collect();
            engine.model.join(self.posterior.traced().into(), chains).ok()
        });
        stored.as_ref().unwrap_or(&self.posterior).warnings()
    }

    pub(crate) fn stage(&self, folder: &Folder) -> Result<StagedFit> {
        let mut files = Vec::new();
        for &id in &self.ids {
            let draws = self.chain(id).map_or(&[][..], |chain| &chain.draws);
            files.push(chain_csv::stage(folder, &self.manifest, &self.columns, id, draws)?);
            if let Some(summary) = self.chain(id).and_then(|chain| chain.weights.as_ref()) {
                files.push(node_summary::stage(folder, &self.manifest.fit_id, id, summary)?);
            }
        }
        let table = self.manifest.input.shape.nodes_checksum().map(|_| self.nodes.encode());
        StagedFit::new(folder, &self.manifest, table.as_deref(), files)
    }
}

pub(super) fn read_chains(
    folder: &Folder,
    manifest: &Manifest,
    columns: &Columns,
) -> Result<Vec<Chain>> {
    let read = |id| {
        let mut chain = Chain::default();
        chain.id = id;
        chain.draws = chain_csv::read(&folder.file(&draws_name(id)), manifest, columns, id)?;
        // A summary of other draws than those on disk would not agree with the rest of the report.
        let summary = node_summary::read(folder, &manifest.fit_id, id)?;
        chain.weights = summary.filter(|summary| summary.draws == chain.draws.len());
        Ok(chain)
    };
    let ids = folder.chains()?;
    if ids.is_empty() {
        return Err(folder.path().unusable("it has no chain files"));
    }
    ids.into_iter().map(read).collect()
}
