//! The observer that takes draws to disk as they come.

use super::{progress, signals::Interrupt};
use crate::{
    error::{Error, Result},
    folder::{ChainWriter, Claim, Manifest, node_summary},
};
use graphex_mcmc::{Chain, Draw, Observer};
use indicatif::ProgressBar;
use std::{
    ops::ControlFlow,
    sync::{Mutex, OnceLock, PoisonError},
};

pub(super) struct Recording<'a> {
    claim: &'a Claim<'a>,
    manifest: &'a Manifest,
    estimated: Vec<&'static str>,
    node_table: Mutex<Vec<u8>>,
    /// Made at the first step, so that a fit which cannot start leaves the folder as it was.
    writers: OnceLock<Option<Vec<ChainWriter>>>,
    failure: OnceLock<Error>,
    interrupt: &'a Interrupt,
    bar: ProgressBar,
}

impl<'a> Recording<'a> {
    pub(super) fn new(
        claim: &'a Claim<'a>,
        manifest: &'a Manifest,
        estimated: Vec<&'static str>,
        node_table: Vec<u8>,
        interrupt: &'a Interrupt,
    ) -> Self {
        let settings = &manifest.settings;
        let steps = claim.chains.len() as u64 * (settings.warmup + settings.draws) as u64;
        Self {
            claim,
            manifest,
            estimated,
            node_table: Mutex::new(node_table),
            writers: OnceLock::new(),
            failure: OnceLock::new(),
            interrupt,
            bar: progress::bar(format!("fitting {}", settings.model), steps),
        }
    }

    /// The first error in writing, if there was one.
    pub(super) fn finish(self) -> Result {
        self.failure.into_inner().map_or(Ok(()), Err)
    }

    fn writer(&self, chain: usize) -> Option<&ChainWriter> {
        let writers = self.writers.get_or_init(|| {
            let mut table = self.node_table.lock().unwrap_or_else(PoisonError::into_inner);
            let taken =
                self.claim.take(self.manifest, &std::mem::take(&mut *table), &self.estimated);
            taken.map_err(|error| self.failure.set(error)).ok()
        });
        writers.as_ref()?.get(chain - self.claim.chains.start)
    }

    fn attempt(&self, chain: usize, write: impl FnOnce(&ChainWriter) -> Result) -> ControlFlow<()> {
        if let Some(Err(error)) = self.writer(chain).map(write) {
            self.failure.get_or_init(|| error);
        }
        if self.failure.get().is_some() || self.interrupt.is_requested() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

impl Observer for Recording<'_> {
    fn on_progress(&self, chain: usize, _done: usize, _total: usize) -> ControlFlow<()> {
        self.bar.inc(1);
        self.attempt(chain, |_| Ok(()))
    }

    fn on_draw(&self, chain: usize, draw: &Draw) -> ControlFlow<()> {
        self.attempt(chain, |writer| writer.append(draw))
    }

    fn on_chain(&self, chain: &Chain) -> ControlFlow<()> {
        self.attempt(chain.id, |writer| {
            writer.sync()?;
            chain.weights.iter().try_for_each(|summary| {
                node_summary::write(self.claim.folder, &self.manifest.fit_id, chain.id, summary)
            })
        })
    }
}
