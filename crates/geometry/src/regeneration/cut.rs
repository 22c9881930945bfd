//! Intersects the set of one stage with a hypersurface.
//!
//! On a plane with one more direction, the set is a curve. Moving the stage's points to `d`
//! hyperplanes of a pencil gives the curve's zeros of `a^d - b^d`, for linear forms `a` and `b`.
//! A homotopy then turns that product into the hypersurface's form, of degree `d`.

use std::cell::LazyCell;

use transect_core::algebra::{Monomial, Polynomial};
use transect_core::model::Form;
use transect_core::number::{Complex, Dd};
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::tolerances::{FINE_SEPARATION, SAME_LIMIT};
use transect_core::track::Options;
use transect_scheduler::{
    Cancelled, Coverage, Guards, Mover, Routes, Section, coincidences, passes_trace_test,
};

use super::paths::Homotopy;
use super::{Cascade, Ends, Limit, Stage};
use crate::endgame::{Fate, STEEPNESS};

/// Points at which the sizes of the two forms are compared.
const BALANCING_POINTS: usize = 15;

impl Cascade<'_> {
    /// The ends of the next stage. Later attempts track more carefully from the start.
    pub(super) fn cut(
        &mut self,
        stage: &Stage,
        form: Form,
        attempt: usize,
    ) -> Result<Ends, Cancelled> {
        let (codimension, degree) = (stage.ends.tracked.len() + 1, self.model.degree(form));
        let _span = tracing::debug_span!("stage", codimension, degree, attempt).entered();
        let plane = Plane::random(self.model.planes(), codimension, &mut self.random);
        let (product, sections) = self.pencil(&plane, degree);

        let (workers, Stage { ends: last, open, .. }) = (self.workers, stage);
        let start = &Section { plane: last.plane.clone(), points: open.cast() };
        let program = &Program::compile(&self.model, &last.tracked, &[]);
        // A path could jump onto a component that has left the work.
        let coverage =
            &if (self.confined || open.len() < last.regular.len()) && last.traced && last.lost == 0
            {
                let equations = (&self.model, &last.tracked[..], program);
                Coverage::Components(Guards::find(workers, equations, start, &mut self.random)?)
            } else {
                Coverage::Whole
            };
        let (options, routes) = (Options::FAST, Routes::Any);
        let mover = Mover { workers, program, start, coverage, options, routes, variant: None };
        let arrivals = mover.move_to(&sections, self.random.bits(), 0)?;
        self.paths += arrivals.records.len() as u64;
        let arrived: Vec<_> =
            (0..arrivals.records.len()).filter(|&i| arrivals.records[i].verified).collect();

        let weight = self.balance(&plane, form, product);
        let [outward, inward, steep] =
            [(form, 1), (product, 1), (product, STEEPNESS)].map(|(moving, power)| {
                let term = |f: Form| {
                    let power = if f == moving { power } else { 0 };
                    Monomial::from_powers([(f.factor(), 1), (self.model.parameter(), power)])
                };
                let sum = Polynomial::from_iter([
                    (term(form), Complex::real(1.0)),
                    (term(product), weight),
                ]);
                [&last.tracked[..], &[self.model.add(sum, degree)]].concat()
            });
        let compile = |tracked: &[Form]| Program::compile(&self.model, tracked, &[]);
        let (outward, inward, steep) =
            (&compile(&outward), &compile(&inward), LazyCell::new(|| compile(&steep)));
        let (steep, checkpoints) = (&|| &*steep, self.checkpoints);
        let homotopy = Homotopy {
            workers,
            outward,
            inward,
            steep,
            plane: &plane,
            checkpoints,
            paths: arrived.len(),
        };
        let fates = homotopy.fates(&arrivals.points.subset(&arrived), attempt, &mut self.random)?;

        let width = open.width();
        let (mut regular, mut singular) = (Points::<Dd>::new(width), Vec::new());
        let (mut infinite, mut lost) = (0, arrivals.records.len() - arrived.len());
        let (mut errors, mut horizon) = (Vec::new(), f64::INFINITY);
        for fate in &fates {
            match fate {
                Fate::Regular(point, error) => {
                    regular.push(point);
                    errors.push(*error);
                }
                Fate::Singular(point, error) => {
                    singular.push(Limit { point: point.clone(), error: *error, paths: 1 })
                }
                Fate::AtInfinity(reach) => (infinite, horizon) = (infinite + 1, reach.min(horizon)),
                Fate::Lost => lost += 1,
            }
        }
        let singular = clusters(singular);
        tracing::debug!(
            paths = fates.len(),
            regular = regular.len(),
            singular = singular.len(),
            infinite,
            lost
        );
        // It fails if a finite end was taken for one at infinity, or a path jumped onto a singular one.
        let traced = plane.dependent() == 0
            || passes_trace_test(workers, inward, &plane, regular.clone(), &mut self.random)?;
        let tracked = [&last.tracked[..], &[form]].concat();
        Ok(Ends { tracked, plane, regular, errors, singular, horizon, lost, traced })
    }

    /// The form `a^d - b^d`, and the parts of the plane on which it vanishes.
    fn pencil(&mut self, plane: &Plane, degree: u32) -> (Form, Vec<Plane>) {
        let count = plane.free() - 1;
        let scale = (2.0 * count.min(plane.dependent() + 1) as f64).sqrt().recip();
        let [centre, spread] = [(); 2]
            .map(|()| (0..count).map(|_| self.random.unit().scale(scale)).collect::<Vec<_>>());
        let a: Vec<_> = centre.iter().map(|&c| -c).chain([Complex::real(1.0)]).collect();
        let terms = [(&a, 1.0), (&spread, -1.0)].map(|(coefficients, sign)| {
            (
                Monomial::power(self.model.add_linear(coefficients).factor(), degree),
                Complex::real(sign),
            )
        });
        let sections = (0..degree).map(|index| {
            let (sin, cos) =
                libm::sincos(std::f64::consts::TAU * f64::from(index) / f64::from(degree));
            let row =
                centre.iter().zip(&spread).map(|(c, &s)| c.add_product(Complex::new(cos, sin), s));
            plane.section(&row.collect::<Vec<_>>())
        });
        (self.model.add(Polynomial::from_iter(terms), degree), sections.collect())
    }

    /// A factor of random phase that gives `product` the typical size of `form` on the plane.
    fn balance(&mut self, plane: &Plane, form: Form, product: Form) -> Complex<Dd> {
        let mut ratios = Vec::new();
        for _ in 0..BALANCING_POINTS {
            let jets =
                self.model.jets(&[form, product], &plane.point(&self.random.units(plane.free())));
            ratios.push(jets[0].value.l1_norm() / jets[1].value.l1_norm());
        }
        ratios.retain(|ratio| ratio.is_normal());
        ratios.sort_by(f64::total_cmp);
        self.random.unit().scale(ratios.get(ratios.len() / 2).copied().unwrap_or(1.0)).cast()
    }
}

/// The distinct limits, each as accurate as its best path gave it.
fn clusters(mut limits: Vec<Limit>) -> Vec<Limit> {
    let separation = |limit: &Limit| FINE_SEPARATION.max(SAME_LIMIT * limit.error);
    let pairs = coincidences(
        limits.iter().enumerate().map(|(i, limit)| (i, &limit.point[..], separation(limit))),
    );
    for (repeat, centre) in pairs {
        let paths = limits[centre].paths + 1;
        if limits[repeat].error < limits[centre].error {
            limits.swap(repeat, centre);
        }
        (limits[repeat].paths, limits[centre].paths) = (0, paths);
    }
    limits.retain(|limit| limit.paths > 0);
    limits
}
