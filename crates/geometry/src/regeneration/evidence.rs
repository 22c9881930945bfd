//! What a stage leaves in doubt.

use transect_core::status::{Doubt, Status, Warning};
use transect_core::tolerances::INFINITY;

use super::settings::{LOPSIDED, NEAR_HORIZON, SUSPECT_HORIZON, SUSPECT_HORIZON_PATHS};
use super::stage::Stage;

/// Why a stage may lack points. Its singular nonsolutions matter in full only if the search
/// `goes_on` from it.
pub(super) fn lack_of_points(stage: &Stage, goes_on: bool) -> Option<Doubt> {
    let Stage { superset, nonsolutions, .. } = stage;
    let codimension = superset.tracked.len();
    match superset.failed + if goes_on { nonsolutions.singular } else { nonsolutions.near_misses } {
        0 if superset.passes_trace_test => None,
        0 => Some(Doubt::FailedTraceTest { codimension }),
        paths => Some(Doubt::FailedPaths { codimension, paths }),
    }
}

/// The status of a stage. `paths` are those of the search so far, and `imbalance` is the largest
/// ratio of two terms of a sum after scaling.
pub(super) fn status(stage: &Stage, goes_on: bool, paths: u64, imbalance: f64) -> Status {
    let mut status = Status::from_iter(lack_of_points(stage, goes_on));
    let (dimension, horizon) = (stage.dimension(), stage.superset.horizon);
    let is_suspect = (horizon < SUSPECT_HORIZON && paths <= SUSPECT_HORIZON_PATHS)
        || (imbalance > LOPSIDED && horizon < (SUSPECT_HORIZON * imbalance).min(INFINITY.recip()));
    // In a positive dimension, the trace test vouches for what lies beyond the horizon.
    if dimension == 0 && is_suspect {
        status.doubt(Doubt::NearHorizon { exponent: libm::log10(horizon) as i32 });
    } else if dimension == 0 && horizon < NEAR_HORIZON {
        status.warn(Warning::Horizon { distance: horizon });
    }
    if stage.nonsolutions.has_almost_solution {
        status.warn(Warning::AlmostSolution { dimension });
    }
    status
}
