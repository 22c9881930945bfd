//! The offset method, in which each point moves a plane of its own, parallel to the target.

use transect_core::track::{Leg, Options};

use super::{Attempt, Mover};
use crate::Cancelled;

impl Mover<'_> {
    /// The ends for one leg to each target. Failed paths are followed again, but ends that
    /// coincide are the method's own result, and stay.
    pub(super) fn offset_attempt(&self, legs: &[Leg]) -> Result<Attempt, Cancelled> {
        let starts = &self.start.points;
        let pairs = || legs.iter().flat_map(|leg| starts.iter().map(|point| (leg.to, point)));
        let planes: Vec<_> = pairs().map(|(target, point)| target.through(point)).collect();
        let own: Vec<_> = planes.iter().zip(pairs()).map(|(a, b)| Leg::straight(a, b.0)).collect();
        let mut ends = self.first_attempt(&Vec::from_iter(&own), starts.repeat(legs.len()))?;
        for double_double in [false, true] {
            let failed: Vec<_> = (0..own.len()).filter(|&i| !ends.records[i].verified).collect();
            let paths: Vec<_> = failed.iter().map(|slot| slot % starts.len()).collect();
            let legs: Vec<_> = failed.iter().map(|&slot| &own[slot]).collect();
            let again = match double_double {
                false => self.attempt(&legs, starts.subset(&paths), &Options::CAREFUL)?,
                true => self.fine_attempt(&legs, starts.subset(&paths), &Options::CAREFUL)?,
            };
            for (from, &slot) in failed.iter().enumerate() {
                ends.charge(slot, &again.records[from]);
                ends.take(slot, &again, from);
                ends.records[slot].retracked = true;
            }
        }
        Ok(ends)
    }
}
