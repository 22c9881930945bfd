//! A witness set that its user moves, for monodromy of their own.

use transect_core::C64;
use transect_core::algebra::System;
use transect_core::linear::dense::{Matrix, completed, svd};
use transect_core::model::Model;
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::random::{Purpose, Random};
use transect_core::samples::Block;
use transect_core::tolerances::{ACCURACY, SEPARATION};
use transect_core::track::Options;
use transect_scheduler::{Cancelled, Routes, Sampler, Section, Workers};

use crate::breakup::{Trace, matches, terms};
use crate::draft::Draft;
use crate::slices::{graph_form, reframed, slices};

/// Why a witness set was not moved. Each message is its documentation.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs)]
pub enum MoveError {
    #[error(
        "the plane must have an offset and {directions} directions, each of {variables} finite numbers"
    )]
    Shape { directions: usize, variables: usize },
    #[error("the plane's directions are not independent")]
    Dependent,
    #[error("both planes are special; move by way of a random one")]
    Special,
    #[error(
        "{missing} of the {degree} points could not be verified on the plane, which may not be generic"
    )]
    Incomplete { missing: usize, degree: usize },
    #[error("the loop led to points that the witness set lacks")]
    Open,
    #[error("point {point} is repeated, or not one of the {degree} that the witness set has")]
    NoSuchPoint { point: usize, degree: usize },
    #[error("the points are too ill-conditioned for a trace test; move to another plane")]
    IllConditioned,
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Verified points on a plane. They keep their order when they move.
#[derive(Clone, Debug)]
pub struct Movable {
    sampler: Sampler,
    seed: u64,
    /// Whether the coefficients have passed through double precision.
    rounded: bool,
}

impl Movable {
    /// The start of a sampler, which must have all its points.
    pub fn new(sampler: Sampler, seed: u64, rounded: bool) -> Result<Self, MoveError> {
        let (degree, there) =
            (sampler.degree, sampler.parts.iter().map(|part| part.paths.len()).sum::<usize>());
        if there < degree {
            return Err(MoveError::Incomplete { missing: degree - there, degree });
        }
        Ok(Self { sampler, seed, rounded })
    }

    /// The plane and the points, in the user's coordinates.
    pub fn block(&self) -> Block {
        self.sampler.export(self.sampler.start(), std::slice::from_ref(&self.sampler.plane), 0)
    }

    /// The offset and directions of the plane that sampling gives this index.
    pub fn random_plane(&self, system: &System, index: u64) -> Vec<C64> {
        let (random, mut numbers) =
            (&mut Random::new(self.seed, Purpose::Plane, index), Vec::new());
        let plane = Plane::random(self.sampler.family, self.sampler.plane.free() - 1, random);
        Model::new(system).frame().export_plane(&plane, &mut numbers);
        numbers
    }

    /// The set on the plane of an offset and directions. The way there depends on the planes alone.
    pub fn moved(
        &self,
        system: &System,
        workers: &Workers,
        plane: &[Vec<C64>],
    ) -> Result<Self, MoveError> {
        let (Sampler { frame, degree, .. }, shape) = (&self.sampler, self.sampler.shape());
        let sound = |vector: &Vec<C64>| {
            vector.len() == shape.variables && vector.iter().all(|x| x.is_finite())
        };
        if plane.len() != shape.codimension + 1 || !plane.iter().all(sound) {
            return Err(MoveError::Shape {
                directions: shape.codimension,
                variables: shape.variables,
            });
        }
        let equations = self.equations(plane).ok_or(MoveError::Dependent)?;
        let own = frame.import_plane(&plane.concat());
        let Some(target) =
            own.or_else(|| Some(graph_form(frame, &equations, shape.codimension)?.1))
        else {
            return self.reframed(system, workers, &equations)?.moved(system, workers, plane);
        };
        let mut sampler = self.sampler.clone();
        let targets = std::slice::from_ref(&target);
        let arrivals =
            sampler.move_to(workers, Options::FAITHFUL, Routes::Short, targets, self.seed, 0)?;
        if !arrivals.complete[0] {
            let missing = arrivals.records.iter().filter(|record| !record.verified).count();
            return Err(MoveError::Incomplete { missing, degree: *degree });
        }
        for part in &mut sampler.parts {
            part.start =
                Section { plane: target.clone(), points: arrivals.points.subset(&part.paths) };
        }
        Ok(Self { sampler: Sampler { plane: target, ..sampler }, ..*self })
    }

    /// For each point, the one that it has become after going through the planes and back.
    pub fn permutation(
        &self,
        system: &System,
        workers: &Workers,
        planes: &[Vec<Vec<C64>>],
    ) -> Result<Vec<usize>, MoveError> {
        let block = self.block();
        let home: Vec<_> =
            block.planes.chunks(block.shape.variables).map(<[C64]>::to_vec).collect();
        let end = planes
            .iter()
            .chain([&home])
            .try_fold(self.clone(), |set, plane| set.moved(system, workers, plane))?;
        let (frame, mut ends) = (&self.sampler.frame, Points::new(block.shape.variables + 1));
        for point in end.sampler.start().points.iter() {
            ends.push(&reframed(point, &end.sampler.frame, frame));
        }
        let images: Vec<_> = matches(&ends, &self.sampler.start().points).into_values().collect();
        if images.len() == block.shape.degree { Ok(images) } else { Err(MoveError::Open) }
    }

    /// Whether some points are those of whole components, and their relative trace sum.
    pub fn trace_test(
        &self,
        workers: &Workers,
        points: &[usize],
    ) -> Result<(bool, f64), MoveError> {
        let (degree, mut all) = (self.sampler.degree, vec![None; self.sampler.degree]);
        for part in &self.sampler.parts {
            // The same shift for every part, so that their terms can be added.
            let own = terms(
                workers,
                &part.program,
                &part.start,
                &mut Random::new(self.seed, Purpose::Breakup, u64::MAX),
            )?;
            for (&path, term) in part.paths.iter().zip(own) {
                all[path] = Some(if self.rounded { term.rounded() } else { term });
            }
        }
        let trace = points.iter().try_fold(Trace::empty(), |sum, &point| {
            all.get_mut(point)
                .and_then(Option::take)
                .map(|term| sum + term)
                .ok_or(MoveError::NoSuchPoint { point, degree })
        })?;
        match (trace.is_zero(), trace.passes()) {
            (true, false) => Err(MoveError::IllConditioned),
            (_, passes) => Ok((passes, if points.is_empty() { 0.0 } else { trace.residual() })),
        }
    }

    /// The linear equations of a plane, each as `[c, a...]`, if its directions are independent.
    fn equations(&self, plane: &[Vec<C64>]) -> Option<Vec<Vec<C64>>> {
        let (frame, (offset, directions)) = (&self.sampler.frame, plane.split_first()?);
        let unit = |variable| libm::scalbn(1.0, frame.exponent(variable));
        let mut basis =
            Matrix::from_fn(offset.len(), directions.len(), |i, j| directions[j][i] / unit(i));
        for mut column in basis.column_iter_mut() {
            let largest = column.iter().map(C64::l1_norm).fold(0.0, f64::max);
            column.iter_mut().for_each(|entry| *entry /= largest);
        }
        svd(basis.clone())?.values.iter().all(|&value| value > SEPARATION).then_some(())?;
        let space = completed(&basis);
        let equations = space.column_iter().skip(directions.len()).map(|normal| {
            let slopes: Vec<_> =
                normal.iter().enumerate().map(|(i, entry)| entry.conj() / unit(i)).collect();
            let constant: C64 = slopes.iter().zip(offset).map(|(a, x)| -a * x).sum();
            [vec![constant], slopes].concat()
        });
        Some(equations.collect())
    }

    /// The same set, with such variables free that the plane of these equations is a graph too.
    fn reframed(
        &self,
        system: &System,
        workers: &Workers,
        equations: &[Vec<C64>],
    ) -> Result<Self, MoveError> {
        let (old, codimension) = (&self.sampler, self.sampler.plane.free() - 1);
        let (frame, _) = graph_form(&old.frame, equations, 0)
            .filter(|new| new.0 != old.frame)
            .ok_or(MoveError::Dependent)?;
        let (_, plane) = graph_form(&frame, &slices(&old.frame, &old.plane), codimension)
            .ok_or(MoveError::Special)?;
        let mut points = Points::new(old.family.variables + 1);
        old.start()
            .points
            .iter()
            .for_each(|point| points.push(&reframed(point, &old.frame, &frame)));
        let model = Model::in_frame(system, frame);
        let draft = Draft { model, plane, points, error: ACCURACY, whole: false, gaps: Vec::new() };
        let set = draft.finish(workers, &mut Random::new(self.seed, Purpose::Preparation, 2))?;
        Self::new(set.sampler.ok_or(MoveError::Special)?, self.seed, self.rounded)
    }
}
