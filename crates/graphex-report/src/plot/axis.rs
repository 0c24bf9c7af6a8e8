//! The map from values to positions along one side of a panel.

use super::ticks::{self, Ticks};

#[derive(Debug, Clone)]
pub(super) struct Axis {
    /// SVG markup.
    pub title: String,
    is_log: bool,
    /// The ends, as base-10 logarithms on a log axis.
    ends: [f64; 2],
}

fn extremes(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], [x, _]: [f64; 2]| [low.min(x), high.max(x)];
    let finite = values.into_iter().filter(|x| x.is_finite());
    finite.map(|x| [x, x]).reduce(widen).unwrap_or([0.0, 1.0])
}

impl Axis {
    /// Logarithmic if the values are positive and span more than a decade.
    pub(super) fn fitting(title: String, values: impl IntoIterator<Item = f64>) -> Self {
        let ends @ [low, high] = extremes(values);
        if low > 0.0 && high > 10.0 * low {
            Self::log(title, ends)
        } else {
            Self::linear(title, ends)
        }
    }

    pub(super) fn linear(title: String, values: impl IntoIterator<Item = f64>) -> Self {
        let [low, high] = extremes(values);
        let size = low.abs().max(high.abs());
        let margin = match high - low {
            span if span > 1e-12 * size && span > 1e-300 => 0.04 * span,
            _ if size > 1e-290 => 0.1 * size,
            _ => 1.0,
        };
        Self { title, is_log: false, ends: [low - margin, high + margin] }
    }

    /// Covers the positive values, and at least a decade.
    pub(super) fn log(title: String, values: impl IntoIterator<Item = f64>) -> Self {
        let [low, high] = extremes(values.into_iter().map(f64::log10));
        let margin = (0.04 * (high - low)).max(0.5 * (1.0 - (high - low)));
        Self { title, is_log: true, ends: [low - margin, high + margin] }
    }

    pub(super) fn up_to(title: String, high: f64) -> Self {
        Self { title, is_log: false, ends: [0.0, high] }
    }

    /// Where a value lies, from 0 to 1. One past an end, as 0 is on a log axis, is put at that end.
    pub(super) fn fraction(&self, value: f64) -> f64 {
        let coordinate = if self.is_log { value.max(0.0).log10() } else { value };
        self.fraction_of_coordinate(coordinate).clamp(0.0, 1.0)
    }

    pub(super) fn fraction_of_coordinate(&self, coordinate: f64) -> f64 {
        (coordinate - self.ends[0]) / (self.ends[1] - self.ends[0])
    }

    /// With at most about `room` labels.
    pub(super) fn ticks(&self, room: f64) -> Ticks {
        if self.is_log {
            ticks::logarithmic(self.ends, room)
        } else {
            ticks::linear(self.ends, room)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_range_gets_distinct_labels_inside_the_axis() {
        let ranges = [
            [1e-41, 1e8],
            [1e-130, 1e130],
            [3e-19, 5e-19],
            [0.3, 3.1],
            [91.8, 92.9],
            [0.999_999_1, 0.999_999_3],
            [-5e6, -3.0],
            [-1e37, 0.0],
            [2.0, 2.0],
            [0.0, 0.0],
        ];
        for range in ranges {
            let axis = Axis::fitting(String::new(), range);
            let ticks = axis.ticks(5.0).labelled;
            assert!((2..=8).contains(&ticks.len()), "{range:?}: {ticks:?}");
            assert!(ticks.array_windows().all(|[a, b]| a.0 < b.0 && a.1 != b.1), "{ticks:?}");
            assert!(
                ticks
                    .iter()
                    .all(|tick| (-1e-9..1.0 + 1e-9).contains(&axis.fraction_of_coordinate(tick.0)))
            );
        }
    }

    #[test]
    fn a_label_times_the_unit_is_the_value_at_its_tick() {
        let ticks = Axis::linear(String::new(), [3e-19, 5e-19]).ticks(5.0);
        assert_eq!(ticks.unit, -19);
        for (value, label) in ticks.labelled {
            assert!((label.parse::<f64>().unwrap() * 1e-19 / value - 1.0).abs() < 1e-12);
        }
    }
}
