//! The crate as a program with a family of its own, or another front end, uses it.

mod forecasts;
mod predictions;

use crm_core::{Domain, GeneralizedGamma, Parameter, family, prelude::*};
use graphex_mcmc::Spectrum;
use graphex_report::{
    Data, Design, Error, Fit, Kind, NamedModel, Observer, Options, Outcome, ReportOptions,
    SamplerName, Stage, Summary, WarningKind, compare, fit, open, report,
};
use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
    sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst},
};

fn with_names(model: &str, tau: &'static str) -> Result<NamedModel, Error> {
    let parameters = [Parameter::new(tau, Domain::Positive), Parameter::new("eta", Domain::Rate)];
    NamedModel::new(model, family(parameters, |[tau, eta]| GeneralizedGamma::new(0.5, tau, eta)))
}

fn own() -> NamedModel {
    with_names("own", "tau").unwrap().titled("<my> model")
}

fn data() -> Data {
    let crm = GeneralizedGamma::new(0.5, 1.0, 30.0).unwrap();
    let graph = graphex::simulate(&crm, &mut StdRng::seed_from_u64(1)).unwrap().graph;
    Data::new("g", graph).unwrap()
}

fn short(output: Option<PathBuf>) -> Options {
    let mut options = Options::new(3);
    (options.chains, options.warmup, options.draws, options.thin) = (2, 20, 30, Some(1));
    (options.predictive.graphs, options.output) = (Some(10), output);
    options
}

fn given() -> ReportOptions {
    let mut options = ReportOptions::default();
    options.models.push(own());
    options
}

/// Every file under a folder, by its path there.
fn files(root: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut all = BTreeMap::new();
    for entry in fs::read_dir(root).unwrap().map(Result::unwrap) {
        let (path, name) = (entry.path(), PathBuf::from(entry.file_name()));
        if path.is_dir() {
            all.extend(files(&path).into_iter().map(|(inner, bytes)| (name.join(inner), bytes)));
        } else {
            all.insert(name, fs::read(path).unwrap());
        }
    }
    all
}

fn as_fit(outcome: Result<Outcome, Error>) -> Fit {
    let Outcome::Fit(fit) = outcome.unwrap() else { panic!("it is not a fit") };
    *fit
}

fn lacks_family(summary: &Summary) -> bool {
    summary.warnings.iter().any(|warning| warning.kind == WarningKind::NoFamily)
}

#[test]
fn a_fit_in_memory_saves_as_the_folder_that_it_would_have_streamed_to() {
    for model in [own(), "mgg".parse().unwrap()] {
        let root = tempfile::tempdir().unwrap();
        let [streamed, saved] = ["streamed", "saved"].map(|name| root.path().join(name));
        fit(data(), &model, &short(Some(streamed.clone())), &()).unwrap();
        let held = fit(data(), &model, &short(None), &()).unwrap();
        held.save(&saved, false).unwrap();
        let expected = files(&streamed);
        assert!(expected.len() == 10 && files(&saved) == expected);
        assert!(matches!(held.save(&saved, false), Err(Error::Exists { .. })));
        assert_eq!(held.summary().to_json().as_bytes(), expected[Path::new("summary.json")]);
        assert_eq!(as_fit(report(&[&saved], None, &given(), &())).summary(), held.summary());
        assert!(files(&saved) == expected);
    }
}

#[test]
fn a_fit_gives_its_nodes_its_figures_and_its_summary() {
    let data = data();
    let fit = fit(&data, &own(), &short(None), &()).unwrap();
    let degrees = data.graph().unwrap().degrees();
    assert_eq!(fit.nodes().len(), degrees.iter().filter(|&&degree| degree > 0).count());
    for (row, weight) in fit.nodes().zip(fit.posterior().weights().unwrap()) {
        assert_eq!(
            (row.label, row.degree),
            (&*row.node.index().to_string(), degrees[row.node.index()])
        );
        assert_eq!((row.node, row.weight), (weight.node, Some(weight)));
        assert_eq!(
            row.trace.map(|k| fit.posterior().traced()[k - 1]).unwrap_or(row.node),
            row.node
        );
    }
    let page = fit.report();
    assert!(fit.figures().iter().all(|figure| page.contains(&figure.svg)));
    assert!(fit.figure("own-trace-tau").unwrap().contains("Trace of τ"));
    assert!(fit.figure("absent").unwrap_err().to_string().contains("degrees, "));
    for html in [page, fit.summary().to_html()] {
        assert!(html.contains("&#60;my&#62; model fit of g") && !html.contains("<my>"));
    }
    assert!(fit.summary().to_string().starts_with("<my> model fit of g"));
}

#[test]
fn folders_of_an_unknown_family_merge_and_lose_no_check() {
    let root = tempfile::tempdir().unwrap();
    let [whole, first, second, merged] =
        ["whole", "1", "2", "merged"].map(|name| root.path().join(name));
    let expected = fit(data(), &own(), &short(Some(whole.clone())), &()).unwrap();
    for (chain, folder) in [(1, &first), (2, &second)] {
        let mut options = short(Some(folder.clone()));
        (options.chains, options.first_chain) = (1, Some(chain));
        fit(data(), &own(), &options, &()).unwrap();
    }
    let (jobs, unknown) = ([first, second], ReportOptions::default());
    let without = as_fit(report(&jobs, Some(&merged), &unknown, &()));
    assert_eq!(without.summary().parameters, expected.summary().parameters);
    // The first job's own check is of half the draws, so it must not pass for that of all.
    assert!(lacks_family(without.summary()) && without.summary().predictive.is_none());
    assert!(without.report().contains("Node weights"));
    report(&[&merged], None, &given(), &()).unwrap();
    assert!(files(&merged) == files(&whole));

    let again = as_fit(report(&[&whole], None, &unknown, &()));
    assert!(lacks_family(again.summary()) && again.summary().predictive.is_some());
    assert_eq!(again.figures(), expected.figures());

    let mut other = ReportOptions::default();
    other.models.push(with_names("own", "tilt").unwrap());
    assert!(open(&[&whole], &other, &()).unwrap_err().to_string().contains("other parameters"));
}

#[test]
fn a_comparison_in_memory_saves_as_the_folder_that_it_would_have_streamed_to() {
    let root = tempfile::tempdir().unwrap();
    let [streamed, saved] = ["streamed", "saved"].map(|name| root.path().join(name));
    let mut design = Design::new(0.6);
    (design.models[0], design.splits) = (own(), 2);
    let from_folder = compare(data(), &design, &short(Some(streamed.clone())), &()).unwrap();
    let held = compare(data(), &design, &short(None), &()).unwrap();
    held.save(&saved, false).unwrap();
    let expected = files(&streamed);
    assert!(
        expected.contains_key(Path::new("split-2/own/chain-2.weights"))
            && files(&saved) == expected
    );
    let alone = root.path().join("alone");
    held.fit("own").unwrap().save(&alone, false).unwrap();
    assert!(files(&alone) == files(&streamed.join("own")));
    from_folder.save(&streamed, true).unwrap();
    assert!(files(&streamed).keys().eq(expected.keys()));

    let mut next = short(None);
    (next.seed, design.splits) = (next.seed + 1, 1);
    let second = compare(data(), &design, &next, &()).unwrap();
    assert_eq!(held.summary().later_splits, [second.summary().first.clone()]);

    let Outcome::Comparison(opened) = open(&[&saved], &ReportOptions::default(), &()).unwrap()
    else {
        panic!("it is not a comparison")
    };
    assert!(lacks_family(opened.fit("own").unwrap().summary()));
    assert_eq!(opened.figure("degrees").unwrap(), held.figure("degrees").unwrap());
}

#[test]
fn a_comparison_whose_later_splits_are_gone_or_changed_is_not_saved_and_replaces_nothing() {
    let root = tempfile::tempdir().unwrap();
    let [folder, moved, copy] = ["folder", "moved", "copy"].map(|name| root.path().join(name));
    let (mut design, mut options) = (Design::new(0.6), short(Some(folder.clone())));
    (design.models, design.splits, options.force) = (vec![own()], 2, true);
    let comparison = compare(data(), &design, &options, &()).unwrap();
    comparison.save(&copy, false).unwrap();
    let before = files(&copy);
    let refusal = || {
        let error = comparison.save(&copy, true).unwrap_err();
        assert!(matches!(error, Error::Stored { .. }) && files(&copy) == before);
        error.to_string()
    };

    fs::rename(&folder, &moved).unwrap();
    assert!(refusal().contains("no longer holds a fit"));
    fs::rename(&moved, &folder).unwrap();
    fs::remove_file(folder.join("split-2/own/chain-2.weights")).unwrap();
    assert!(refusal().contains("has changed"));
    // The same data, seed and settings, with one chain fewer.
    options.chains = 1;
    compare(data(), &design, &options, &()).unwrap();
    assert!(refusal().contains("has changed"));
}

/// Cancels after so many steps, of all stages together.
struct Countdown {
    after: u64,
    planned: AtomicU64,
    taken: AtomicU64,
}

impl Countdown {
    fn new(after: u64) -> Self {
        Self { after, planned: 0.into(), taken: 0.into() }
    }
}

impl Observer for Countdown {
    fn on_stage(&self, stage: Stage<'_>) {
        if let Stage::Sampling { steps, .. } | Stage::Predicting { steps, .. } = stage {
            self.planned.fetch_add(steps, SeqCst);
        }
    }

    fn on_step(&self) {
        self.taken.fetch_add(1, SeqCst);
    }

    fn is_cancelled(&self) -> bool {
        self.taken.load(SeqCst) >= self.after
    }
}

#[test]
fn a_cancelled_call_returns_the_draws_so_far() {
    let mut options = short(None);
    options.threads = Some(1);
    for (after, draws, taken) in [(25, 5, 25), (103, 60, 103), (u64::MAX, 60, 110)] {
        let observer = Countdown::new(after);
        let fit = fit(data(), &own(), &options, &observer).unwrap();
        assert_eq!((fit.posterior().draws().count(), observer.taken.into_inner()), (draws, taken));
        assert_eq!(observer.planned.into_inner(), if draws < 60 { 100 } else { 110 });
        assert_eq!(
            (fit.summary().complete, fit.summary().predictive.is_some()),
            (draws == 60, taken == 110)
        );
    }
    let comparison = compare(data(), &Design::new(0.6), &options, &Countdown::new(25)).unwrap();
    assert_eq!(comparison.fit("mgg").unwrap().posterior().draws().count(), 5);
    assert!(comparison.summary().first.failures.contains_key("ggp"));
}

#[test]
fn cancelling_ends_the_prediction_of_new_species() {
    static SUMMARISING: AtomicBool = AtomicBool::new(false);
    static BUILT: AtomicU64 = AtomicU64::new(0);
    /// The intensity builds a CRM for each of the 60 draws, and then each of 1,000 futures builds one.
    struct AmongFutures;
    impl Observer for AmongFutures {
        fn on_stage(&self, stage: Stage<'_>) {
            SUMMARISING.fetch_or(stage == Stage::Summarising, SeqCst);
        }

        fn is_cancelled(&self) -> bool {
            BUILT.load(SeqCst) >= 300
        }
    }
    let counting = family([Parameter::new("eta", Domain::Rate)], |[eta]| {
        BUILT.fetch_add(SUMMARISING.load(SeqCst).into(), SeqCst);
        GeneralizedGamma::new(0.5, 1.0, eta)
    });
    let data = Data::species("s", Spectrum::new([(1, 30), (2, 12), (9, 2)]).unwrap());
    let mut options = short(None);
    options.threads = Some(1);
    let fit = fit(data, &NamedModel::new("own", counting).unwrap(), &options, &AmongFutures);
    let summary = fit.unwrap().summary().clone();
    assert_eq!(BUILT.load(SeqCst), 300);
    assert!(summary.complete && summary.new_species.is_empty() && summary.predictive.is_none());
    assert!(summary.warnings.iter().all(|warning| warning.kind != WarningKind::Predictive));
}

#[test]
fn bad_names_and_options_are_refused_as_usage() {
    let refusal =
        |result: Result<(), Error>| result.err().filter(Error::is_usage).unwrap().to_string();
    for (model, parameter) in [
        ("mgg", "tau"),
        ("../up", "tau"),
        ("", "tau"),
        ("own", "a,b"),
        ("own", "w_star"),
        ("own", "eta"),
    ] {
        assert!(refusal(with_names(model, parameter).map(drop)).contains(if model == "own" {
            parameter
        } else {
            model
        }));
    }
    let with = |change: fn(&mut Options)| {
        let mut options = short(None);
        change(&mut options);
        refusal(fit(data(), &own(), &options, &()).map(drop))
    };
    assert!(with(|options| options.chains = usize::MAX).contains("chains"));
    assert!(with(|options| options.draws = 0).contains("draws = 0"));
    assert!(with(|options| options.threads = Some(0)).contains("threads = 0"));
    assert!(with(|options| options.sampler = SamplerName::Hmc).contains("does not apply"));
    assert!(
        with(|options| options.priors.push(("tau".into(), "flat-ish".into()))).contains("flat-ish")
    );
    assert!(refusal(Design::new(f64::NAN).check(&short(None), Kind::Network)).contains("NaN"));
    assert!(refusal("nuts".parse::<SamplerName>().map(drop)).contains("collapsed"));
}
