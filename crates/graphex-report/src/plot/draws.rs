//! Traces, marginals and pair plots.

use super::{
    axis::Axis,
    canvas::{Canvas, Figure, Key},
    markup::{axis_symbol, symbol},
    style::{PALETTE, Style, colour},
};
use crate::summary::Estimate;

/// The most draws that a trace shows of one chain, and a pair plot of all.
pub(crate) const MAX_POINTS: usize = 1000;
const BINS: usize = 36;
const SIZE: [f64; 2] = [420.0, 240.0];

/// One quantity's draws.
#[derive(Debug)]
pub(crate) struct Series<'a> {
    pub model: &'a Style,
    pub name: &'a str,
    pub estimate: &'a Estimate,
    /// Each chain's number and draws.
    pub chains: Vec<(usize, Vec<f64>)>,
}

impl Series<'_> {
    fn values(&self) -> impl Iterator<Item = f64> {
        self.chains.iter().flat_map(|(_, draws)| draws).copied()
    }

    fn axis(&self) -> Axis {
        Axis::fitting(axis_symbol(self.name), self.values())
    }
}

pub(crate) fn trace(series: &Series<'_>) -> Figure {
    let mut canvas = Canvas::new(SIZE, 72.0, 26.0);
    let longest = series.chains.iter().map(|(_, draws)| draws.len()).max().unwrap_or(1);
    let (x, y) = (Axis::up_to("draw".into(), longest.max(5) as f64), series.axis());
    let width = if longest > 200 { 0.6 } else { 0.9 };
    let stroke = format!(r#"stroke-width="{width}" stroke-opacity="0.8" stroke-linejoin="round""#);
    let (count, last) = (series.chains.len(), series.chains.last().map_or(0, |chain| chain.0));
    if count <= if last < 1000 { PALETTE.len() } else { 4 } {
        let word = if count <= 4 && last < 100 { "chain " } else { "" };
        let entry = |(k, (id, _)): (usize, &(usize, _))| {
            (Key::Line { colour: colour(k), dash: "none" }, format!("{word}{id}"))
        };
        canvas.legend_above(
            canvas.left,
            &series.chains.iter().enumerate().map(entry).collect::<Vec<_>>(),
        );
    } else {
        canvas.text([canvas.left, 14.0], "", &format!("{count} chains"));
    }
    for (k, (_, draws)) in series.chains.iter().enumerate() {
        let place = |(t, &value): (usize, &f64)| {
            [canvas.x(x.fraction((t + 1) as f64)), canvas.y(y.fraction(value))]
        };
        let points: Vec<_> =
            draws.iter().enumerate().step_by(longest.div_ceil(MAX_POINTS)).map(place).collect();
        if points.len() == 1 {
            canvas.dots(points, 2.0, &format!(r#"fill="{}""#, colour(k)));
        } else {
            canvas.line(points, colour(k), &stroke);
        }
    }
    canvas.x_axis(&x);
    canvas.y_axis(&y);
    canvas.finish(
        format!("{}-trace-{}", series.model.name, series.name),
        &format!("Trace of {}", symbol(series.name)),
    )
}

/// A histogram with bins of equal width on the axis drawn, be it linear or logarithmic.
pub(crate) fn marginal(series: &Series<'_>) -> Figure {
    let (mut canvas, x) = (Canvas::new(SIZE, 72.0, 26.0), series.axis());
    let (mut shares, one) = ([0.0; BINS], 100.0 / series.values().count() as f64);
    series.values().for_each(|value| {
        shares[((x.fraction(value) * BINS as f64) as usize).min(BINS - 1)] += one
    });
    let y = Axis::up_to("draws (%)".into(), 1.05 * shares.into_iter().fold(0.0, f64::max));
    let corner =
        |edge: usize, share| [canvas.x(edge as f64 / BINS as f64), canvas.y(y.fraction(share))];
    let steps =
        shares.iter().enumerate().flat_map(|(k, &share)| [corner(k, share), corner(k + 1, share)]);
    let outline: Vec<_> =
        [corner(0, 0.0)].into_iter().chain(steps).chain([corner(BINS, 0.0)]).collect();
    let colour = series.model.colour;
    canvas.area(outline.clone(), colour, 0.3);
    canvas.line(outline, colour, r#"stroke-width="1""#);
    let Estimate { lower, median, upper, .. } = *series.estimate;
    for (value, dash) in [(lower, "4 3"), (median, "none"), (upper, "4 3")] {
        let at = canvas.x(x.fraction(value));
        canvas.line(
            [[at, canvas.top], [at, canvas.bottom]],
            "black",
            &format!(r#"stroke-dasharray="{dash}""#),
        );
    }
    let key = |dash, label: &str| (Key::Line { colour: "black", dash }, label.into());
    canvas.legend_above(canvas.left, &[key("none", "median"), key("4 3", "95% interval")]);
    canvas.x_axis(&x);
    canvas.y_axis(&y);
    canvas.finish(
        format!("{}-marginal-{}", series.model.name, series.name),
        &format!("Posterior of {}", symbol(series.name)),
    )
}

pub(crate) fn pair(first: &Series<'_>, second: &Series<'_>) -> Figure {
    let (mut canvas, x, y) = (Canvas::new([310.0, 280.0], 72.0, 12.0), first.axis(), second.axis());
    let shown =
        first.values().zip(second.values()).step_by(first.values().count().div_ceil(MAX_POINTS));
    let points: Vec<_> =
        shown.map(|(a, b)| [canvas.x(x.fraction(a)), canvas.y(y.fraction(b))]).collect();
    canvas.dots(points, 1.5, &format!(r#"fill="{}" fill-opacity="0.35""#, first.model.colour));
    canvas.x_axis(&x);
    canvas.y_axis(&y);
    let description = format!("{} against {}", symbol(second.name), symbol(first.name));
    canvas.finish(format!("{}-pair-{}-{}", first.model.name, first.name, second.name), &description)
}
