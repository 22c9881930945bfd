//! Forces paths to jump, by steps that are far too long, and checks that no jump survives.

use transect_core::C64;
use transect_core::lanes::Backend;
use transect_core::model::Model;
use transect_core::number::Complex;
use transect_core::plane::Plane;
use transect_core::random::{Purpose, Random};
use transect_core::track::{Leg, Measure, Options};
use transect_geometry::Cascade;
use transect_scheduler::{Arrivals, Coverage, Guards, Mover, Part, Routes, Section, Workers};

const PLANES: usize = 300;

/// A plane curve, some of its witness points, and planes to move them to.
struct Curve {
    workers: Workers,
    model: Model,
    part: Part,
    targets: Vec<Plane>,
}

impl Curve {
    fn new(equation: &str) -> Self {
        let system = transect_formats::read(equation.as_bytes()).unwrap().system;
        let workers = Workers::new(2, Backend::best(), Default::default()).unwrap();
        let part = Cascade::new(&system, &workers, 1, 100)
            .witness_set(None)
            .unwrap()
            .sampler
            .unwrap()
            .parts
            .remove(0);
        let random = &mut Random::new(1, Purpose::Fixed, 0);
        let targets = (0..PLANES).map(|_| Plane::random(part.model.planes(), 1, random)).collect();
        Self { workers, model: Model::new(&system), part, targets }
    }

    fn affine(&self, point: &[Complex<f64>]) -> [C64; 2] {
        let mut coordinates = Vec::new();
        self.part.model.frame().export_point(point, &mut coordinates);
        [coordinates[0], coordinates[1]]
    }

    fn keep_points_where(&mut self, keep: impl Fn([C64; 2]) -> bool) {
        let Section { points, .. } = &self.part.start;
        let kept: Vec<_> = (0..points.len()).filter(|&i| keep(self.affine(&points[i]))).collect();
        self.part.start.points = points.subset(&kept);
    }

    fn move_recklessly(&self, coverage: &Coverage) -> Arrivals {
        let Part { program, start, .. } = &self.part;
        let options = Options::RECKLESS;
        let mover = Mover {
            workers: &self.workers,
            program,
            start,
            coverage,
            options,
            routes: Routes::Any,
            variant: None,
        };
        mover.move_to(&self.targets, 1, 0).unwrap()
    }

    fn its_components(&self) -> Coverage {
        let equations = (&self.model, self.model.equations(), &self.part.program);
        let random = &mut Random::new(2, Purpose::Fixed, 0);
        Coverage::Components(
            Guards::find(&self.workers, equations, &self.part.start, random).unwrap(),
        )
    }
}

fn has_repeats(points: &[[C64; 2]]) -> bool {
    let same = |a: [C64; 2], b: [C64; 2]| (a[0] - b[0]).norm() + (a[1] - b[1]).norm() < 1e-7;
    (0..points.len()).any(|i| points[..i].iter().any(|&other| same(points[i], other)))
}

#[test]
fn a_jump_onto_another_path_is_caught_and_repaired() {
    let curve = Curve::new("x^9 + y^9 - 1;");
    let Part { program, start, .. } = &curve.part;
    let collided = curve.targets.iter().filter(|target| {
        let (leg, mut points) = (Leg::short(&start.plane, target), start.points.clone());
        let ends = curve.workers.follow(
            program,
            &[&leg; 9],
            &mut points,
            &Options::RECKLESS,
            Measure::Affine,
        );
        let good = points.iter().zip(ends.unwrap()).filter(|(_, end)| end.0.is_good());
        has_repeats(&good.map(|(point, _)| curve.affine(point)).collect::<Vec<_>>())
    });
    assert!(collided.count() > PLANES / 10, "the reckless steps must force jumps");

    let arrivals = curve.move_recklessly(&Coverage::Whole);
    assert_eq!(arrivals.complete, [true; PLANES]);
    assert!(arrivals.records.iter().any(|record| record.retracked));
    let points: Vec<_> = arrivals.points.iter().map(|point| curve.affine(point)).collect();
    assert!(!points.chunks(9).any(has_repeats));
    for [x, y] in points {
        assert!((x.powu(9) + y.powu(9) - 1.0).norm() < 1e-12 * (1.0 + x.norm().powi(9)));
    }
}

/// Tracks the points of one factor of an equation, whose values `factor` gives.
fn jumps_between_components_are_repaired(equation: &str, factor: impl Fn([C64; 2]) -> C64) {
    let mut curve = Curve::new(equation);
    let on_factor = |[x, y]: [C64; 2]| factor([x, y]).norm() < 1e-11 * (1.0 + x.norm_sqr()).powi(3);
    curve.keep_points_where(on_factor);
    let strays = |arrivals: &Arrivals| {
        let verified = arrivals.points.iter().zip(&arrivals.records).filter(|end| end.1.verified);
        verified.filter(|end| !on_factor(curve.affine(end.0))).count()
    };
    assert!(
        strays(&curve.move_recklessly(&Coverage::Whole)) > 0,
        "distinct ends must not be enough"
    );
    let arrivals = curve.move_recklessly(&curve.its_components());
    assert_eq!((strays(&arrivals), &arrivals.complete[..]), (0, &[true; PLANES][..]));
}

#[test]
fn a_jump_onto_an_untracked_component_is_caught_and_repaired() {
    let quintics = "(x^5 + y^5 - 1)*(x^5 + 2*y^5 - x*y - 3);";
    jumps_between_components_are_repaired(quintics, |[x, y]| x.powu(5) + y.powu(5) - 1.0);
}

#[test]
fn regression_both_points_of_a_conic_cannot_jump_together() {
    let conics = "(x^2 + y^2 - 1)*(x^2 + y^2 - 1.1)*(x^2 + 2*y^2 - x - 1);";
    jumps_between_components_are_repaired(conics, |[x, y]| x * x + y * y - 1.0);
}

/// A path on a line is predicted exactly, so here the jump is made by starting on the other line.
#[test]
fn an_end_on_another_line_is_rejected_though_no_trace_test_sees_it() {
    let [mut own, mut other] = [(); 2].map(|()| Curve::new("(x - y - 1)*(x - y - 1.01);"));
    own.keep_points_where(|[x, y]| (x - y - 1.0).norm() < 1e-9);
    other.keep_points_where(|[x, y]| (x - y - 1.01).norm() < 1e-9);
    assert_eq!(own.move_recklessly(&own.its_components()).complete, [true; PLANES]);
    let jumped = other.move_recklessly(&own.its_components());
    assert!(jumped.records.iter().all(|record| !record.verified));
    assert_eq!(jumped.complete, [false; PLANES]);
}
