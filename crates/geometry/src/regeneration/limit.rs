//! Refuses a first witness set that needs too many paths, as early as that shows.

use transect_core::model::Form;
use transect_scheduler::Cancelled;

use super::{Cascade, Stage};

/// The default for the paths of one stage, which take some gigabytes and minutes.
pub const MOST_PATHS: u64 = 5_000_000;
/// A system that has lost no path on the way to so many points is taken to go on that way.
const TREND: f64 = 200.0;
/// How far beyond the limit that trend must lead, since paths may still be lost later.
const MARGIN: f64 = 1000.0;

/// Why no first witness set was found.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SearchError {
    /// It is out of reach.
    #[error(
        "the first witness set needs about {paths:.1e} paths, and the limit on paths is {most}"
    )]
    TooManyPaths {
        /// Those of the next stage, or of the last if the trend holds.
        paths: f64,
        /// The limit.
        most: u64,
    },
    /// The work was stopped.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl Cascade<'_> {
    /// Whether cutting a stage with `form`, and then with the remaining equations, is in reach.
    pub(super) fn check_size(
        &self,
        stage: &Stage,
        form: Form,
        remaining: &[usize],
    ) -> Result<(), SearchError> {
        let degree = |&form: &Form| f64::from(self.model.degree(form));
        let most = self.most_paths;
        let (points, limit) = (stage.open.len() as f64, most as f64);
        let next = points * degree(&form);
        let later = remaining.iter().map(|&index| degree(&self.model.equations()[index]));
        let last = next * later.take(stage.ends.plane.dependent() - 1).product::<f64>();
        let lossless =
            points >= TREND && points == stage.ends.tracked.iter().map(degree).product::<f64>();
        match (next > limit, lossless && last > MARGIN * limit) {
            (false, false) => Ok(()),
            (true, _) => Err(SearchError::TooManyPaths { paths: next, most }),
            _ => Err(SearchError::TooManyPaths { paths: last.min(f64::MAX), most }),
        }
    }
}
