//! Linear and logarithmic axes with round labels, as one type for plotters.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;

use super::text;

/// More labels would collide on a phone.
const MOST_TICKS: usize = 7;

#[derive(Clone)]
pub(super) struct Axis {
    pub title: String,
    low: f64,
    high: f64,
    logarithmic: bool,
    ticks: Vec<f64>,
}

impl Axis {
    pub fn linear(title: impl Into<String>, low: f64, high: f64) -> Self {
        // Plotters cannot find ticks in a range that is empty or not finite.
        let sound = low < high && (high - low).is_finite();
        let (low, high) = if sound { (low, high) } else { (0.0, 1.0) };
        let ticks = RangedCoordf64::from(low..high).key_points(MOST_TICKS);
        Self { title: title.into(), low, high, logarithmic: false, ticks }
    }

    /// Both ends must be positive.
    pub fn logarithmic(title: impl Into<String>, low: f64, high: f64) -> Self {
        let (first, last) = (low.log10().floor() as i32, high.log10().ceil() as i32);
        let decades = (high / low).log10();
        let multiples: &[f64] = if decades < 2.3 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let stride = (decades / MOST_TICKS as f64).ceil().max(1.0) as i32;
        let ticks = (first.max(-300)..=last.min(300))
            .filter(|power| power % stride == 0)
            .flat_map(|power| multiples.iter().map(move |multiple| multiple * 10f64.powi(power)))
            .filter(|tick| (low..=high).contains(tick))
            .collect();
        Self { title: title.into(), low, high, logarithmic: true, ticks }
    }

    /// An axis for settings such as threads, with its ticks at those that were run.
    pub fn through(title: &str, values: impl Iterator<Item = f64>) -> Self {
        let mut values: Vec<_> = values.collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let (low, high) = (values[0], values[values.len() - 1]);
        let margin = if high > low { 0.05 * (high - low) } else { 1.0 };
        let axis = Self::linear(title, low - margin, high + margin);
        let apart = values.windows(2).all(|pair| pair[1] - pair[0] >= margin);
        if apart { Self { ticks: values, ..axis } } else { axis.whole() }
    }

    /// Drops the ticks between whole numbers.
    pub fn whole(mut self) -> Self {
        self.ticks.retain(|tick| (tick - tick.round()).abs() < 1e-6);
        self
    }

    /// Drops every tick.
    pub fn unlabelled(self) -> Self {
        Self { ticks: Vec::new(), ..self }
    }

    /// The number of characters in the longest label.
    pub fn label_length(&self) -> usize {
        self.ticks.iter().map(|tick| self.format_ext(tick).chars().count()).max().unwrap_or(0)
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        let scale = |value: f64| if self.logarithmic { value.ln() } else { value };
        let value = value.max(self.low).min(self.high);
        let part = (scale(value) - scale(self.low)) / (scale(self.high) - scale(self.low));
        start + (part * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, &value: &f64) -> String {
        let power = |value: f64| (value.abs().log10() + 1e-6).floor() as i32;
        let step = match self.ticks[..] {
            _ if self.logarithmic => value,
            [first, second, ..] => second - first,
            _ => self.high - self.low,
        };
        let plain = match self.logarithmic {
            true => self.low >= 1e-3 && self.high < 1e6,
            false => (-3..6).contains(&power(self.low.abs().max(self.high.abs()))),
        };
        let label = if value.abs() < 1e-6 * step {
            "0".to_owned()
        } else if plain && power(step) >= 0 && value > 0.0 {
            text::count(value.round() as u64)
        } else if self.logarithmic && !plain && (value.log10() - f64::from(power(value))) < 1e-3 {
            power_of_ten(power(value))
        } else if plain {
            format!("{value:.*}", (-power(step)).max(0) as usize)
        } else {
            format!("{value:.*e}", (power(value) - power(step)).max(0) as usize)
        };
        label.replace('-', "−")
    }
}

fn power_of_ten(power: i32) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |sign: char| sign.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]);
    match power {
        0 => "1".to_owned(),
        _ => "10".chars().chain(power.to_string().chars().map(raise)).collect(),
    }
}
