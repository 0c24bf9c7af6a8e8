//! The sampler's observer, which passes on progress and takes draws to disk as they come.

use super::{
    chain_csv,
    claim::{Claim, StagedFit},
    kept_data::DataFiles,
    manifest::Manifest,
    names::draws_name,
    node_summary, staging,
};
use crate::{
    error::{Error, Result},
    model::ModelSpec,
    observer::Observer,
};
use graphex_mcmc::{Chain, Draw};
use indexmap::IndexMap;
use std::{
    fs::File,
    io::{self, Write},
    ops::ControlFlow,
    sync::{Mutex, MutexGuard, OnceLock, PoisonError},
};

/// However many chains run, no more files than this are open.
const MAX_OPEN: usize = 16;

/// Where a fit streams to.
#[derive(Clone, Copy)]
pub(crate) struct Destination<'a> {
    pub claim: &'a Claim,
    /// Called once the chains have started and their files are staged, before the claim is taken.
    pub prepare: &'a (dyn Fn() -> Result + Sync),
}

pub(crate) struct ChainWriter<'a> {
    destination: Option<Destination<'a>>,
    manifest: &'a Manifest,
    spec: &'a ModelSpec,
    /// Held only until they are written.
    data: Mutex<DataFiles>,
    /// Set at the first step, so that a fit which cannot start leaves the folder as it was.
    started: OnceLock<bool>,
    open: Mutex<IndexMap<usize, File>>,
    failure: OnceLock<Error>,
    observer: &'a dyn Observer,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> ChainWriter<'a> {
    pub(crate) fn new(
        destination: Option<Destination<'a>>,
        manifest: &'a Manifest,
        spec: &'a ModelSpec,
        data: DataFiles,
        observer: &'a dyn Observer,
    ) -> Self {
        Self {
            destination,
            manifest,
            spec,
            data: Mutex::new(destination.map(|_| data).unwrap_or_default()),
            started: OnceLock::new(),
            open: Mutex::default(),
            failure: OnceLock::new(),
            observer,
        }
    }

    /// The first error in writing, if there was one.
    pub(crate) fn finish(self) -> Result {
        self.failure.into_inner().map_or(Ok(()), Err)
    }

    /// Starts a file for each chain, so that one which never runs is seen to be missing.
    fn start(&self, Destination { claim, prepare }: Destination<'_>) -> Result {
        let (folder, data) = (&claim.folder, std::mem::take(&mut *lock(&self.data)));
        let empty = |&chain| chain_csv::stage(folder, self.manifest, self.spec, chain, &[]);
        let chains = claim.chains.iter().map(empty).collect::<Result<_>>()?;
        let staged = StagedFit::new(folder, self.manifest, &data, chains)?;
        prepare()?;
        claim.take(self.manifest, staged)
    }

    fn with_file(
        &self,
        claim: &Claim,
        chain: usize,
        act: impl FnOnce(&File) -> io::Result<()>,
    ) -> Result {
        let (path, mut open) = (claim.folder.file(&draws_name(chain)), lock(&self.open));
        let file = open
            .shift_remove(&chain)
            .map_or_else(|| File::options().append(true).open(path.absolute()), Ok);
        let file = file.and_then(|file| act(&file).map(|()| file));
        open.insert(chain, file.map_err(path.cannot("write"))?);
        if open.len() >= MAX_OPEN {
            open.shift_remove_index(0);
        }
        Ok(())
    }

    fn attempt(&self, write: impl FnOnce(&Claim) -> Result) -> ControlFlow<()> {
        let succeeds = |result: Result| result.map_err(|error| self.failure.set(error)).is_ok();
        if let Some(destination) = self.destination
            && *self.started.get_or_init(|| succeeds(self.start(destination)))
        {
            succeeds(write(destination.claim));
        }
        if self.failure.get().is_some() || self.observer.is_cancelled() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

impl graphex_mcmc::Observer for ChainWriter<'_> {
    fn on_progress(&self, _chain: usize, _done: usize, _total: usize) -> ControlFlow<()> {
        self.observer.on_step();
        self.attempt(|_| Ok(()))
    }

    /// A row goes to the system in one write, so a killed process leaves at most one torn line.
    fn on_draw(&self, chain: usize, draw: &Draw) -> ControlFlow<()> {
        self.attempt(|claim| {
            let row = chain_csv::row(draw);
            self.with_file(claim, chain, |mut file| file.write_all(row.as_bytes()))
        })
    }

    fn on_chain(&self, chain: &Chain) -> ControlFlow<()> {
        self.attempt(|claim| {
            self.with_file(claim, chain.id, staging::sync)?;
            // The lock is held on, so that chains which end together do not all open a file.
            let mut open = lock(&self.open);
            open.shift_remove(&chain.id);
            chain.weights.iter().try_for_each(|summary| {
                node_summary::stage(&claim.folder, &self.manifest.fit_id, chain.id, summary)?
                    .replace()
            })
        })
    }
}
