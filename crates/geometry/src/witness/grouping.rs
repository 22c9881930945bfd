//! Finds square systems for which solutions on a plane are regular: by randomization for the points
//! of reduced components, and by deflation for the others.

use transect_core::model::{Form, Model};
use transect_core::number::Dd;
use transect_core::plane::Plane;
use transect_core::points::{Points, distance};
use transect_core::program::Program;
use transect_core::random::Key;
use transect_core::tolerances::SEPARATION;
use transect_core::track::{Measure, TrackerResult};
use transect_scheduler::{Cancelled, Workers};

use super::group::DeflationGroup;
use super::randomization::{randomize, spanning_equations};
use crate::deflation::{Deflation, deflate, isolating};
use crate::local::{PerturbedPoint, are_regular};

/// Solutions on a plane that are to be sorted into groups.
#[derive(Clone, Copy)]
pub(super) struct Grouping<'a> {
    pub workers: &'a Workers,
    pub model: &'a Model,
    pub plane: &'a Plane,
    pub points: &'a Points<Dd>,
    /// The relative error of the singular points, which Newton's method cannot tell.
    pub error: f64,
}

/// A group that has no guards yet, and what its refinement gave.
pub(super) struct Refined {
    pub group: DeflationGroup,
    /// The group's points in double-double.
    pub points: Points<Dd>,
    pub results: Vec<TrackerResult>,
}

impl Grouping<'_> {
    /// The groups, the reduced one first. A point that cannot be made regular is in none.
    pub fn groups(&self, key: Key) -> Result<Vec<Refined>, Cancelled> {
        let reduced = self.reduced(key.part("reduced"))?;
        let is_left = |point: &usize| reduced.group.numbers.binary_search(point).is_err();
        let mut groups =
            self.deflated((0..self.points.len()).filter(is_left).collect(), key.part("deflated"))?;
        groups.insert(0, reduced);
        groups.retain(|refined| !refined.points.is_empty());
        Ok(groups)
    }

    /// The points on reduced components, with few equations if those do as well as all.
    fn reduced(&self, key: Key) -> Result<Refined, Cancelled> {
        let all: Vec<_> = (0..self.points.len()).collect();
        let attempt = |chosen: &[Form], key: Key| {
            let mut model = self.model.clone();
            let tracked =
                randomize(&mut model, chosen, self.plane.codimension(), &mut key.stream());
            self.regular_for(Deflation { model, tracked }, &all, true, key.part("regularity"))
        };
        let first = attempt(
            &spanning_equations(self.model, self.plane, self.points),
            key.nth("attempt", 0),
        )?;
        if first.points.len() == all.len() {
            return Ok(first);
        }
        let second = attempt(self.model.equations(), key.nth("attempt", 1))?;
        Ok(if second.points.len() > first.points.len() { second } else { first })
    }

    /// Deflates at one of the numbered points after another, until each is regular for some
    /// deflation or has failed.
    pub fn deflated(&self, mut rest: Vec<usize>, key: Key) -> Result<Vec<Refined>, Cancelled> {
        let Self { workers, model, plane, points, error } = *self;
        let mut groups = Vec::new();
        while let Some(&lead) = rest.first() {
            workers.check_cancelled()?;
            let key = key.nth("point", lead);
            let perturbed =
                &mut PerturbedPoint::new(&points[lead], error, key.part("perturbation"));
            let deflation =
                isolating(workers, model, plane, perturbed, &mut key.part("isolation").stream())?
                    .and_then(|model| {
                        deflate(
                            &model,
                            plane.codimension(),
                            &points[lead],
                            error,
                            key.part("deflation"),
                        )
                    });
            if let Some(deflation) = deflation {
                let refined = self.regular_for(deflation, &rest, false, key.part("regularity"))?;
                tracing::debug!(points = refined.points.len(), of = rest.len(), "deflated");
                rest.retain(|point| refined.group.numbers.binary_search(point).is_err());
                groups.push(refined);
            }
            rest.retain(|&point| point != lead);
        }
        Ok(groups)
    }

    /// The candidates that are regular for a square system, and solve the user's equations.
    fn regular_for(
        &self,
        Deflation { model, tracked }: Deflation,
        candidates: &[usize],
        reduced: bool,
        key: Key,
    ) -> Result<Refined, Cancelled> {
        let program = Program::compile(&model, &tracked, model.equations());
        tracing::debug!(multiply_adds = ?program.operations(), "compiled");
        let (on_plane, mut points) =
            (self.workers.on_plane(&program, self.plane), self.points.subset(candidates));
        let regular = are_regular(&on_plane, &mut points, key)?;
        let results = on_plane.refine(&mut points, Measure::Affine)?;
        let is_good = |&index: &usize| {
            let (point, result) = (&points[index], results[index]);
            let moved = distance(point, &self.points[candidates[index]]);
            // A derivative also vanishes between close solutions, where the residual is tiny.
            let solves = || {
                PerturbedPoint::new(point, result.error, key.nth("point", candidates[index]))
                    .solves(&model, model.equations())
            };
            regular[index]
                && result.is_good()
                && moved <= SEPARATION.max(self.error)
                && (reduced || solves())
        };
        let good: Vec<_> = (0..points.len()).filter(is_good).collect();
        let group = DeflationGroup {
            model,
            tracked,
            program,
            reduced,
            plane: self.plane.clone(),
            points: points.subset(&good),
            numbers: good.iter().map(|&index| candidates[index]).collect(),
            guards: None,
        };
        let results = good.iter().map(|&index| results[index]).collect();
        Ok(Refined { group, points: points.subset(&good), results })
    }
}
