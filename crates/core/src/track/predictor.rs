//! The predictor: a Padé approximant with one pole, shared by all coordinates.
//!
//! Telen, Van Barel and Verschelde, "A robust numerical path tracking algorithm for polynomial
//! homotopy continuation" (2020): the pole lies near the closest branch point, so its distance
//! bounds the step before any Newton iteration is spent.

use super::coordinates::Coordinates;
use super::settings::{LATER_RATIOS, TrackerSettings};
use crate::lanes::{Lanes, Mask, Native, norm_sqr};
use crate::number::{Complex, Real};
use crate::program::ORDER;

/// The Taylor series of each lane's path, at the last point that it accepted.
pub(super) struct Pade<V: Lanes> {
    size: usize,
    /// The coordinates of each order, from 0.
    coefficients: Vec<Complex<V>>,
    /// The reciprocal of the pole.
    ratio: Complex<V::Coarse>,
    /// The square of the distance that the longest step would cover.
    pub step_length: V::Coarse,
}

impl<V: Lanes> Pade<V> {
    pub fn new(size: usize) -> Self {
        let coefficients = vec![Complex::real(0.0); size * (ORDER + 1)];
        Self {
            size,
            coefficients,
            ratio: Complex::real(0.0),
            step_length: V::Coarse::constant(0.0),
        }
    }

    /// The last accepted point.
    #[inline(always)]
    pub fn point(&mut self) -> &mut [Complex<V>] {
        &mut self.coefficients[..self.size]
    }

    /// Writes the point that is `step` further on. A step of zero needs no series.
    #[inline(always)]
    pub fn predict(&self, step: V::Coarse, out: &mut [Complex<V>]) {
        let moving = V::Coarse::constant(0.0).lt(step);
        let tail = Complex::widen(Complex::real(1.0).add_scaled(self.ratio, -step).recip());
        let step = V::widen(step);
        for (j, out) in out.iter_mut().enumerate() {
            let mut sum = self.coefficients[ORDER * self.size + j] * tail;
            for order in (0..ORDER).rev() {
                sum = self.coefficients[order * self.size + j].add_scaled(sum, step);
            }
            *out = Complex::select(moving, sum, self.coefficients[j]);
        }
    }

    /// Expands the path at the corrected point, in the `accepted` lanes.
    #[inline(always)]
    pub fn update(&mut self, coordinates: &mut (impl Coordinates<V> + ?Sized), accepted: Mask<V>) {
        let corrected = coordinates.point().iter().zip(coordinates.solution());
        for (kept, (&x, &delta)) in self.coefficients.iter_mut().zip(corrected) {
            *kept = Complex::select(accepted, x - delta, *kept);
        }
        for order in 1..=ORDER {
            coordinates.expand(order);
            let kept = &mut self.coefficients[order * self.size..];
            for (kept, &new) in kept.iter_mut().zip(coordinates.solution()) {
                *kept = Complex::select(accepted, new, *kept);
            }
        }
    }

    /// Fits the pole, and gives the longest step that looks safe.
    ///
    /// `lipschitz` is the square of Newton's Lipschitz estimate, and `noise` the square of a
    /// negligible distance.
    #[inline(always)]
    pub fn plan(
        &mut self,
        settings: &TrackerSettings,
        lipschitz: V::Coarse,
        noise: V::Coarse,
    ) -> V::Coarse {
        let constant = V::Coarse::constant;
        let (before, last) = self.coefficients[(ORDER - 1) * self.size..].split_at(self.size);
        let mut overlap = Complex::<V::Coarse>::real(0.0);
        for (a, b) in before.iter().zip(last) {
            overlap = overlap.add_product(a.coarse().conj(), b.coarse());
        }
        let (before, last) = (norm_sqr(before) + noise, norm_sqr(last));
        self.ratio = overlap.scale(constant(LATER_RATIOS) / before);

        let by_pole = constant(1.0).min(constant(settings.trust_region) * (before / last).sqrt());
        if settings.relative_noise > 0.0 {
            self.step_length =
                norm_sqr(&self.coefficients[self.size..2 * self.size]) * by_pole * by_pole;
        }
        let mut term = last;
        for _ in 0..ORDER {
            term = term * by_pole * by_pole;
        }
        let excess = constant(settings.target_contraction * settings.target_contraction)
            / (lipschitz * term);
        by_pole * constant(1.0).min(excess.sqrt().sqrt().sqrt())
    }
}
