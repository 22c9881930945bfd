//! The start system of a stage, and the homotopy from it to the stage's hypersurface.
//!
//! On a plane with one more direction, the set of the last stage is a curve. The start form is
//! `a^d - b^d`, for linear forms `a` and `b` and the hypersurface's degree `d`. It vanishes on `d`
//! hyperplanes of the plane, so moving the last stage's points to those gives its zeros on the curve.

use std::f64::consts::TAU;

use transect_core::algebra::{Monomial, Polynomial};
use transect_core::model::{Form, Model};
use transect_core::number::Complex;
use transect_core::plane::Plane;
use transect_core::random::Random;

use super::settings::BALANCING_POINTS;
use crate::endgame::ROOT_ORDER;

/// A product of linear forms.
pub(super) struct StartSystem {
    form: Form,
    /// The hyperplanes of the plane on which the form vanishes.
    pub hyperplanes: Vec<Plane>,
}

/// The homotopy from a start form `g` to a target `f`, in two halves. Each has its far end at
/// `t = 0`, where floating point can resolve forms of very different sizes.
pub(super) struct HomotopyForms {
    /// `γ g + t f`, for `t` from 0 to 1.
    pub departure: Form,
    /// `t γ g + f`, for `t` from 1 to 0.
    pub arrival: Form,
    /// `t^ROOT_ORDER γ g + f`, for the endgame's samples.
    pub arrival_in_root: Form,
}

impl StartSystem {
    /// A random start system of a degree on a plane.
    pub fn new(model: &mut Model, plane: &Plane, degree: u32, random: &mut Random) -> Self {
        let count = plane.codimension();
        let scale = (2.0 * count.min(plane.dependent() + 1) as f64).sqrt().recip();
        let [centre, b] =
            [(); 2].map(|()| Vec::from_iter((0..count).map(|_| random.unit().scale(scale))));
        let a: Vec<_> = centre.iter().map(|&c| -c).chain([Complex::real(1.0)]).collect();
        let terms = [(&a, 1.0), (&b, -1.0)].map(|(coefficients, sign)| {
            (Monomial::power(model.add_linear(coefficients).factor(), degree), Complex::real(sign))
        });
        let hyperplanes = (0..degree).map(|index| {
            let (sin, cos) = libm::sincos(TAU * f64::from(index) / f64::from(degree));
            let row = centre.iter().zip(&b).map(|(c, &b)| c.add_product(Complex::new(cos, sin), b));
            plane.hyperplane(&Vec::from_iter(row))
        });
        Self {
            form: model.add(Polynomial::from_iter(terms), degree),
            hyperplanes: hyperplanes.collect(),
        }
    }

    /// The homotopy to a target of the same degree.
    pub fn homotopy_to(
        &self,
        target: Form,
        model: &mut Model,
        plane: &Plane,
        random: &mut Random,
    ) -> HomotopyForms {
        let gamma = self.gamma(target, model, plane, random).cast();
        let mut with_powers = |of_target: u32, of_start: u32| {
            let term = |form: Form, power| {
                Monomial::from_powers([(form.factor(), 1), (model.parameter(), power)])
            };
            let terms =
                [(term(target, of_target), Complex::real(1.0)), (term(self.form, of_start), gamma)];
            model.add(Polynomial::from_iter(terms), model.degree(target))
        };
        HomotopyForms {
            departure: with_powers(1, 0),
            arrival: with_powers(0, 1),
            arrival_in_root: with_powers(0, ROOT_ORDER),
        }
    }

    /// A factor of random phase that gives the start form the target's typical size on the plane.
    fn gamma(
        &self,
        target: Form,
        model: &Model,
        plane: &Plane,
        random: &mut Random,
    ) -> Complex<f64> {
        let mut ratios = Vec::new();
        for _ in 0..BALANCING_POINTS {
            let jets = model.jets(&[target, self.form], &plane.point(&random.units(plane.free())));
            ratios.push(jets[0].value.l1_norm() / jets[1].value.l1_norm());
        }
        ratios.retain(|ratio| ratio.is_normal());
        ratios.sort_by(f64::total_cmp);
        random.unit().scale(ratios.get(ratios.len() / 2).copied().unwrap_or(1.0))
    }
}
