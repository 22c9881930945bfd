//! Samples of one component in double-double, projected on the kept variables.

use transect_core::C64;
use transect_core::linear::dense::{Matrix, completed, svd};
use transect_core::number::{Complex, Dd, Scalar};
use transect_core::plane::Plane;
use transect_core::points::{Points, norm};
use transect_core::random::{Purpose, Random};
use transect_core::samples::FirstSet;
use transect_core::track::{Leg, Measure, Options, PathEnd};
use transect_scheduler::{Part, Routes, Sampler, Workers};

use super::basis::monomial_count;
use super::{Implicitizer, Number, Obstacle};
use crate::ClaimError;

/// A coordinate within this many times its error of zero is zero. Otherwise scaling would blow
/// its noise up into a variable.
const ZERO_OVER_ERROR: f64 = 1e4;
/// A unit tangent vector whose projection is shorter than this is lost: halfway between rounding
/// and a generic length.
const LOST_TANGENT: f64 = 1e-8;
/// The points whose tangent spaces vote on the image's dimension.
const VOTERS: usize = 5;
/// Samples beyond twice the conditions that a component can impose, for the lowest degrees.
const SPARE: usize = 8;
/// The most paths in one move, which bounds memory.
const PATHS_AT_ONCE: usize = 1 << 14;

/// A projected point in the user's coordinates.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub point: Vec<Number>,
    /// The largest relative error of a coordinate that is not zero.
    pub error: f64,
}

/// What is known of a component's image before it has equations.
pub(super) struct Image {
    pub dimension: usize,
    /// The component's own degree, which bounds the image's.
    pub source_degree: usize,
    /// A generic point of it.
    pub point: Vec<C64>,
}

/// A growing list of generic points of one component.
pub(super) struct Cloud<'a> {
    job: Implicitizer<'a>,
    sampler: Sampler,
    samples: Vec<Sample>,
    /// The rank of the projection at each of the first samples.
    ranks: Vec<usize>,
    planes: u64,
}

impl<'a> Cloud<'a> {
    pub fn new(job: Implicitizer<'a>, component: &FirstSet) -> Result<Self, ClaimError> {
        let sampler = crate::sampler(job.system, component, job.workers, job.seed)?;
        Ok(Self { job, sampler, samples: Vec::new(), ranks: Vec::new(), planes: 0 })
    }

    pub fn workers(&self) -> &'a Workers {
        self.job.workers
    }

    /// The image, whose dimension is the generic rank of the projection.
    pub fn image(&mut self) -> Result<Image, Obstacle> {
        self.grow(VOTERS)?;
        self.ranks.sort_unstable();
        let dimension = *self.ranks.get(self.ranks.len() / 2).ok_or(Obstacle::FewSamples)?;
        let point = self.samples[0].point.iter().map(|&x| x.into()).collect();
        Ok(Image { dimension, source_degree: self.sampler.degree, point })
    }

    /// Samples that determine the forms of a degree on the component, and fresh ones to check them.
    pub fn samples(&mut self, degree: u32, columns: usize) -> Result<[&[Sample]; 2], Obstacle> {
        let dimension = self.sampler.plane.dependent();
        if dimension == 0 {
            return Ok([&self.samples[..1]; 2]);
        }
        // Chardin's bound on the Hilbert function.
        let conditions = monomial_count(dimension, degree).saturating_mul(self.sampler.degree);
        let count = 2 * conditions.min(columns) + SPARE;
        self.grow(count + SPARE)?;
        Ok([&self.samples[..count], &self.samples[count..count + SPARE]])
    }

    /// Takes one point from each plane, since those of one plane are not independent.
    fn grow(&mut self, count: usize) -> Result<(), Obstacle> {
        let Implicitizer { workers, seed, .. } = self.job;
        let Sampler { family, degree, .. } = self.sampler;
        while self.samples.len() < count {
            let (first, before) = (self.planes, self.samples.len());
            self.planes += (count - before).min(PATHS_AT_ONCE / degree).max(VOTERS) as u64;
            let draw = |index| {
                let random = &mut Random::new(seed, Purpose::Plane, index);
                Plane::random(family, self.sampler.plane.free() - 1, random)
            };
            let planes: Vec<_> = (first..self.planes).map(draw).collect();
            // An irreducible component has one part.
            let part = self.sampler.parts.first().ok_or(Obstacle::FewSamples)?;
            let (own, mut points, mut legs) =
                (part.paths.len(), Points::<Dd>::new(family.variables + 1), Vec::new());
            if self.sampler.plane.dependent() == 0 {
                points = part.start.points.cast();
                legs = vec![Leg::straight(&part.start.plane, &part.start.plane); own];
            } else {
                let mover = part.mover(workers, Options::FAST, Routes::Common);
                let arrivals = mover.move_to(&planes, seed, first)?;
                for (index, plane) in planes.iter().enumerate() {
                    if arrivals.complete[index] {
                        points.push(&arrivals.points[index * own + index % own]);
                        legs.push(Leg::straight(plane, plane));
                    }
                }
            }
            let legs: Vec<_> = legs.iter().collect();
            let ends = workers.refine(&part.program, &legs, &mut points, Measure::Affine)?;
            for (point, (end, _)) in points.iter().zip(ends).filter(|each| each.1.0.is_good()) {
                self.samples.push(self.projected(part, point, &end));
                if self.ranks.len() < VOTERS {
                    self.ranks.extend(self.rank(part, point));
                }
            }
            if self.samples.len() == before {
                return Err(Obstacle::FewSamples);
            }
        }
        Ok(())
    }

    fn projected(&self, part: &Part, point: &[Number], end: &PathEnd) -> Sample {
        // Rounded coefficients of an overdetermined system show in the residual alone.
        let relative = end.error.max(end.residual * end.condition).max(Dd::ROUNDOFF);
        let (frame, absolute, mut error) = (part.model.frame(), relative * norm(point), relative);
        let coordinates = self.job.kept.iter().map(|&variable| {
            let x = point[frame.position(variable)];
            if x.abs() <= ZERO_OVER_ERROR * absolute {
                return Number::real(0.0);
            }
            error = error.max(absolute / x.abs());
            (x / point[0]).shifted(frame.exponent(variable))
        });
        Sample { point: coordinates.collect(), error }
    }

    /// The dimension of the projected tangent space at a point.
    fn rank(&self, part: &Part, point: &[Number]) -> Option<usize> {
        let dimension = self.sampler.plane.dependent();
        if dimension == 0 || !self.job.projects() {
            return Some(dimension);
        }
        let point: Vec<Complex<f64>> = point.iter().map(|x| x.cast()).collect();
        let jets = part.model.jets(&part.tracked, &point);
        let normal = |i: usize, j: usize| jets[j].gradient[i + 1].conj() / jets[j].steepness;
        let space = completed(&Matrix::from_fn(point.len() - 1, jets.len(), normal));
        let (frame, kept) = (part.model.frame(), self.job.kept);
        let tangent = |i: usize, j: usize| space[(frame.position(kept[i]) - 1, jets.len() + j)];
        let values = svd(Matrix::from_fn(kept.len(), dimension, tangent))?.values;
        Some(values.iter().filter(|&&value| value > LOST_TANGENT).count())
    }
}
