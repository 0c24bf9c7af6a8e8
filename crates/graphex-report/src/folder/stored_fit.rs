//! All that a folder stores of a fit, held in memory.

use super::{
    chain_csv,
    claim::StagedFit,
    files::Folder,
    kept_data::{self, DataFiles},
    manifest::Manifest,
    names::draws_name,
    node_summary,
};
use crate::{
    checksum,
    data::KeptData,
    error::Result,
    kind::{DataKind, Fitted, KindInfo},
    model::{ModelSpec, NamedModel},
    number::{exp_text, ln_of_text},
};
use graphex::Node;
use graphex_mcmc::{Chain, Degrees, Posterior, Warning};

pub(crate) struct StoredFit {
    pub manifest: Manifest,
    pub spec: ModelSpec,
    pub data: KeptData,
    /// The chains' numbers in order, those with no draws included.
    pub ids: Vec<usize>,
    pub posterior: Posterior,
    /// Whether the draws were read from text, which rounds the traced weights.
    pub was_read: bool,
}

impl StoredFit {
    pub(crate) fn open(folder: &Folder, models: &[NamedModel]) -> Result<Self> {
        Self::read(folder, Manifest::read(folder)?, models, |manifest, spec| {
            read_chains(folder, manifest, spec)
        })
    }

    /// The fit in `folder`, with the chains that `chains` reads, in order of number.
    pub(super) fn read(
        folder: &Folder,
        manifest: Manifest,
        models: &[NamedModel],
        chains: impl FnOnce(&Manifest, &ModelSpec) -> Result<Vec<Chain>>,
    ) -> Result<Self> {
        let spec = manifest.model(models).map_err(|reason| folder.path().unusable(reason))?;
        let data = kept_data::read(folder, &manifest)?;
        let chains = chains(&manifest, &spec)?;
        let mut summaries = chains.iter().filter_map(|chain| chain.weights.as_ref());
        if !summaries.all(|summary| data.nodes.matches(summary)) {
            return Err(folder
                .path()
                .unusable("the weights are of other nodes than fit-nodes.csv"));
        }
        let ids = chains.iter().map(|chain| chain.id).collect();
        let traced = manifest.traced.iter().copied().map(Node::new).collect();
        let posterior = Posterior::from_chains(&spec.parameters, traced, chains)?;
        Ok(Self { manifest, spec, data, ids, posterior, was_read: true })
    }

    pub(crate) fn kind(&self) -> &dyn DataKind {
        self.manifest.input.shape.as_kind()
    }

    pub(crate) fn info(&self) -> &'static KindInfo {
        self.manifest.input.shape.info()
    }

    pub(crate) fn fitted(&self) -> Fitted<'_> {
        Fitted { spec: &self.spec, data: &self.data, posterior: &self.posterior }
    }

    /// The distributions of degrees or frequencies that were fitted. Those of the sides come first.
    pub(crate) fn observed(&self) -> Vec<Degrees> {
        self.kind().observed(self.fitted())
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
        let as_stored = (!self.was_read).then(|| {
            let chains = self.posterior.chains().iter().map(rounded).collect();
            Posterior::from_chains(&self.spec.parameters, self.posterior.traced().into(), chains)
        });
        let as_stored = as_stored.and_then(Result::ok);
        as_stored.as_ref().unwrap_or(&self.posterior).warnings()
    }

    pub(crate) fn stage(&self, folder: &Folder) -> Result<StagedFit> {
        let mut files = Vec::new();
        for &id in &self.ids {
            let draws = self.chain(id).map_or(&[][..], |chain| &chain.draws);
            files.push(chain_csv::stage(folder, &self.manifest, &self.spec, id, draws)?);
            if let Some(summary) = self.chain(id).and_then(|chain| chain.weights.as_ref()) {
                files.push(node_summary::stage(folder, &self.manifest.fit_id, id, summary)?);
            }
        }
        let data = DataFiles::new(
            &self.manifest.input.shape,
            self.data.nodes.encode(),
            self.data.file.clone(),
        );
        StagedFit::new(folder, &self.manifest, &data, files)
    }
}

pub(super) fn read_chains(
    folder: &Folder,
    manifest: &Manifest,
    spec: &ModelSpec,
) -> Result<Vec<Chain>> {
    let read = |id| {
        let mut chain = Chain::default();
        chain.id = id;
        chain.draws = chain_csv::read(&folder.file(&draws_name(id)), manifest, spec, id)?;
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
