//! Refuses a first witness set that needs too many paths, as early as that shows.

use transect_core::model::{Form, Model};
use transect_scheduler::Cancelled;

use super::settings::{TREND_MARGIN, TREND_POINTS};
use super::stage::Stage;

/// Why no first witness set was found.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SearchError {
    /// The search is out of reach.
    #[error(
        "the first witness set needs about {paths:.1e} paths, and the limit on paths is {most}"
    )]
    TooManyPaths {
        /// The paths of the next stage, or of the last if the trend holds.
        paths: f64,
        /// The limit.
        most: u64,
    },
    /// The work was stopped.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Fails unless cutting a stage with `form`, and then with the remaining equations, is in reach.
pub(super) fn check_size(
    model: &Model,
    stage: &Stage,
    form: Form,
    remaining: &[Form],
    most: u64,
) -> Result<(), SearchError> {
    let degree = |&form: &Form| f64::from(model.degree(form));
    let (points, limit) = (stage.nonsolutions.points.len() as f64, most as f64);
    let next = points * degree(&form);
    let last = next * remaining.iter().map(degree).take(stage.dimension() - 1).product::<f64>();
    let bezout_so_far: f64 = stage.superset.tracked.iter().map(degree).product();
    if next > limit {
        Err(SearchError::TooManyPaths { paths: next, most })
    } else if points >= TREND_POINTS && points == bezout_so_far && last > TREND_MARGIN * limit {
        Err(SearchError::TooManyPaths { paths: last.min(f64::MAX), most })
    } else {
        Ok(())
    }
}
