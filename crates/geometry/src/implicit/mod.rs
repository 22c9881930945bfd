//! Equations of a set, or of its projection, by interpolating samples of rising degree.

mod basis;
mod cloud;
mod echelon;
mod equation;
mod fractions;
mod interpolate;
mod kernel;
mod shorten;
mod text;
mod verdict;

use transect_core::algebra::System;
use transect_core::number::{Complex, Dd};
use transect_core::samples::FirstSet;
use transect_scheduler::{Cancelled, Workers};

use crate::{ClaimError, Decomposer};
use basis::monomial_count;
use cloud::Cloud;
use equation::Equation;
use verdict::Verdict;

/// The most monomials up to one degree. The SVD's time is their cube, and some seconds at this.
const MOST_MONOMIALS: usize = 1000;

type Number = Complex<Dd>;

/// The equations that were found.
#[derive(Clone, Debug)]
pub struct Implicit {
    /// By rising degree, in the input syntax without `;`. Each vanishes on the set.
    pub equations: Vec<String>,
    /// Whether a file of them names every kept variable, and first does so in the given order.
    pub names_in_order: bool,
    /// Whether they are verified to cut out exactly the set.
    pub complete: bool,
    /// Sentences on what is not, and on why there are no equations.
    pub warnings: Vec<String>,
}

/// What stands between the equations so far and a verified answer.
#[derive(Debug, thiserror::Error)]
enum Obstacle {
    #[error(
        "degree {degree} in {variables} variables has {count} monomials, over the limit of \
         {MOST_MONOMIALS}, so equations are missing; --keep or --component may help"
    )]
    Monomials { degree: u32, variables: usize, count: usize },
    #[error(
        "the singular values of degree {degree} have no clear gap: one is {value:.1e}, with \
         errors of {noise:.1e} in the samples, so equations may be missing"
    )]
    NoGap { degree: u32, value: f64, noise: f64 },
    #[error("an equation of degree {degree} fails on fresh samples, so that degree is left out")]
    Refuted { degree: u32 },
    #[error("too few samples could be verified, so equations may be missing")]
    FewSamples,
    #[error(
        "the equations vanish on fresh samples, but are not verified to cut out the set: no small \
         fractions fit their coefficients, and `decompose` takes the rounded ones as exact, which \
         destroys the set"
    )]
    Rounded,
    #[error("the equations vanish on fresh samples, but are not verified to cut out the set: {0}")]
    Unverified(String),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Finds equations for the sets of one system.
#[derive(Clone, Copy)]
pub struct Implicitizer<'a> {
    /// The equations that the set is part of.
    pub system: &'a System,
    /// The distinct variables to project on, in the order of the result.
    pub kept: &'a [usize],
    /// The threads.
    pub workers: &'a Workers,
    /// Fixes every random choice.
    pub seed: u64,
    /// The limit on paths when the result is decomposed.
    pub most_paths: u64,
}

impl Implicitizer<'_> {
    /// The equations of the reduced set. It is `foreign` if another program first wrote it.
    pub fn run(&self, first: &FirstSet, foreign: bool) -> Result<Implicit, ClaimError> {
        let _span = tracing::info_span!("implicitize").entered();
        // Each component needs its own share of samples, and has an image of its own dimension.
        let parts =
            Decomposer::new(self.system, self.workers, self.seed).of_record(first, foreign)?;
        let clouds =
            parts.components().map(|(layer, each)| Cloud::new(*self, &layer.witness_set(each)));
        let mut clouds = clouds.collect::<Result<Vec<_>, _>>()?;
        let (mut equations, mut complete, mut warnings) = (vec![], parts.complete, parts.warnings);
        if clouds.is_empty() {
            equations.extend(complete.then(|| Equation::one(self.kept.len())));
        } else {
            match self.search(&mut clouds, &mut equations) {
                Ok(()) if equations.is_empty() => {
                    let subject = if self.projects() { "projection" } else { "set" };
                    warnings.push(format!("the {subject} fills its space, so it has no equations"));
                }
                Ok(()) => {}
                Err(Obstacle::Cancelled(cancelled)) => return Err(cancelled.into()),
                Err(obstacle) => {
                    complete = false;
                    warnings.push(obstacle.to_string());
                }
            }
        }
        let names = self.names();
        Ok(Implicit {
            equations: equations.iter().map(|each| text::equation(each, &names)).collect(),
            names_in_order: text::names_in_order(&equations, names.len()),
            complete,
            warnings,
        })
    }

    /// Adds the equations of each degree in turn, until they cut out the image of the clouds.
    fn search(&self, clouds: &mut [Cloud], equations: &mut Vec<Equation>) -> Result<(), Obstacle> {
        let variables = self.kept.len();
        let images = clouds.iter_mut().map(Cloud::image).collect::<Result<Vec<_>, _>>()?;
        if images.iter().any(|image| image.dimension == variables) {
            return Ok(());
        }
        // The least, since a smaller image may lie within a larger one and need no more equations.
        let codimension = images.iter().map(|image| variables - image.dimension).min().unwrap_or(0);
        // Cones over a set cut it out, and have at most its degree. A hypersurface needs just that.
        let highest = images.iter().map(|image| image.source_degree).sum::<usize>() as u32;
        let lowest = if codimension == 1 && !self.projects() { highest } else { 1 };
        let mut verdict = Verdict::Larger;
        for degree in lowest..=highest {
            let _span = tracing::debug_span!("interpolating", degree).entered();
            let count = monomial_count(variables, degree);
            if count > MOST_MONOMIALS {
                return Err(match verdict {
                    Verdict::Larger => Obstacle::Monomials { degree, variables, count },
                    _ => verdict.obstacle(equations),
                });
            }
            let new = interpolate::equations(clouds, equations, variables, degree)?;
            if new.is_empty() && verdict != Verdict::Larger {
                // Without a verdict to go by, a degree that adds nothing is the best sign of the end.
                break;
            }
            let grown = !new.is_empty();
            equations.extend(new);
            shorten::shorten(equations, degree);
            if grown && equations.len() >= codimension {
                verdict = self.verdict(equations, &images)?;
                if verdict == Verdict::Exact {
                    return Ok(());
                }
            }
        }
        Err(verdict.obstacle(equations))
    }

    fn projects(&self) -> bool {
        self.kept.len() < self.system.variables().len()
    }

    fn names(&self) -> Vec<String> {
        self.kept.iter().map(|&variable| self.system.variables()[variable].clone()).collect()
    }
}
