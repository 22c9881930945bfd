//! A plain scalar evaluator, which shares no code with the compiled programs.

use num_rational::BigRational;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::C64;
use crate::algebra::{Exact, Polynomial, SystemBuilder};

/// A configuration that draws the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A truncated power series.
pub type Series = Vec<C64>;

pub fn times(a: &[C64], b: &[C64]) -> Series {
    (0..a.len()).map(|k| (0..=k).map(|j| a[j] * b[k - j]).sum()).collect()
}

pub fn over(a: &[C64], b: &[C64]) -> Series {
    let mut quotient = Series::new();
    for k in 0..a.len() {
        quotient.push((a[k] - (0..k).map(|j| quotient[j] * b[k - j]).sum::<C64>()) / b[0]);
    }
    quotient
}

#[derive(Clone, Debug)]
pub enum Expression {
    /// Thirds of the real and the imaginary part.
    Constant(i32, i32),
    Variable(usize),
    Sum(Vec<Expression>),
    Product(Vec<Expression>),
    Power(Box<Expression>, u32),
}

impl Expression {
    pub fn arbitrary(variables: usize) -> impl Strategy<Value = Self> {
        let leaf = prop_oneof![
            1 => (-9..9, -4..4).prop_map(|(re, im)| Self::Constant(re, im)),
            1 => prop_oneof![Just(3), Just(-3), Just(6)].prop_map(|re| Self::Constant(re, 0)),
            6 => (0..variables).prop_map(Self::Variable),
        ];
        leaf.prop_recursive(3, 40, 6, |inner| {
            prop_oneof![
                4 => prop::collection::vec(inner.clone(), 2..7).prop_map(Self::Sum),
                3 => prop::collection::vec(inner.clone(), 2..4).prop_map(Self::Product),
                1 => (inner, 2..4u32).prop_map(|(base, power)| Self::Power(Box::new(base), power)),
            ]
        })
    }

    pub fn build(&self, builder: &mut SystemBuilder) -> Polynomial<Exact> {
        let third = |n: i32| BigRational::new(n.into(), 3.into());
        match self {
            Self::Constant(re, im) => Polynomial::constant(Exact::new(third(*re), third(*im))),
            Self::Variable(index) => builder.variable(&format!("x{index}")),
            Self::Sum(terms) => {
                terms.iter().fold(Polynomial::default(), |s, t| s + t.build(builder))
            }
            Self::Product(factors) => {
                let factors: Vec<_> = factors.iter().map(|factor| factor.build(builder)).collect();
                factors.into_iter().reduce(|a, b| builder.product(a, b)).unwrap()
            }
            Self::Power(base, power) => {
                let base = base.build(builder);
                builder.power(base, *power)
            }
        }
    }

    pub fn evaluate(&self, point: &[Series]) -> Series {
        let constant =
            |value| (0..point[0].len()).map(|k| if k == 0 { value } else { C64::ZERO }).collect();
        match self {
            Self::Constant(re, im) => constant(C64::new(f64::from(*re), f64::from(*im)) / 3.0),
            Self::Variable(index) => point[*index].clone(),
            Self::Sum(terms) => terms.iter().fold(constant(C64::ZERO), |sum: Series, term| {
                sum.iter().zip(term.evaluate(point)).map(|(a, b)| a + b).collect()
            }),
            Self::Product(factors) => factors
                .iter()
                .fold(constant(C64::ONE), |p: Series, f| times(&p, &f.evaluate(point))),
            Self::Power(base, power) => {
                let base = base.evaluate(point);
                (0..*power).fold(constant(C64::ONE), |product: Series, _| times(&product, &base))
            }
        }
    }
}
