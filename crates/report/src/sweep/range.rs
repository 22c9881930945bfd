//! A figure over seeds and repeats.

use maud::{Markup, Render, html};

use crate::text::figure;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ValueRange {
    pub least: f64,
    pub median: f64,
    pub greatest: f64,
}

impl ValueRange {
    /// The range of the finite values, if there are any.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut values: Vec<_> = values.into_iter().filter(|value| value.is_finite()).collect();
        values.sort_by(f64::total_cmp);
        let (least, greatest) = (*values.first()?, *values.last()?);
        let median = values[(values.len() - 1) / 2].midpoint(values[values.len() / 2]);
        Some(Self { least, median, greatest })
    }

    pub fn values(self) -> [f64; 3] {
        [self.least, self.median, self.greatest]
    }
}

impl Render for ValueRange {
    fn render(&self) -> Markup {
        let [least, median, greatest] = self.values().map(figure);
        html! { (median) @if least != greatest { " " small { (least) " to " (greatest) } } }
    }
}

/// A cell of a table.
pub(super) fn entry(range: Option<ValueRange>) -> Markup {
    html! { td { @if let Some(range) = range { (range) } @else { "–" } } }
}
