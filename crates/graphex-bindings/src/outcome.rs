//! A result, and all that can be had from it.

use crate::{
    error::{Failure, Result},
    simulation::{Drawn, simulator},
    watch::Watch,
};
use graphex::Side;
use graphex_mcmc::{Draw, NodeWeight};
use graphex_report::{
    CommunityFit, Comparison, Figure, Fit, Outcome as Held, SpeciesForecast, Warning, WarningKind,
    internal::simulation_generator as generator,
};
use std::{path::Path, sync::Arc};

/// A fit, a comparison, a forecast, communities, or one model's fit within a comparison. A clone shares
/// the draws.
#[derive(Debug, Clone)]
pub struct Outcome {
    held: Arc<Held>,
    model: Option<String>,
}

enum View<'a> {
    Communities(&'a CommunityFit),
    Fit(&'a Fit),
    Comparison(&'a Comparison),
    Forecast(&'a SpeciesForecast),
}

/// The same expression of any result, since their methods have the same names.
macro_rules! of_any {
    ($view:expr, $result:ident => $value:expr) => {
        match $view {
            View::Communities($result) => $value,
            View::Fit($result) => $value,
            View::Comparison($result) => $value,
            View::Forecast($result) => $value,
        }
    };
}

/// Each node's posterior weight, as columns.
#[derive(Debug, Default)]
pub struct NodeColumns {
    /// The labels.
    pub labels: Vec<String>,
    /// `degree`; `side`, which is 0 if there are none; and `trace`, the node's place from 1 among those
    /// that are traced, or else 0.
    pub counts: [(&'static str, Vec<i64>); 3],
    /// `mean`, `sd`, `ln_lower` and `ln_upper`, which are NaN until there are draws.
    pub weights: [(&'static str, Vec<f64>); 4],
}

/// One chain's draws.
#[derive(Debug)]
pub struct ChainRows {
    /// The chain's number.
    pub id: usize,
    /// The number of draws.
    pub draws: usize,
    /// Their rows end to end: the [quantities](Outcome::quantities), then each traced node's ln w.
    pub values: Vec<f64>,
}

/// A posterior draw, counted from 0 through all chains, and a two-mode network's side, 1 or 2.
pub type Place = (usize, Option<u8>);

fn messages(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::spelled).collect()
}

impl Outcome {
    pub(crate) fn new(held: Held) -> Self {
        Self { held: held.into(), model: None }
    }

    fn view(&self) -> Result<View<'_>> {
        match (&*self.held, &self.model) {
            (Held::Communities(found), _) => Ok(View::Communities(found)),
            (Held::Fit(fit), _) => Ok(View::Fit(fit)),
            (Held::Forecast(forecast), _) => Ok(View::Forecast(forecast)),
            (Held::Comparison(comparison), None) => Ok(View::Comparison(comparison)),
            (Held::Comparison(comparison), Some(model)) => (comparison.fit(model).map(View::Fit))
                .ok_or_else(|| Failure::value(format!("the comparison has no fit of `{model}`"))),
            _ => Err(Failure::value("the folder holds a kind of result that is not known here")),
        }
    }

    /// Whether it is a whole comparison.
    pub fn is_comparison(&self) -> bool {
        matches!(self.view(), Ok(View::Comparison(_)))
    }

    /// Whether it is a forecast.
    pub fn is_forecast(&self) -> bool {
        self.forecast().is_ok()
    }

    pub(crate) fn forecast(&self) -> Result<&SpeciesForecast> {
        match self.view()? {
            View::Forecast(forecast) => Ok(forecast),
            _ => Err(Failure::value("the result is not a forecast")),
        }
    }

    /// One model's fit within a comparison.
    pub fn of_model(&self, model: String) -> Self {
        Self { model: Some(model), ..self.clone() }
    }

    /// Whether it is a network's communities.
    pub fn is_communities(&self) -> bool {
        self.communities().is_ok()
    }

    pub(crate) fn communities(&self) -> Result<&CommunityFit> {
        match self.view()? {
            View::Communities(found) => Ok(found),
            _ => Err(Failure::value("the result has no communities")),
        }
    }

    /// The summary as JSON, as text and as HTML.
    pub fn summary(&self) -> Result<(String, String, String)> {
        Ok(of_any!(self.view()?, result => {
            let summary = result.summary();
            (summary.to_json(), summary.to_string(), summary.to_html())
        }))
    }

    /// What happened to its folder.
    pub fn notices(&self) -> Vec<String> {
        messages(self.held.notices())
    }

    /// Its warnings, with or without those about the input.
    pub fn warnings(&self, of_input: bool) -> Vec<String> {
        let wanted = |warning: &&Warning| of_input || warning.kind != WarningKind::Input;
        self.held.warnings().iter().filter(wanted).map(Warning::spelled).collect()
    }

    /// The text of `report.html`.
    pub fn report(&self) -> Result<String> {
        Ok(of_any!(self.view()?, result => result.report()))
    }

    /// The report's figures.
    pub fn figures(&self) -> Result<Vec<Figure>> {
        Ok(of_any!(self.view()?, result => result.figures()))
    }

    /// Writes the command's folder, and returns the notices of doing so.
    pub fn save(&self, folder: &Path, force: bool) -> Result<Vec<String>> {
        Ok(messages(&of_any!(self.view()?, result => result.save(folder, force))?))
    }
}

/// What only a fit has.
impl Outcome {
    fn fit(&self) -> Result<&Fit> {
        match self.view()? {
            View::Fit(fit) => Ok(fit),
            _ => Err(Failure::value("the result is not a fit")),
        }
    }

    /// The table of nodes.
    pub fn nodes(&self) -> Result<NodeColumns> {
        let rows: Vec<_> = self.fit()?.nodes().collect();
        let weights = |value: fn(&NodeWeight) -> f32| {
            rows.iter().map(|row| row.weight.as_ref().map_or(f32::NAN, value).into()).collect()
        };
        Ok(NodeColumns {
            labels: rows.iter().map(|row| row.label.into()).collect(),
            counts: [
                ("degree", rows.iter().map(|row| row.degree.into()).collect()),
                ("side", rows.iter().map(|row| row.side.unwrap_or(0).into()).collect()),
                ("trace", rows.iter().map(|row| row.trace.unwrap_or(0) as i64).collect()),
            ],
            weights: [
                ("mean", weights(|weight| weight.mean)),
                ("sd", weights(|weight| weight.sd)),
                ("ln_lower", weights(|weight| weight.ln_lower)),
                ("ln_upper", weights(|weight| weight.ln_upper)),
            ],
        })
    }

    /// The names of what each draw has, apart from the traced nodes.
    pub fn quantities(&self) -> Result<Vec<&'static str>> {
        let fit = self.fit()?;
        Ok([fit.estimated(), fit.derived(), &["w_star", "w_sum", "lp__"]].concat())
    }

    /// Every draw of each chain that has any.
    pub fn chains(&self) -> Result<Vec<ChainRows>> {
        fn row(draw: &Draw) -> impl Iterator<Item = f64> {
            let named = draw.values.iter().chain(&draw.derived).copied();
            let totals = [draw.w_star, draw.w_sum, draw.ln_density];
            named.chain(totals).chain(draw.ln_weights.iter().copied())
        }
        let chains = self.fit()?.posterior().chains().iter().map(|chain| ChainRows {
            id: chain.id,
            draws: chain.draws.len(),
            values: chain.draws.iter().flat_map(row).collect(),
        });
        Ok(chains.collect())
    }

    fn locate(&self, (draw, side): Place) -> Result<(&Fit, &Draw, Option<Side>)> {
        let side = match side {
            None => None,
            Some(side @ (1 | 2)) => Some(Side::BOTH[usize::from(side - 1)]),
            Some(side) => {
                return Err(Failure::value(format!("the side must be 1 or 2, not {side}")));
            }
        };
        let fit = self.fit()?;
        let count = || {
            Failure::value(format!("the fit has only {} draws", fit.posterior().draws().count()))
        };
        Ok((fit, fit.posterior().draws().nth(draw).ok_or_else(count)?, side))
    }

    /// The values of the CRM's parameters at a draw, fixed ones included.
    pub fn values(&self, place: Place) -> Result<Vec<f64>> {
        let (fit, draw, side) = self.locate(place)?;
        // The CRM is built only to be refused if its family is not at hand.
        Ok(fit.crm(draw, side).and_then(|_| fit.values(draw, side))?)
    }

    /// The tilt of the posterior CRM at a draw.
    pub fn tilt(&self, place: Place) -> Result<f64> {
        let (fit, draw, side) = self.locate(place)?;
        Ok(fit.posterior_crm(draw, side)?.tilt())
    }

    /// Draws ln w from that CRM for a species that was seen with each of these frequencies.
    pub fn ln_weights(
        &self,
        place: Place,
        frequencies: &[u32],
        seed: u64,
        watch: &Watch,
    ) -> Result<Vec<f64>> {
        let (fit, draw, side) = self.locate(place)?;
        let (posterior, mut rng) = (fit.posterior_crm(draw, side)?, generator(seed));
        // Equal frequencies are drawn together.
        let mut order: Vec<_> = (0..frequencies.len()).collect();
        order.sort_by_key(|&slot| frequencies[slot]);
        let mut drawn = vec![0.0; frequencies.len()];
        watch.collect(order.chunk_by(|&a, &b| frequencies[a] == frequencies[b]).map(|slots| {
            let mut out = vec![0.0; slots.len()];
            posterior.draw_ln_weights(frequencies[slots[0]], &mut rng, &mut out)?;
            slots.iter().zip(out).for_each(|(&slot, ln_weight)| drawn[slot] = ln_weight);
            Ok::<_, Failure>(())
        }))?;
        Ok(drawn)
    }

    /// The new species among each number of `further` items or units, one future after another.
    pub fn new_species(
        &self,
        further: &[u64],
        futures: usize,
        seed: u64,
        watch: &Watch,
    ) -> Result<Vec<u64>> {
        Ok(self.fit()?.new_species(further, futures, seed, watch)?.concat())
    }

    /// A posterior predictive network, with η multiplied by `size`.
    pub fn simulate(&self, size: f64, max_edges: u64, seed: u64) -> Result<Drawn> {
        Drawn::new(self.fit()?.simulate(size, &simulator(max_edges)?, seed)?)
    }
}
