//! The tracker behind an interface that hides the lanes.

use super::curvature::{Bender, Curvature};
use super::homotopy::Homotopy;
use super::leg::Leg;
use super::motion::Motion;
use super::options::Options;
use super::refill::Stepper;
use super::refiner::Refiner;
use super::result::{Measure, Outcome, PathEnd};
use super::tracker::Tracker;
use crate::lanes::{Backend, Lanes, Native, WithLanes};
use crate::number::{Complex, Dd, Double, Real, Scalar};
use crate::program::Program;

/// Scratch space for one thread's work on a program, in the precision `S`.
///
/// Each method takes one leg for each point, and the points' coordinates one after another.
/// Points that share a leg should share the reference too, which saves loading it again.
pub trait Engine<S> {
    /// Moves each point to the end of its leg, and refines it there. `go_on` is asked every few
    /// steps, and the ends mean nothing once it has said no.
    fn follow(
        &mut self,
        legs: &[&Leg],
        points: &mut [Complex<S>],
        options: &Options,
        measure: Measure,
        go_on: &dyn Fn() -> bool,
    ) -> Vec<PathEnd>;

    /// Refines points that are already near the ends of their legs, and completes those `ends`
    /// that have arrived.
    fn refine(
        &mut self,
        legs: &[&Leg],
        points: &mut [Complex<S>],
        measure: Measure,
        ends: &mut [PathEnd],
    );

    /// Applies exactly one Newton iteration at the end of each leg.
    fn iterate(&mut self, legs: &[&Leg], points: &mut [Complex<S>]);

    /// The curvature at the start of each leg, which must be straight and between parallel planes.
    fn curvatures(&mut self, legs: &[&Leg], points: &[Complex<S>]) -> Vec<Curvature<S>>;

    /// For each point, the backward error of each checked form, with the parameter at zero.
    fn residuals(&mut self, points: &[Complex<S>]) -> Vec<Vec<f64>>;

    /// The steps for which lanes were available so far, whether or not they held a path.
    fn capacity_used(&self) -> u64;
}

/// A precision in which paths can be tracked.
pub trait Precision: Scalar {
    /// An engine for the program on the back end.
    fn engine(program: &Program, backend: Backend) -> Box<dyn Engine<Self> + '_>;
}

macro_rules! precision {
    ($scalar:ty, $lanes:ident => $wide:ty) => {
        impl Precision for $scalar {
            fn engine(program: &Program, backend: Backend) -> Box<dyn Engine<Self> + '_> {
                struct Build<'p>(&'p Program);
                impl<'p> WithLanes for Build<'p> {
                    type Output = Box<dyn Engine<$scalar> + 'p>;
                    fn call<$lanes: Native>(self) -> Self::Output {
                        Box::new(LaneEngine::<$wide>::new(self.0))
                    }
                }
                backend.dispatch(Build(program))
            }
        }
    };
}

precision!(f64, V => V);
precision!(Dd, V => Double<V::Narrow>);

struct LaneEngine<'p, V: Lanes> {
    program: &'p Program,
    motion: Motion<'p, V>,
    refiner: Refiner<'p, V>,
    bender: Bender<V>,
    /// A point in each lane, and a parameter of zero.
    gathered: Vec<Complex<V>>,
    passes: u64,
}

/// The end of a leg at which a batch is placed.
#[derive(Clone, Copy)]
enum At {
    Start,
    End,
}

impl<'p, V: Lanes> LaneEngine<'p, V> {
    fn new(program: &'p Program) -> Self {
        Self {
            program,
            motion: Motion::new(program),
            refiner: Refiner::new(program),
            bender: Bender::new(program.width()),
            gathered: vec![Complex::real(0.0); program.width() + 1],
            passes: 0,
        }
    }

    fn gather(&mut self, points: &[Complex<V::Scalar>]) {
        for (lane, point) in points.chunks_exact(self.program.width()).enumerate() {
            for (slot, &x) in self.gathered.iter_mut().zip(point) {
                slot.set_lane(lane, x);
            }
        }
    }

    fn scatter(&self, points: &mut [Complex<V::Scalar>]) {
        for (lane, point) in points.chunks_exact_mut(self.program.width()).enumerate() {
            for (x, slot) in point.iter_mut().zip(self.motion.coordinates()) {
                *x = slot.lane(lane);
            }
        }
    }

    /// Places the batch of points from `first` on, and gives their range of coordinates.
    fn place(
        &mut self,
        legs: &[&Leg],
        points: &[Complex<V::Scalar>],
        first: usize,
        at: At,
    ) -> std::ops::Range<usize> {
        let last = legs.len().min(first + V::WIDTH);
        for (lane, path) in (first..last).enumerate() {
            let leg = legs[path];
            if first == 0 || !std::ptr::eq(leg, legs[path - V::WIDTH]) {
                // The end plane itself, and not the start plus a rounded change.
                let still = Leg::on_plane(leg.to, leg.parameter[1], leg.parameter[1]);
                self.motion.load(lane, if matches!(at, At::End) { &still } else { leg });
            }
        }
        let width = self.program.width();
        self.gather(&points[first * width..last * width]);
        self.motion.place(&self.gathered[..width], V::Coarse::constant(0.0));
        first * width..last * width
    }
}

impl<V: Lanes> Engine<V::Scalar> for LaneEngine<'_, V> {
    fn follow(
        &mut self,
        legs: &[&Leg],
        points: &mut [Complex<V::Scalar>],
        options: &Options,
        measure: Measure,
        go_on: &dyn Fn() -> bool,
    ) -> Vec<PathEnd> {
        let mut ends = vec![PathEnd::START; legs.len()];
        self.passes +=
            Tracker::new(&mut self.motion, options).track(legs, points, &mut ends, go_on);
        self.refine(legs, points, measure, &mut ends);
        ends
    }

    fn refine(
        &mut self,
        legs: &[&Leg],
        points: &mut [Complex<V::Scalar>],
        measure: Measure,
        ends: &mut [PathEnd],
    ) {
        for (batch, ends) in ends.chunks_mut(V::WIDTH).enumerate() {
            let range = self.place(legs, points, batch * V::WIDTH, At::End);
            let quality = self.refiner.refine(&mut self.motion, measure);
            self.scatter(&mut points[range]);
            for (lane, end) in ends.iter_mut().enumerate() {
                if end.outcome == Outcome::Arrived {
                    end.iterations += quality.iterations.lane(lane) as u32;
                    end.error = quality.error.lane(lane);
                    end.condition = quality.condition.lane(lane).max(1.0);
                    end.residual = quality.residual.lane(lane);
                }
            }
        }
    }

    fn iterate(&mut self, legs: &[&Leg], points: &mut [Complex<V::Scalar>]) {
        for first in (0..legs.len()).step_by(V::WIDTH) {
            let range = self.place(legs, points, first, At::End);
            self.motion.linearise();
            self.motion.correct();
            self.scatter(&mut points[range]);
        }
    }

    fn curvatures(
        &mut self,
        legs: &[&Leg],
        points: &[Complex<V::Scalar>],
    ) -> Vec<Curvature<V::Scalar>> {
        let mut curvatures = Vec::with_capacity(legs.len());
        for first in (0..legs.len()).step_by(V::WIDTH) {
            self.place(legs, points, first, At::Start);
            let Curvature { term, scale } = self.bender.measure(&mut self.motion);
            let lanes = 0..V::WIDTH.min(legs.len() - first);
            curvatures
                .extend(lanes.map(|l| Curvature { term: term.lane(l), scale: scale.lane(l) }));
        }
        curvatures
    }

    fn residuals(&mut self, points: &[Complex<V::Scalar>]) -> Vec<Vec<f64>> {
        let width = self.program.width();
        let mut table = Vec::new();
        for batch in points.chunks(V::WIDTH * width) {
            self.gather(batch);
            self.refiner.evaluate(&self.gathered);
            let forms = 0..self.program.checked.len();
            let columns: Vec<_> = forms.map(|form| self.refiner.residual(form)).collect();
            let row = |lane| columns.iter().map(|column| column.lane(lane)).collect();
            table.extend((0..batch.len() / width).map(row));
        }
        table
    }

    fn capacity_used(&self) -> u64 {
        self.passes * V::WIDTH as u64
    }
}
