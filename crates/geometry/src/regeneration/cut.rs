//! Intersects the set of one stage with a hypersurface.
//!
//! On a plane with one more direction, the set is a curve. Moving the stage's points to `d`
//! hyperplanes of a pencil gives the curve's zeros of `a^d - b^d`, for linear forms `a` and `b`.
//! A homotopy then turns that product into the hypersurface's form, of degree `d`.

use std::collections::BTreeSet;

use transect_core::algebra::{Monomial, Polynomial};
use transect_core::model::Form;
use transect_core::number::{Complex, Dd};
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::tolerances::FINE_SEPARATION;
use transect_core::track::Options;
use transect_scheduler::{Cancelled, Coverage, Mover, Section, coincidences, passes_trace_test};

use super::paths::Homotopy;
use super::{Search, Stage};
use crate::endgame::Fate;
use crate::witness::Gap;

/// Points at which the sizes of the two forms are compared.
const BALANCING_POINTS: usize = 15;

impl Search<'_> {
    /// The next stage. Later attempts track more carefully from the start.
    pub(super) fn cut(
        &mut self,
        stage: &Stage,
        form: Form,
        attempt: usize,
    ) -> Result<Stage, Cancelled> {
        let (codimension, degree) = (stage.tracked.len() + 1, self.model.degree(form));
        let _span = tracing::debug_span!("stage", codimension, degree, attempt).entered();
        let plane = Plane::random(self.model.planes(), codimension, &mut self.random);
        let (product, sections) = self.pencil(&plane, degree);

        let start = Section { plane: stage.plane.clone(), points: stage.regular.cast() };
        let program = &Program::compile(&self.model, &stage.tracked, &[]);
        let (workers, coverage) = (self.workers, &Coverage::Whole);
        let mover = Mover {
            workers,
            program,
            start: &start,
            coverage,
            options: Options::FAST,
            variant: None,
        };
        let arrivals = mover.move_to(&sections, self.seed, self.random.bits() >> 1)?;
        let arrived: Vec<_> =
            (0..arrivals.records.len()).filter(|&i| arrivals.records[i].verified).collect();

        let weight = self.balance(&plane, form, product);
        let [outward, inward] = [true, false].map(|outward| {
            let (moving, parameter) =
                (if outward { form } else { product }, self.model.parameter());
            let term = |f: Form| {
                Monomial::from_powers([(f.factor(), 1), (parameter, u32::from(f == moving))])
            };
            let sum =
                Polynomial::from_iter([(term(form), Complex::real(1.0)), (term(product), weight)]);
            let tracked = [&stage.tracked[..], &[self.model.add(sum, degree)]].concat();
            Program::compile(&self.model, &tracked, &[])
        });
        let homotopy = Homotopy { workers, outward: &outward, inward: &inward, plane: &plane };
        let fates = homotopy.fates(&arrivals.points.subset(&arrived), attempt, &mut self.random)?;

        let width = stage.regular.width();
        let (mut regular, mut singular) = (Points::<Dd>::new(width), Points::<Dd>::new(width));
        let (mut infinite, mut lost) = (0, arrivals.records.len() - arrived.len());
        let (mut errors, mut horizon) = (Vec::new(), f64::INFINITY);
        for fate in &fates {
            match fate {
                Fate::Regular(point, error) => {
                    regular.push(point);
                    errors.push(*error);
                }
                Fate::Singular(point) => singular.push(point),
                Fate::AtInfinity(reach) => (infinite, horizon) = (infinite + 1, reach.min(horizon)),
                Fate::Lost => lost += 1,
            }
        }
        let (singular, solitary) = clusters(&singular);
        lost += solitary;
        tracing::debug!(
            paths = fates.len(),
            regular = regular.len(),
            singular = singular.len(),
            infinite,
            lost
        );
        let mut gaps = Vec::new();
        if lost > 0 {
            gaps.push(Gap::LostPaths { codimension, paths: lost });
        } else if plane.dependent() > 0
            && !passes_trace_test(workers, &inward, &plane, regular.clone(), &mut self.random)?
        {
            // A finite end was taken for one at infinity, or a path jumped onto a singular one.
            tracing::debug!("the trace test failed");
            gaps.push(Gap::Trace { codimension });
        }
        let tracked = [&stage.tracked[..], &[form]].concat();
        Ok(Stage { tracked, plane, regular, errors, singular, horizon, gaps })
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

/// The distinct singular ends, and the number of those that only one path reached. Several paths
/// end at every multiple point, so those are regular but too ill-conditioned to confirm.
fn clusters(points: &Points<Dd>) -> (Points<Dd>, usize) {
    let pairs = coincidences(points.iter().enumerate().map(|(i, x)| (i, x, FINE_SEPARATION)));
    let centres: BTreeSet<_> = pairs.iter().map(|pair| pair.1).collect();
    (
        points.subset(&Vec::from_iter(centres.iter().copied())),
        points.len() - pairs.len() - centres.len(),
    )
}
