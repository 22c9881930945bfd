//! The sparse test polynomial, and a random line to cut it with.

use std::collections::BTreeSet;
use std::fmt;

use transect_core::C64;
use transect_core::number::{Dd, Real};
use transect_core::random::{Purpose, Random};

use super::WideComplex;
use super::univariate::times_linear;

const VARIABLES: usize = 10;
const RANDOM_TERMS: usize = 5;

/// Each degree has a random stream from this index on, far above those that prepare a witness set.
const POLYNOMIAL_STREAMS: u64 = 1 << 32;
const LINE_STREAMS: u64 = 2 << 32;

type Exponents = [u32; VARIABLES];

/// `x1^d`, five distinct random monomials of lower degree, and all ten linear terms. Every
/// coefficient is a rational point of the unit circle. It displays in the input syntax.
#[derive(Clone, Debug, PartialEq)]
pub struct SparsePolynomial {
    degree: u32,
    lower_terms: Vec<(SmallFraction, Exponents)>,
}

/// `(re + im i) / denominator`.
#[derive(Clone, Copy, Debug, PartialEq)]
struct SmallFraction {
    re: i64,
    im: i64,
    denominator: i64,
}

impl SparsePolynomial {
    /// The polynomial of a degree of at least 2, which depends on the two arguments alone.
    pub fn new(degree: u32, seed: u64) -> Self {
        assert!(degree >= 2, "there are too few monomials below degree {degree}");
        let stream = POLYNOMIAL_STREAMS + u64::from(degree);
        let mut random = Random::new(seed, Purpose::Preparation, stream);
        let mut drawn = BTreeSet::new();
        while drawn.len() < RANDOM_TERMS {
            drawn.insert(random_monomial(degree - 1, &mut random));
        }
        // These come first, so that a reader meets the variables in order.
        let linear = (0..VARIABLES).map(|i| std::array::from_fn(|j| u32::from(i == j)));
        let terms = linear.chain(drawn).map(|powers| (SmallFraction::random(&mut random), powers));
        Self { degree, lower_terms: terms.collect() }
    }

    /// The coefficients of `f(offset + direction t)`, from the highest power down.
    pub(super) fn on_line(&self, offset: &[C64], direction: &[C64]) -> Vec<WideComplex> {
        let expand = |coefficient, powers: &[u32]| {
            let mut product = vec![coefficient];
            for ((&power, &constant), &slope) in powers.iter().zip(offset).zip(direction) {
                (0..power).for_each(|_| times_linear(&mut product, slope.into(), constant.into()));
            }
            product
        };
        let mut sum = expand(WideComplex::real(1.0), &[self.degree]);
        for (coefficient, powers) in &self.lower_terms {
            let term = expand(coefficient.value(), powers);
            for (total, &part) in sum.iter_mut().rev().zip(term.iter().rev()) {
                *total = *total + part;
            }
        }
        sum
    }
}

impl fmt::Display for SparsePolynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "x1^{}", self.degree)?;
        for (SmallFraction { re, im, denominator }, powers) in &self.lower_terms {
            let sign = if *im < 0 { '-' } else { '+' };
            write!(out, "\n  + ({re} {sign} {}*i)/{denominator}", im.abs())?;
            for (variable, power) in (1..).zip(powers) {
                match power {
                    0 => {}
                    1 => write!(out, "*x{variable}")?,
                    _ => write!(out, "*x{variable}^{power}")?,
                }
            }
        }
        Ok(())
    }
}

impl SmallFraction {
    /// `w^2 / |w|^2` for a Gaussian integer `w` in a disc, whose angle is all but uniform.
    fn random(random: &mut Random) -> Self {
        const RADIUS: i64 = 1 << 15;
        loop {
            let [x, y] = [random.bits(), random.bits()].map(|bits| i64::from(bits as i16));
            let denominator = x * x + y * y;
            if (1..RADIUS * RADIUS).contains(&denominator) {
                return Self { re: x * x - y * y, im: 2 * x * y, denominator };
            }
        }
    }

    fn value(self) -> WideComplex {
        let part = |part: i64| Dd::constant(part as f64) / Dd::constant(self.denominator as f64);
        WideComplex::new(part(self.re), part(self.im))
    }
}

/// Uniform among all monomials up to that degree: the gaps between bars in a row of stars.
fn random_monomial(degree: u32, random: &mut Random) -> Exponents {
    let places = u64::from(degree) + VARIABLES as u64;
    let mut bars = BTreeSet::new();
    while bars.len() < VARIABLES {
        bars.insert((random.bits() % places) as u32);
    }
    let (mut powers, mut start) = ([0; VARIABLES], 0);
    for (power, bar) in powers.iter_mut().zip(bars) {
        (*power, start) = (bar - start, bar + 1);
    }
    powers
}

/// An offset and a direction with entries on the unit circle. The direction starts with 1, which
/// makes the polynomial monic on the line.
pub(super) fn line(degree: u32, seed: u64) -> (Vec<C64>, Vec<C64>) {
    let mut random = Random::new(seed, Purpose::Preparation, LINE_STREAMS + u64::from(degree));
    let mut draw = || random.units(VARIABLES).into_iter().map(C64::from).collect::<Vec<_>>();
    let (offset, mut direction) = (draw(), draw());
    direction[0] = C64::ONE;
    (offset, direction)
}
