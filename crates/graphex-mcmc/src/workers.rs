//! Threads and random streams. A stream belongs to a chain or to a block of work, never to a
//! thread, so that a seed gives the same draws on any number of threads.

use crate::{Error, error::within};
use rand::{Rng, SeedableRng};
use std::sync::{Mutex, PoisonError};

/// The random generator of every sampler.
pub type Generator = rand_xoshiro::Xoshiro256PlusPlus;

/// Nodes are handed out in blocks of this many.
pub(crate) const NODE_BLOCK: usize = 8192;

/// The streams of the blocks of one step.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Streams(u64);

impl Streams {
    pub(crate) fn new(rng: &mut Generator) -> Self {
        Self(rng.next_u64())
    }

    pub(crate) fn block(self, index: usize) -> Generator {
        Generator::seed_from_u64(self.0.wrapping_add(index as u64))
    }
}

/// The number of threads asked for, or one per core.
pub(crate) fn thread_count(threads: Option<usize>) -> Result<usize, Error> {
    within(
        "threads",
        threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from)),
        1,
        4096,
    )
}

/// The results of `work` on `0..count`, in order, from this many threads or one per core.
///
/// # Errors
/// The threads are out of range or cannot be started, or `work` fails.
pub fn map_on_threads<T: Send>(
    threads: Option<usize>,
    count: usize,
    work: impl Fn(usize) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    Workers::new(thread_count(threads)?.min(count))?.map(count, work)
}

/// A team of threads that share out a list of tasks. A team of one is the calling thread.
#[derive(Debug)]
pub(crate) struct Workers {
    pool: Option<rayon::ThreadPool>,
}

impl Workers {
    pub(crate) fn new(threads: usize) -> Result<Self, Error> {
        let pool =
            (threads > 1).then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build());
        Ok(Self {
            pool: pool.transpose().map_err(|error| Error::Threads { reason: error.to_string() })?,
        })
    }

    pub(crate) fn count(&self) -> usize {
        self.pool.as_ref().map_or(1, rayon::ThreadPool::current_num_threads)
    }

    /// Runs a job on the team, which makes the calls of [`for_each`](Self::for_each) inside it cheap.
    pub(crate) fn enter<T: Send>(&self, job: impl FnOnce() -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(job),
            None => job(),
        }
    }

    /// Does each task once, starting them in order, and starts no more after an error. It does not
    /// allocate.
    pub(crate) fn for_each<T>(
        &self,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let threads = self.count().min(tasks.size_hint().1.unwrap_or(usize::MAX));
        let queue = Mutex::new(Some(tasks));
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let drain = || {
            std::iter::from_fn(|| lock().as_mut()?.next())
                .try_for_each(&work)
                .inspect_err(|_| *lock() = None)
        };
        self.enter(|| fan_out(threads, &drain))
    }

    /// Runs two jobs, at the same time if the team has the threads.
    pub(crate) fn both(
        &self,
        first: impl FnOnce() -> Result<(), Error> + Send,
        second: impl FnOnce() -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        let (first, second) = match &self.pool {
            Some(pool) => pool.join(first, second),
            None => (first(), second()),
        };
        first.and(second)
    }

    /// The results of `work` on `0..count`, in order.
    pub(crate) fn map<T: Send>(
        &self,
        count: usize,
        work: impl Fn(usize) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let mut results: Vec<_> = (0..count).map(|_| None).collect();
        self.for_each(results.iter_mut().enumerate(), |(index, slot)| {
            work(index).map(|result| *slot = Some(result))
        })?;
        Ok(results.into_iter().flatten().collect())
    }
}

fn fan_out(threads: usize, job: &(impl Fn() -> Result<(), Error> + Sync)) -> Result<(), Error> {
    if threads <= 1 {
        return job();
    }
    let (first, second) =
        rayon::join(|| fan_out(threads / 2, job), || fan_out(threads - threads / 2, job));
    first.and(second)
}
