//! Evaluates forms at a point and its perturbed copy, in a local algebra.

use std::collections::BTreeMap;

use transect_core::algebra::Factor;
use transect_core::model::{Form, Model};
use transect_core::number::{Complex, Dd, Real};
use transect_core::points::norm;
use transect_core::random::{Key, Random};

use super::settings::{LEAST_PERTURBATION, PERTURBATION_OVER_ERROR};
use super::stochastic::{Stochastic, add_multiple};

/// A point, and the means to perturb what is computed there.
pub(crate) struct PerturbedPoint {
    point: Vec<Stochastic>,
    random: Random,
}

/// A quotient of the power series in some local coordinates `s`, by the lower triangular matrices
/// that multiply with each. Its first basis element is 1.
pub(super) struct Algebra {
    pub size: usize,
    pub multipliers: Vec<Vec<Stochastic>>,
}

/// A function `h = h(0) + Σ s_j q_j` in an algebra.
#[derive(Clone)]
pub(super) struct Germ {
    /// The matrix that multiplies with `h`, row by row.
    matrix: Vec<Stochastic>,
    /// The quotients `q_j`: for each basis element, an entry for each `j`.
    pub quotients: Vec<Stochastic>,
}

impl Algebra {
    /// The algebra of values alone, in which the quotients are the gradient.
    pub fn trivial(coordinates: usize) -> Self {
        Self { size: 1, multipliers: vec![vec![Stochastic::real(0.0)]; coordinates] }
    }

    fn constant(&self, value: Stochastic) -> Germ {
        let mut matrix = vec![Stochastic::real(0.0); self.size * self.size];
        matrix.iter_mut().step_by(self.size + 1).for_each(|entry| *entry = value);
        Germ { matrix, quotients: vec![Stochastic::real(0.0); self.size * self.multipliers.len()] }
    }

    /// `value + Σ slope_j s_j`.
    fn linear(&self, value: Stochastic, slopes: impl Iterator<Item = Stochastic>) -> Germ {
        let mut germ = self.constant(value);
        for (j, slope) in slopes.enumerate() {
            add_multiple(&mut germ.matrix, slope, &self.multipliers[j]);
            germ.quotients[j] = slope;
        }
        germ
    }

    fn product(&self, a: &Germ, b: &Germ) -> Germ {
        let (size, count) = (self.size, self.multipliers.len());
        let mut product = self.constant(Stochastic::real(0.0));
        add_multiple(&mut product.quotients, a.matrix[0], &b.quotients);
        for i in 0..size {
            for l in 0..=i {
                let factor = b.matrix[i * size + l];
                add_multiple(&mut product.matrix[i * size..], factor, &a.matrix[l * size..][..=l]);
                let lower = &a.quotients[l * count..][..count];
                add_multiple(&mut product.quotients[i * count..], factor, lower);
            }
        }
        product
    }

    fn power(&self, base: &Germ, exponent: u32) -> Germ {
        if exponent == 1 {
            return base.clone();
        }
        let half = self.power(base, exponent / 2);
        let even = self.product(&half, &half);
        if exponent.is_multiple_of(2) { even } else { self.product(&even, base) }
    }
}

impl PerturbedPoint {
    /// A point of the given relative error, with its perturbed copy.
    pub fn new(point: &[Complex<Dd>], error: f64, key: Key) -> Self {
        let mut random = key.stream();
        let size = LEAST_PERTURBATION.max(PERTURBATION_OVER_ERROR * error) * norm(point);
        let copies = point.iter().map(|&value| Stochastic {
            value,
            perturbed: value + random.unit().scale(size).cast(),
        });
        Self { point: copies.collect(), random }
    }

    /// Whether all these forms may be zero at the point.
    pub fn solves(&mut self, model: &Model, forms: &[Form]) -> bool {
        !self.vanishing(model, forms).contains(&false)
    }

    /// For each form, whether it may be zero at the point.
    pub fn vanishing(&mut self, model: &Model, forms: &[Form]) -> Vec<bool> {
        let germs = self.germs(model, forms, &Algebra::trivial(0), &[]);
        germs.iter().map(|germ| germ.matrix[0].vanishes()).collect()
    }

    /// The gradient of each form by the affine coordinates, if all of them may be zero.
    pub fn gradients(&mut self, model: &Model, forms: &[Form]) -> Option<Vec<Vec<Stochastic>>> {
        let width = self.point.len();
        let axis = |j| (0..width).map(|i| Stochastic::real(f64::from(u8::from(i == j)))).collect();
        let axes: Vec<_> = (1..width).map(axis).collect();
        let germs = self.germs(model, forms, &Algebra::trivial(axes.len()), &axes);
        germs.into_iter().map(|germ| germ.matrix[0].vanishes().then_some(germ.quotients)).collect()
    }

    /// The forms at the point plus `Σ s_j directions[j]`.
    pub(super) fn germs(
        &mut self,
        model: &Model,
        forms: &[Form],
        algebra: &Algebra,
        directions: &[Vec<Stochastic>],
    ) -> Vec<Germ> {
        let mut known = BTreeMap::new();
        for (index, &value) in self.point.iter().enumerate() {
            let slopes = directions.iter().map(|direction| direction[index]);
            known.insert(Factor::Variable(index), algebra.linear(value, slopes));
        }
        for form in model.needed_for(forms) {
            let mut sum = algebra.constant(Stochastic::real(0.0));
            for (monomial, &value) in model.polynomial(form).terms() {
                let powers = monomial.powers().iter();
                let powers = powers.map(|(factor, power)| algebra.power(&known[factor], *power));
                let term = powers.reduce(|a, b| algebra.product(&a, &b));
                let term = term.unwrap_or_else(|| algebra.constant(Stochastic::real(1.0)));
                let noise = self.random.unit().cast().scale(Dd::constant(LEAST_PERTURBATION));
                let coefficient = Stochastic { value, perturbed: value.add_product(value, noise) };
                add_multiple(&mut sum.matrix, coefficient, &term.matrix);
                add_multiple(&mut sum.quotients, coefficient, &term.quotients);
            }
            known.insert(form.factor(), sum);
        }
        forms.iter().map(|form| known[&form.factor()].clone()).collect()
    }
}
