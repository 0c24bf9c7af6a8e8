//! A forecast's backtest, and its models side by side.

use super::{
    axis::Axis,
    canvas::{Canvas, Figure, Key},
    style::{Style, shade},
};
use graphex_forecast::{Estimate, Prediction, Trial};

const CHAO: Key = Key::Line { colour: "black", dash: "4 3" };

/// A panel for each model, on the same axes: its new species against the further size, with Chao's.
/// `sizes` is what a size counts.
pub(crate) fn models(curve: &[Prediction], styles: &[Style], sizes: &str) -> Vec<Figure> {
    let uppers =
        curve.iter().flat_map(|new| new.by_model.iter().map(|own| own.upper).chain([new.chao]));
    let furthest = curve.last().map_or(1, |new| new.further);
    let x = Axis::up_to(format!("further {sizes}"), 1.04 * furthest as f64);
    let y = Axis::up_to("new species".into(), 1.04 * uppers.fold(1.0, f64::max));
    let panel = |(k, style @ Style { name, title, colour, dash }): (usize, &Style)| {
        let mut canvas = Canvas::new([320.0, 260.0], 72.0, 28.0);
        let entries = [(Key::Band { colour, dash }, title.clone()), (CHAO, "Chao".into())];
        canvas.legend_above(canvas.left, &entries);
        let row = |new: &Prediction| {
            let Estimate { lower, median, upper, .. } = new.by_model[k];
            [new.further as f64, lower, median, upper]
        };
        let rows: Vec<_> = [[0.0; 4]].into_iter().chain(curve.iter().map(row)).collect();
        canvas.band([&x, &y], &rows, style, shade(1));
        let chao =
            [[0.0; 2]].into_iter().chain(curve.iter().map(|new| [new.further as f64, new.chao]));
        let chao: Vec<_> = chao.map(|point| canvas.place([&x, &y], point)).collect();
        canvas.line(chao, "black", r#"stroke-width="1.5" stroke-dasharray="4 3""#);
        canvas.x_axis(&x);
        canvas.y_axis(&y);
        canvas.finish(format!("{name}-curve"), &format!("New species under the {title} model"))
    };
    styles.iter().enumerate().map(panel).collect()
}

/// What each trial predicts of the sample's number of species, which is `seen`. A group has one share.
pub(crate) fn backtest(groups: &[&[Trial]], seen: u64, style: &Style) -> Figure {
    let totals = |Trial { truth, prediction: Prediction { combined, chao, .. }, .. }: &Trial| {
        [combined.lower, combined.median, combined.upper, *chao]
            .map(|new| seen as f64 - *truth as f64 + new)
    };
    let values = groups.iter().copied().flatten().flat_map(totals).chain([seen as f64]);
    let y = Axis::linear("species in the whole sample".into(), values);
    let mut canvas = Canvas::new([460.0, 320.0], 72.0, 28.0);
    let entries = [
        (Key::Line { colour: style.colour, dash: "none" }, "forecast, 95% interval".into()),
        (Key::Dot, "Chao".into()),
        (Key::Line { colour: "#777777", dash: "none" }, "truth".into()),
    ];
    canvas.legend_above(canvas.left, &entries);
    let truth = canvas.y(y.fraction(seen as f64));
    canvas.line([[canvas.left, truth], [canvas.right, truth]], "#777777", r#"stroke-width="1.2""#);
    for (group, trials) in groups.iter().enumerate() {
        let across = |share: f64| (group as f64 + 0.1 + 0.8 * share) / groups.len() as f64;
        for (k, trial) in trials.iter().enumerate() {
            let x = canvas.x(across((k as f64 + 0.5) / trials.len() as f64));
            let [lower, median, upper, chao] =
                totals(trial).map(|total| [x, canvas.y(y.fraction(total))]);
            canvas.line([lower, upper], style.colour, r#"stroke-width="2""#);
            canvas.dots([median], 3.2, &format!(r#"fill="{}""#, style.colour));
            canvas.dots([[x + 5.0, chao[1]]], 2.2, r#"fill="black""#);
        }
        let label = format!("from {:.0}%", 100.0 * trials[0].share);
        let place = [canvas.x(across(0.5)), canvas.bottom + 22.0];
        canvas.text(place, r#"text-anchor="middle" font-size="14""#, &label);
    }
    canvas.y_axis(&y);
    canvas.finish("backtest".into(), "Forecasts of the sample from its parts")
}
