//! Small SVG plots.

use crate::{Outcome, page::docs};
use graphex_mcmc::Check;
use plotters::{
    coord::ranged1d::{AsRangedCoord, ValueFormatter},
    prelude::*,
};
use std::ops::Range;

const COLOURS: [RGBColor; 3] = [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115)];

#[derive(Default)]
pub(crate) struct Series {
    pub name: &'static str,
    pub points: Vec<(f64, f64)>,
    /// The outline of a band about the points, which are then a line with no marks.
    pub band: Vec<(f64, f64)>,
}

/// Plots on logarithmic axes, but for a y that stays between 0 and 1 without coming near 0.
pub(crate) fn plot(
    file: &str,
    names: [&str; 2],
    legend: SeriesLabelPosition,
    series: &[Series],
) -> Outcome {
    let all: Vec<_> =
        series.iter().flat_map(|series| &series.points).filter(|point| point.1 > 0.0).collect();
    let range = |pick: fn(&&(f64, f64)) -> f64| {
        all.iter().map(pick).fold(f64::MAX, f64::min) / 1.2
            ..all.iter().map(pick).fold(0.0, f64::max) * 1.2
    };
    let (xs, ys) = (range(|point| point.0), range(|point| point.1));
    if ys.start > 0.1 && ys.end <= 1.2 {
        draw(file, names, legend, series, [xs, 0.0..1.0], 0.0..1.0)
    } else {
        draw(file, names, legend, series, [xs, ys.clone()], ys.log_scale())
    }
}

fn draw(
    file: &str,
    [x_name, y_name]: [&str; 2],
    legend: SeriesLabelPosition,
    series: &[Series],
    [xs, ys]: [Range<f64>; 2],
    y_axis: impl AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
) -> Outcome {
    let path = docs().join(format!("images/{file}.svg"));
    let visible = |series: &Series| {
        series.points.iter().copied().filter(|point| point.1 >= ys.start).collect::<Vec<_>>()
    };
    let area = SVGBackend::new(&path, (400, 300)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(12)
        .x_label_area_size(38)
        .y_label_area_size(52)
        .build_cartesian_2d(xs.clone().log_scale(), y_axis)?;
    let tick = |value: &f64| {
        if *value == 0.0 || (0.01..=1000.0).contains(value) {
            format!("{}", *value as f32)
        } else {
            format!("{value:.0e}")
        }
    };
    let mut mesh = chart.configure_mesh();
    mesh.disable_mesh().label_style(("sans-serif", 14)).x_desc(x_name).y_desc(y_name);
    mesh.x_label_formatter(&tick).y_label_formatter(&tick).draw()?;
    for (series, colour) in series.iter().zip(COLOURS) {
        let outline: Vec<_> =
            series.band.iter().map(|&(x, y)| (x.min(xs.end), y.clamp(ys.start, ys.end))).collect();
        let line = LineSeries::new(visible(series), colour.filled())
            .point_size(if outline.is_empty() { 3 } else { 0 });
        chart.draw_series([Polygon::new(outline, colour.mix(0.25))])?;
        chart
            .draw_series(line)?
            .label(series.name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(3)));
    }
    chart.configure_series_labels().position(legend).label_font(("sans-serif", 14)).draw()?;
    Ok(area.present()?)
}

/// The observed degree distribution over the predictive bands of one or two models.
pub(crate) fn degree_bands(file: &str, checks: &[(&'static str, &Check)]) -> Outcome {
    let curve = |check: &Check, pick: fn(&graphex_mcmc::Band) -> f64| -> Vec<_> {
        check
            .degrees
            .iter()
            .map(|range| (((range.first * range.last) as f64).sqrt(), pick(&range.band)))
            .collect()
    };
    let predicted = checks.iter().map(|&(name, check)| Series {
        name,
        points: curve(check, |band| band.median),
        band: curve(check, |band| band.upper)
            .into_iter()
            .chain(curve(check, |band| band.lower).into_iter().rev())
            .collect(),
    });
    let observed = checks.iter().take(1).map(|(_, check)| Series {
        name: "observed",
        points: curve(check, |band| band.observed),
        ..Series::default()
    });
    plot(
        file,
        ["degree", "share of nodes"],
        SeriesLabelPosition::UpperRight,
        &predicted.chain(observed).collect::<Vec<_>>(),
    )
}
