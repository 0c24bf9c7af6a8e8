//! The steps of a search: the test for communities, the chains, the held-out edges and the check.

use super::{
    CommunityFit, CommunityOptions,
    pairs::{NodeIndex, ReadPairs},
    text::TRANSITIVITY,
};
use crate::{
    check,
    data::Data,
    error::{Error, Result},
    folder::stored_communities::{CommunityRecord, StoredCommunities},
    model::{AnyFamily, ModelSpec, NamedModel},
    observer::{Observer, Stage},
    options::Options,
    seed::Stream,
    summary::{FEW_GRAPHS, HoldoutSummary, Kind, Predictive, Settings},
};
use graphex::Graph;
use graphex_communities::{CommunityDraw, CommunityModel, CommunityPosterior, Holdout, Number};
use graphex_mcmc::{self as mcmc, Model, Predictor};
use indexmap::IndexMap;
use rand::Rng;
use std::{borrow::Borrow, ops::ControlFlow};

/// Finds a network's overlapping communities and its missing links, as `graphex communities` does.
///
/// `model` is that of the degrees; see [`CommunityOptions::DEFAULT_MODEL`]. With an
/// [`output`](Options::output), the folder is written when the work ends. A call that is cancelled
/// returns the draws so far, without the held-out edges or the check.
///
/// ```
/// use graphex_report::{CommunityOptions, Data, communities};
///
/// // Four groups of eight friends.
/// let pairs = (0..32).flat_map(|a| (a / 8 * 8..a).map(move |b| (a, b)));
/// let data = Data::new("friends", graphex::Graph::from_pairs(pairs)?)?;
/// let fit = communities(data, &"ggp".parse()?, &CommunityOptions::new(1), &())?;
/// assert_eq!(fit.summary().communities.len(), 4);
/// # Ok::<(), graphex_report::Error>(())
/// ```
///
/// # Errors
/// The options or the pairs are not valid; the data are not a one-mode network; the folder holds a result
/// or cannot be written; the sampler fails; or the call is cancelled before the first draw.
pub fn communities(
    data: impl Borrow<Data>,
    model: &NamedModel,
    options: &CommunityOptions,
    observer: &dyn Observer,
) -> Result<CommunityFit> {
    let claim = options.claim(model)?;
    let stored = search(data.borrow(), model, options, observer).map_err(|error| match error {
        Error::Sampler(mcmc::Error::Cancelled) => Error::Cancelled,
        error => error,
    })?;
    drop(data);
    let mut fit = CommunityFit::new(stored, options.run.threads, observer)?;
    let with_report = options.run.report && !observer.is_cancelled();
    if let Some(claim) = &claim {
        fit.notices = fit.write(claim, with_report)?;
    }
    Ok(fit)
}

fn search(
    data: &Data,
    model: &NamedModel,
    options: &CommunityOptions,
    observer: &dyn Observer,
) -> Result<StoredCommunities> {
    let (graph, run) = (one_mode(data)?, &options.run);
    let ladders =
        if model.has_ladder() { data.ladders(run.ladder.as_deref())? } else { Vec::new() };
    let spec = model.specify(Kind::Network.info().structure, ladders, run)?;
    run.sampler().check(0)?;
    let (pairs, header_doubt) = checked_pairs(data, options)?.unzip();
    let mut rng = Stream::Communities.generator(run.seed);
    let evidence_seed = rng.next_u64();
    let holdout = options.holdout.map(|part| Holdout::new(graph, part, &mut rng)).transpose()?;

    let runs = run.chains as u64 * (1 + u64::from(holdout.is_some()));
    let steps = runs * (run.warmup + run.draws) as u64;
    observer.on_stage(Stage::Sampling { model: "communities", steps });
    let go_on = || !observer.is_cancelled();
    let number = options.number();
    let evidence = with_communities(&spec, number)?.evidence(graph, evidence_seed, &go_on)?;
    // Whatever chains make of a network with no communities is noise.
    let has_none = options.k.is_none() && !evidence.finds_communities();
    let fitted = with_communities(&spec, if has_none { Number::Fixed(1) } else { number })?;
    let steps = Steps(observer);
    let sampler = run.sampler().observer(&steps);
    let posterior = fitted.sample(&sampler, graph)?;

    let mut warnings = doubts(&posterior);
    warnings.extend(header_doubt.flatten().map(|doubt| doubt.to_string()));
    let scores = holdout.zip(options.holdout).map(|(holdout, fraction)| {
        let chains = fitted.sample(&sampler, holdout.train())?.communities;
        let scores = holdout.score(&chains, run.threads, &go_on)?;
        Ok(HoldoutSummary {
            fraction,
            edges: holdout.edges().len(),
            absent_pairs: holdout.absent().len(),
            model: scores.model.into(),
            degree_product: scores.degree_product.into(),
            resource_allocation: scores.resource_allocation.into(),
        })
    });
    let holdout = unless_failed("The test on removed edges", scores.transpose(), &mut warnings);
    let complete = go_on();
    observer.on_stage(Stage::Summarising);
    let checked = if complete && run.report {
        predict(&fitted, &posterior, graph, run, observer)
    } else {
        Ok(None)
    };
    let record = CommunityRecord {
        program_version: env!("CARGO_PKG_VERSION").into(),
        seed: run.seed,
        complete,
        input: data.source.clone(),
        settings: Settings::new(&spec, run),
        family: spec.stored_family.clone(),
        k: options.k,
        max_k: options.k.is_none().then_some(number.colours()),
        top_links: options.top_links,
        evidence: evidence.into(),
        holdout,
        predictive: unless_failed("The predictive check", checked, &mut warnings),
        warnings,
        draws: draws_by_name(&posterior),
    };
    let (graph, labels) = (graph.clone(), data.labels.clone());
    Ok(StoredCommunities { record, graph, labels, pairs, chains: posterior.communities })
}

fn one_mode(data: &Data) -> Result<&Graph> {
    let reason = match data.graph().filter(|_| data.kind() == Kind::Network) {
        Some(graph) if !data.labels.is_bipartite() => return Ok(graph),
        Some(_) => {
            "the network is bipartite, and the model of communities would join nodes of one side"
        }
        None => "communities are found only in one-mode networks whose repeats are merged",
    };
    Err(Error::in_data(&data.source.name)(graphex_io::Error::Mismatch(reason.into())))
}

/// The pairs to score, which are refused now rather than after the chains.
fn checked_pairs(data: &Data, options: &CommunityOptions) -> Result<Option<ReadPairs>> {
    if options.score.is_none() && options.score_file.is_none() {
        return Ok(None);
    }
    let index = NodeIndex::new(&data.labels);
    let read = options.score_file.as_ref().map(|path| index.read(path)).transpose()?;
    let (pairs, doubt) = read.unwrap_or_else(|| (options.score.clone().unwrap_or_default(), None));
    index.resolve(&pairs)?;
    Ok(Some((pairs, doubt)))
}

fn with_communities(spec: &ModelSpec, number: Number) -> Result<CommunityModel<AnyFamily>> {
    Ok(CommunityModel::new(spec.model(|families| Model::new(families[0].clone()))?, number)?)
}

/// Passes the chains' steps on.
struct Steps<'a>(&'a dyn Observer);

impl mcmc::Observer for Steps<'_> {
    fn on_progress(&self, _chain: usize, _done: usize, _total: usize) -> ControlFlow<()> {
        self.0.on_step();
        if self.0.is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// The sampler's warnings about the CRM. Chains in different modes are expected, and the verdict
/// speaks of them.
fn doubts(posterior: &CommunityPosterior) -> Vec<String> {
    let warnings = posterior.crm.warnings().into_iter().filter(|w| !w.is_about_convergence());
    warnings.map(|warning| format!("Of the model of the degrees: {warning}")).collect()
}

/// A step after the chains must not lose them by failing.
fn unless_failed<T>(
    step: &str,
    result: Result<Option<T>, mcmc::Error>,
    warnings: &mut Vec<String>,
) -> Option<T> {
    result.unwrap_or_else(|error| {
        warnings.push(format!("{step} was not made: {error}."));
        None
    })
}

fn predict(
    model: &CommunityModel<AnyFamily>,
    posterior: &CommunityPosterior,
    graph: &Graph,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Option<Predictive>, mcmc::Error> {
    let default = if graph.edge_count() > 100_000 { FEW_GRAPHS } else { 100 };
    let graphs = options.predictive.graphs.map_or(default, |graphs| graphs as usize);
    if graphs == 0 {
        return Ok(None);
    }
    let predictor = Predictor::new(options.seed).graphs(graphs);
    let predictor = options.predictive.max_edges.into_iter().fold(predictor, Predictor::max_edges);
    let predictor = options.threads.into_iter().fold(predictor, Predictor::threads);
    observer.on_stage(Stage::Predicting { model: "communities", steps: graphs as u64 });
    let drawn = model.check(&predictor, posterior, graph, &|| {
        observer.on_step();
        !observer.is_cancelled()
    })?;
    let check = drawn.degrees.check(graph).map(|degrees| {
        let mut scores = check::scores(Kind::Network.info(), &[degrees]);
        if let Some(band) = drawn.transitivity {
            scores.statistics.insert(TRANSITIVITY.into(), band.into());
            scores.misfits.extend((!band.covers()).then(|| TRANSITIVITY.into()));
        }
        scores
    });
    let (over_limit, max_edges) = (drawn.degrees.over_limit, Some(drawn.degrees.limit));
    Ok(Some(Predictive { graphs, over_limit, max_edges, check }))
}

fn draws_by_name(posterior: &CommunityPosterior) -> IndexMap<String, Vec<Vec<f64>>> {
    let CommunityPosterior { crm, communities, .. } = posterior;
    let densities = crm.chains().iter().map(|chain| chain.draws.iter().map(|draw| draw.ln_density));
    let mut draws = IndexMap::from([("lp__".into(), densities.map(Vec::from_iter).collect())]);
    for (name, _) in crm.summaries() {
        draws.extend(crm.values(name).map(|values| (name.to_owned(), values)));
    }
    let mut add = |name: &str, value: fn(&CommunityDraw) -> f64| {
        // A parameter of a user's family keeps its name.
        let name =
            if draws.contains_key(name) { format!("{name}_of_communities") } else { name.into() };
        let chains = communities.draws().map(|draws| draws.iter().map(value).collect());
        draws.insert(name, chains.collect());
    };
    // With one community these two mean nothing.
    if communities.number().colours() > 1 {
        add("concentration", |draw| draw.concentration);
        add("background", |draw| draw.background);
    }
    draws
}
