//! Self-contained pages for a saved run and for a sweep.

mod histogram;
mod input;
mod profile;

pub(crate) use input::{Cell, ConditioningRow, Conditions, Figures, Results, SweepData, Timing};
pub(crate) use profile::Profile;

/// The page of a sweep.
pub(crate) fn sweep_page(sweep: &SweepData) -> String {
    maud::html! { (maud::DOCTYPE) title { (sweep.name) } h1 { (sweep.name) } }.into_string()
}
