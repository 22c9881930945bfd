//! Checks a user's choice of method.

use transect_core::track::{Predictor, Tracking};

use crate::Error;

/// The settings with nothing said twice, so that equal methods compare equal.
pub fn checked(tracking: Tracking) -> Result<Tracking, Error> {
    // Shorter steps would run for hours, and a smaller residual is beyond double precision.
    let settings = [
        ("h", tracking.h, 1e-4, 10.0),
        ("epsilon", tracking.epsilon, 1e-14, 0.1),
        ("delta", tracking.delta, 1e-12, 1e12),
        ("rho", tracking.rho, 0.01, 0.99),
    ];
    for (option, value, least, most) in settings {
        let Some(value) = value else { continue };
        if tracking.predictor() != Predictor::Shift {
            return Err(Error::NeedsShift { option });
        }
        if !(least..=most).contains(&value) {
            return Err(Error::OutOfRange { option, value, least, most });
        }
    }
    let usual = Tracking { predictor: None, ..tracking };
    Ok(if usual.predictor() == tracking.predictor() { usual } else { tracking })
}
