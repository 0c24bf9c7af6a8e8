//! A forecast's progress, its cancelling, and the data that it refuses.

use graphex_mcmc::Spectrum;
use graphex_report::{Data, Error, ForecastOptions, Observer, Stage, forecast};
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

/// Cancels once so many steps are left, or at the summary.
struct Countdown {
    left: AtomicU64,
    cancels_at: u64,
}

impl Observer for Countdown {
    fn on_stage(&self, stage: Stage<'_>) {
        if let Stage::Sampling { steps, .. } = stage {
            self.left.store(steps, SeqCst);
        }
    }

    fn on_step(&self) {
        self.left.fetch_sub(1, SeqCst);
    }

    fn is_cancelled(&self) -> bool {
        self.left.load(SeqCst) <= self.cancels_at
    }
}

#[test]
fn a_cancelled_forecast_stops_at_once_and_writes_nothing() {
    let data = Data::species("s", Spectrum::new([(1, 5), (2, 2)]).unwrap());
    let (folder, mut options) = (tempfile::tempdir().unwrap(), ForecastOptions::new(1));
    (options.output, options.draws, options.threads) =
        (Some(folder.path().join("out")), 100, Some(1));
    for cancels_at in [20, 3, 0] {
        let observer = Countdown { left: AtomicU64::new(0), cancels_at };
        assert!(matches!(forecast(&data, &options, &observer), Err(Error::Cancelled)));
        assert!(observer.left.into_inner() + 1 >= cancels_at);
        assert!(!folder.path().join("out").exists());
    }
    assert!(forecast(crate::data(), &options, &()).unwrap_err().is_usage());
}

#[test]
fn the_json_of_a_forecast_is_its_summary_file() {
    let data = Data::species("s", Spectrum::new([(1, 5), (2, 2)]).unwrap());
    let (folder, mut options) = (tempfile::tempdir().unwrap(), ForecastOptions::new(1));
    (options.output, options.draws) = (Some(folder.path().into()), 100);
    let json = forecast(&data, &options, &()).unwrap().summary().to_json();
    assert_eq!(json, std::fs::read_to_string(folder.path().join("summary.json")).unwrap());
}
