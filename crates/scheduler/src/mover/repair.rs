//! Repairs incomplete planes, by ever dearer means.

use std::collections::BTreeMap;

use transect_core::track::{Leg, Options};

use super::{Attempt, Coverage, Move, Routes};
use crate::{Cancelled, coincidences};

struct Remedy {
    /// Whether all paths take a new route. Otherwise the suspects take theirs again.
    detour: bool,
    double_double: bool,
    options: Options,
}

/// A path that fails twice usually lacks precision. Giving it that is cheaper than a detour of all
/// the plane's paths, and also mends a collision that its first repair has uncovered.
const REMEDIES: [Remedy; 6] = [
    Remedy { detour: false, double_double: false, options: Options::CAREFUL },
    Remedy { detour: false, double_double: true, options: Options::CAREFUL },
    Remedy { detour: true, double_double: false, options: Options::CAREFUL },
    Remedy { detour: false, double_double: true, options: Options::CAUTIOUS },
    Remedy { detour: true, double_double: true, options: Options::CAREFUL },
    Remedy { detour: true, double_double: true, options: Options::CAUTIOUS },
];

impl Move<'_> {
    pub(super) fn repair(&mut self) -> Result<(), Cancelled> {
        let whole = matches!(self.mover.coverage, Coverage::Whole);
        // Once ends of different routes are pooled, a slot no longer belongs to its path.
        let mut pooling = false;
        for (draw, remedy) in (1..).zip(&REMEDIES) {
            let planes: Vec<_> = (0..self.legs.len()).filter(|&p| !self.complete[p]).collect();
            if planes.is_empty() {
                return Ok(());
            }
            tracing::trace!(remedy = draw, planes = planes.len(), "repairing");
            if remedy.detour && self.mover.routes == Routes::Short {
                continue;
            }
            pooling |= whole && remedy.detour && self.mover.routes == Routes::Any;
            let mut routes = self.legs.clone();
            if remedy.detour {
                for &plane in &planes {
                    let Leg { from, to, .. } = routes[plane];
                    routes[plane] = Leg::detour(from, to, &mut self.random(plane, draw));
                }
            }
            let slots = planes.iter().flat_map(|&plane| self.slots(plane));
            let slots: Vec<_> = slots.filter(|&slot| remedy.detour || self.suspect[slot]).collect();
            let attempt = self.retrack(&slots, &routes, remedy)?;
            if pooling {
                self.pool(&slots, &attempt);
            } else {
                self.legs = routes;
                for (from, &slot) in slots.iter().enumerate() {
                    self.ends.take(slot, &attempt, from);
                    self.suspect[slot] = false;
                }
            }
            self.verify(&planes, draw)?;
        }
        if !whole {
            // Without a trace test, any of a plane's points might be on another component.
            for slot in (0..self.suspect.len()).filter(|slot| !self.complete[slot / self.degree]) {
                self.ends.records[slot].verified = false;
            }
        }
        Ok(())
    }

    fn retrack(
        &mut self,
        slots: &[usize],
        routes: &[Leg],
        remedy: &Remedy,
    ) -> Result<Attempt, Cancelled> {
        let legs: Vec<_> = slots.iter().map(|slot| &routes[slot / self.degree]).collect();
        let paths: Vec<_> = slots.iter().map(|slot| slot % self.degree).collect();
        let (mover, faithful) = (&self.mover, self.mover.options == Options::FAITHFUL);
        let attempt = mover.by_wariness(&legs, &paths, |legs, starts, wary| {
            let options = if wary || faithful { Options::FAITHFUL } else { remedy.options };
            match remedy.double_double {
                true => mover.fine_attempt(legs, starts.cast(), &options),
                false => mover.attempt(legs, starts, &options),
            }
        })?;
        for (&slot, work) in slots.iter().zip(&attempt.records) {
            self.ends.charge(slot, work);
            self.ends.records[slot].retracked = true;
        }
        Ok(attempt)
    }

    /// Gives each plane the distinct points among its own and those of an attempt.
    fn pool(&mut self, slots: &[usize], attempt: &Attempt) {
        let (degree, offset) = (self.degree, self.suspect.len());
        let mut first = 0;
        for group in slots.chunk_by(|a, b| a / degree == b / degree) {
            let own = self.slots(group[0] / degree);
            let new = attempt.verified(first..first + group.len());
            let mut new: BTreeMap<_, _> = new.map(|(i, x, s)| (i, (offset + i, x, s))).collect();
            first += group.len();
            // An old end yields to a new one, which is finer and may tell two close points apart.
            for pair in coincidences(self.ends.verified(own.clone()).chain(new.values().copied())) {
                match pair.0.min(pair.1) {
                    old if old < offset => self.ends.records[old].verified = false,
                    _ => drop(new.remove(&(pair.0 - offset))),
                }
            }
            let empty: Vec<_> = own.filter(|&slot| !self.ends.records[slot].verified).collect();
            for (slot, candidate) in empty.into_iter().zip(new.into_keys()) {
                self.ends.take(slot, attempt, candidate);
            }
        }
    }
}
