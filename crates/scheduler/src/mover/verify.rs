//! Decides whether a plane has exactly its points.
//!
//! Each end has already been refined on its plane and checked against the original equations.

use transect_core::number::Complex;
use transect_core::tolerances::{FINE_SEPARATION, FINE_TRACE, SEPARATION, TRACE};
use transect_core::track::Leg;

use super::{Attempt, Coverage, Move};
use crate::trace::{fine_curvatures, sums_to_zero};
use crate::{Cancelled, coincidences};

impl Attempt {
    /// The verified ends among some slots, as `coincidences` takes them.
    pub(super) fn verified(
        &self,
        slots: std::ops::Range<usize>,
    ) -> impl Iterator<Item = (usize, &[Complex<f64>], f64)> {
        slots.filter(|&slot| self.records[slot].verified).map(|slot| {
            (slot, &self.points[slot], if self.fine[slot] { FINE_SEPARATION } else { SEPARATION })
        })
    }
}

impl Move<'_> {
    /// Withdraws repeated ends of these planes, names the suspects, and marks what is complete.
    pub(super) fn verify(&mut self, planes: &[usize], draw: usize) -> Result<(), Cancelled> {
        for &plane in planes {
            let slots = self.slots(plane);
            if let Coverage::Components(guards) = self.mover.coverage {
                for path in guards.strays(|path| &self.ends.points[slots.start + path]) {
                    self.ends.records[slots.start + path].verified = false;
                }
            }
            for (repeat, original) in coincidences(self.ends.verified(slots.clone())) {
                self.ends.records[repeat].verified = false;
                self.suspect[original] = true;
            }
            self.complete[plane] = true;
            for slot in slots.filter(|&slot| !self.ends.records[slot].verified) {
                self.suspect[slot] = true;
                self.complete[plane] = false;
            }
        }
        if let Coverage::Components(guards) = self.mover.coverage {
            let full: Vec<_> =
                planes.iter().copied().filter(|&plane| self.complete[plane]).collect();
            self.test_traces(&full, draw, guards.fine_trace)?;
        }
        Ok(())
    }

    fn test_traces(&mut self, planes: &[usize], draw: usize, fine: bool) -> Result<(), Cancelled> {
        let (workers, program) = (self.mover.workers, self.mover.program);
        let targets: Vec<_> = planes.iter().map(|&plane| self.legs[plane].to).collect();
        let shifted =
            planes.iter().zip(&targets).map(|(&p, to)| to.shifted(&mut self.random(p, draw)));
        let shifted: Vec<_> = shifted.collect();
        let shifts: Vec<_> =
            targets.iter().zip(&shifted).map(|(a, b)| Leg::straight(a, b)).collect();
        let legs: Vec<_> =
            shifts.iter().flat_map(|leg| std::iter::repeat_n(leg, self.degree)).collect();
        let slots: Vec<_> = planes.iter().flat_map(|&plane| self.slots(plane)).collect();
        let curvatures =
            workers.curvatures(program, &legs, &mut self.ends.points.subset::<f64>(&slots))?;

        for (&plane, terms) in planes.iter().zip(curvatures.chunks(self.degree.max(1))) {
            if !fine && sums_to_zero(terms, TRACE) {
                continue;
            }
            let points = self.ends.points.subset(&self.slots(plane).collect::<Vec<_>>());
            let (target, random) = (self.legs[plane].to, &mut self.random(plane, draw));
            let terms = fine_curvatures(workers, program, target, points, random)?;
            if !sums_to_zero(&terms, if fine { FINE_TRACE } else { TRACE }) {
                // Nothing tells which path strayed.
                self.complete[plane] = false;
                let slots = self.slots(plane);
                self.suspect[slots].fill(true);
            }
        }
        Ok(())
    }
}
