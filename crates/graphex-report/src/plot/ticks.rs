//! Round values to mark on an axis, in its own coordinates.

use super::markup::{power_of_ten, with_minus};

#[derive(Debug, Default)]
pub(super) struct Ticks {
    pub labelled: Vec<(f64, String)>,
    pub minor: Vec<f64>,
    /// The labels are in units of 10 to this power.
    pub unit: i32,
}

/// The least of 1, 2 or 5 times a power of ten that is `least` or more.
fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|m| m * power)
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power)
}

fn multiples(step: f64, [low, high]: [f64; 2]) -> impl Iterator<Item = f64> {
    ((low / step).ceil() as i64..=(high / step).floor() as i64)
        .take(1000)
        .map(move |k| k as f64 * step)
}

pub(super) fn linear(ends @ [low, high]: [f64; 2], room: f64) -> Ticks {
    let step = round_step((high - low) / (room + 1.0));
    let magnitude = low.abs().max(high.abs()).log10().floor() as i32;
    let unit = if (-2..=4).contains(&magnitude) { 0 } else { magnitude };
    let places = (unit - (step.log10() + 1e-9).floor() as i32).max(0) as usize;
    if places > 4 && room > 4.0 {
        return linear(ends, 4.0);
    }
    let label = |x: f64| with_minus(format!("{:.places$}", x / 10_f64.powi(unit)));
    Ticks {
        labelled: multiples(step, ends).map(|x| (x, label(x))).collect(),
        minor: Vec::new(),
        unit,
    }
}

pub(super) fn logarithmic([low, high]: [f64; 2], room: f64) -> Ticks {
    let span = high - low;
    let is_plain = low >= -3.5 && high < 4.5;
    let label = |digit: i32, exponent: i32| match digit {
        _ if is_plain => {
            format!("{:.*}", (-exponent).max(0) as usize, f64::from(digit) * 10_f64.powi(exponent))
        }
        1 => power_of_ten(exponent),
        _ => format!("{digit}×{}", power_of_ten(exponent)),
    };
    let step = round_step((span / (room + 1.0)).max(1.0)) as i32;
    let labelled_digits: &[i32] = match span {
        _ if 3.0 * span <= room + 1.0 && is_plain => &[1, 2, 5],
        ..2.2 => &[1, 3],
        _ => &[1],
    };
    let mut ticks = Ticks::default();
    for exponent in low.floor() as i32..=high.floor() as i32 {
        for digit in 1..if span <= 9.0 { 10 } else { 2 } {
            let coordinate = f64::from(exponent) + f64::from(digit).log10();
            if !(low..=high).contains(&coordinate) {
                continue;
            }
            if exponent % step == 0 && labelled_digits.contains(&digit) {
                ticks.labelled.push((coordinate, label(digit, exponent)));
            } else if span <= 60.0 {
                ticks.minor.push(coordinate);
            }
        }
    }
    ticks
}
