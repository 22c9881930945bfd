//! The predictor-corrector step. Each lane has its own progress and step size.

use super::corrector;
use super::homotopy::Homotopy;
use super::leg::Leg;
use super::options::Options;
use super::predictor::Predictor;
use super::refill::Stepper;
use super::result::{Outcome, PathEnd};
use crate::lanes::{LaneMask, Lanes, Native, kernel, norm_sqr};
use crate::number::{Complex, Real, Scalar};

/// The square of Newton's constant before a path has measured it.
const FIRST_BENDING: f64 = 25.0;
/// What a rejection leaves of a step.
const SHRINK: f64 = 0.6;
/// How much longer than the one before a step may be.
const GROWTH: f64 = 4.0;
/// Under feedback alone: the first step, and the growth after a success.
const BLIND: (f64, f64) = (0.1, 1.5);
/// A step may be this much longer than planned if that ends the path.
const STRETCH: f64 = 1.25;
/// The most that noise may be of the distance to a sibling, for a path that must not change to it.
const BLURRED: f64 = 1e-4;
/// Turns the push from one coordinate to the next, by an angle that is no simple fraction.
const TURN: (f64, f64) = (0.28, 0.96);
/// The shortest step near the start, where a Taylor coefficient would soon overflow.
const SHORTEST_AT_START: f64 = 1e-30;

/// The state of the paths in the lanes.
pub(super) struct Tracker<'a, V: Lanes, H> {
    homotopy: &'a mut H,
    options: &'a Options,
    predictor: Predictor<V>,
    predicted: Vec<Complex<V>>,
    progress: V::Coarse,
    step: V::Coarse,
    bending: V::Coarse,
    steps: V::Coarse,
    rejected: V::Coarse,
}

impl<'a, V: Lanes, H: Homotopy<V>> Tracker<'a, V, H> {
    pub fn new(homotopy: &'a mut H, options: &'a Options) -> Self {
        let (zero, size) = (V::Coarse::constant(0.0), homotopy.point().len());
        Self {
            homotopy,
            options,
            predictor: Predictor::new(size),
            predicted: vec![Complex::real(0.0); size],
            progress: zero,
            step: zero,
            bending: zero,
            steps: zero,
            rejected: zero,
        }
    }
}

impl<V: Lanes, H: Homotopy<V>> Stepper<V> for Tracker<'_, V, H> {
    fn load(&mut self, lane: usize, leg: &Leg) {
        self.homotopy.load(lane, leg);
    }

    /// A path opens with a step of length zero, which gives its first series.
    fn start(&mut self, lane: usize, point: &[Complex<V::Scalar>]) {
        for (slot, &x) in self.predictor.point().iter_mut().zip(point) {
            slot.set_lane(lane, x);
        }
        self.predictor.stride.set_lane(lane, 0.0);
        self.progress.set_lane(lane, 0.0);
        self.step.set_lane(lane, 0.0);
        self.steps.set_lane(lane, -1.0);
        self.rejected.set_lane(lane, 0.0);
        self.bending.set_lane(lane, FIRST_BENDING);
    }

    fn finish(&mut self, lane: usize, point: &mut [Complex<V::Scalar>]) -> PathEnd {
        for (x, slot) in point.iter_mut().zip(self.predictor.point()) {
            *x = slot.lane(lane);
        }
        let (steps, each) = (self.steps.lane(lane) as u32, self.options.iterations);
        let outcome = Outcome::of(self.progress.lane(lane), steps, self.options.most_steps);
        let wasted = each * self.rejected.lane(lane) as u32;
        PathEnd { outcome, steps, iterations: each * (steps + 1), wasted, ..PathEnd::START }
    }

    fn advance(&mut self) -> u32 {
        kernel!(V, {
            let (homotopy, options) = (&mut *self.homotopy, self.options);
            let constant = V::Coarse::constant;
            let one = constant(1.0);
            let noise = options.noise * options.noise * (V::Scalar::ROUNDOFF / f64::ROUNDOFF);
            let relative = constant(options.relative_noise * options.relative_noise);
            let noise = constant(noise).max(relative * self.predictor.stride);
            let last = (one - self.progress).lt(self.step * constant(STRETCH));
            let trial = V::Coarse::select(last, one, self.progress + self.step);
            let step = trial - self.progress;

            self.predictor.predict(step, &mut self.predicted);
            let opening = self.steps.lt(constant(0.0));
            if options.faithful {
                // Its square is the roundoff, so that noise shows as the condition number.
                let push = constant(V::Scalar::ROUNDOFF).sqrt() * norm_sqr(&self.predicted).sqrt();
                let mut push = Complex::<V>::widen(Complex::new(push, push));
                for x in &mut self.predicted {
                    push = push * Complex::new(V::constant(TURN.0), V::constant(TURN.1));
                    *x = Complex::select(opening, *x + push, *x);
                }
            }
            homotopy.place(&self.predicted, trial);
            let corrections = corrector::correct(homotopy, options.iterations);
            let accepted = corrections.accepted(options, noise).or(opening);
            self.predictor.update(homotopy, accepted);

            let bending = corrections.bending(self.bending, noise);
            self.bending = V::Coarse::select(accepted.and(opening.not()), bending, self.bending);
            if options.faithful {
                self.bending = V::Coarse::select(
                    opening,
                    self.bending.max(corrections.probed_bending()),
                    self.bending,
                );
            }
            let planned = self.predictor.plan(options, self.bending, noise);
            let planned = if options.feedback {
                V::Coarse::select(opening, constant(BLIND.0), step * constant(BLIND.1))
            } else {
                V::Coarse::select(opening, planned, planned.min(step * constant(GROWTH)))
            };
            self.step = V::Coarse::select(accepted, planned, step * constant(SHRINK));
            self.progress = V::Coarse::select(accepted, trial, self.progress);
            self.steps = self.steps + one;
            self.rejected = V::Coarse::select(accepted, self.rejected, self.rejected + one);

            let shortest =
                constant(SHORTEST_AT_START).add_product(self.progress, constant(options.shortest));
            let mut in_budget = self.steps.lt(constant(f64::from(options.most_steps)));
            if options.faithful {
                in_budget = in_budget.and((self.bending * noise).lt(constant(BLURRED * BLURRED)));
            }
            self.progress.lt(one).and(shortest.lt(self.step)).and(in_budget).not().bits()
        })
    }
}
