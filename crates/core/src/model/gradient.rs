//! Values and gradients at a single point, for decisions outside the hot loop.

use super::{Form, Model};
use crate::C64;
use crate::algebra::Factor;
use crate::linear::dense::Matrix;
use crate::number::{Complex, Scalar};

/// A form at one point.
#[derive(Clone, Debug)]
pub struct Jet {
    /// The form's value.
    pub value: C64,
    /// The form's derivative by each projective coordinate.
    pub gradient: Vec<C64>,
    /// What the norm of the gradient would be if no terms cancelled.
    pub steepness: f64,
}

impl Model {
    /// The Jacobian of the equations as the user wrote them, at a point of the user's.
    pub fn user_jacobian(&self, point: &[C64]) -> Matrix {
        let jets = self.jets(&self.equations, &self.frame.import_point(point));
        Matrix::from_fn(jets.len(), point.len(), |row, variable| {
            let exponent = self.exponents[self.equations[row].0] - self.frame.exponent(variable);
            jets[row].gradient[self.frame.position(variable)] * libm::scalbn(1.0, exponent)
        })
    }

    /// The given forms at a point, with the parameters at zero.
    pub fn jets<S: Scalar>(&self, forms: &[Form], point: &[Complex<S>]) -> Vec<Jet> {
        let coordinate = |v: usize| point.get(v).map_or(C64::ZERO, |&x| x.into());
        let mut jets: Vec<Jet> = Vec::new();
        for polynomial in &self.forms[..forms.iter().max().map_or(0, |last| last.0 + 1)] {
            let mut sum =
                Jet { value: C64::ZERO, gradient: vec![C64::ZERO; point.len()], steepness: 0.0 };
            let base = |factor| match factor {
                Factor::Variable(v) => coordinate(v),
                Factor::Part(part) => jets[part].value,
            };
            for (monomial, &coefficient) in polynomial.terms() {
                let powers = monomial.powers();
                let mut after = vec![C64::ONE; powers.len() + 1];
                for (i, &(factor, power)) in powers.iter().enumerate().rev() {
                    after[i] = after[i + 1] * base(factor).powu(power);
                }
                let mut before = C64::from(coefficient);
                for (i, &(factor, power)) in powers.iter().enumerate() {
                    let lower = base(factor).powu(power - 1);
                    let slope = before * lower * after[i + 1] * f64::from(power);
                    before *= lower * base(factor);
                    match factor {
                        Factor::Variable(v) if v >= point.len() => {}
                        Factor::Variable(v) => {
                            sum.gradient[v] += slope;
                            sum.steepness += slope.l1_norm();
                        }
                        Factor::Part(part) => {
                            let inner = sum.gradient.iter_mut().zip(&jets[part].gradient);
                            inner.for_each(|(entry, derivative)| *entry += slope * derivative);
                            sum.steepness += slope.l1_norm() * jets[part].steepness;
                        }
                    }
                }
                sum.value += before;
            }
            jets.push(sum);
        }
        forms.iter().map(|form| jets[form.0].clone()).collect()
    }
}
