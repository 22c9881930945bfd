//! The methods that the default one is compared with. They share its lanes, evaluation, linear
//! algebra and final refinement, so that only the coordinates and the steps differ.

mod extrinsic;
mod global;
mod settings;
mod shift;

pub use settings::{Method, Predictor, ShiftSettings, StepControl, Tracking};

use super::homotopy::Homotopy;
use super::leg::Leg;
use super::motion::Motion;
use super::options::Options;
use super::refill::Stepper;
use super::result::PathEnd;
use super::tracker::Tracker;
use crate::lanes::{Backend, Native, WithLanes};
use crate::model::{Form, Model};
use crate::number::Complex;
use crate::program::Program;

/// A way of tracking other than the default, compiled.
#[derive(Clone, Debug)]
pub struct Variant {
    /// What it does.
    pub tracking: Tracking,
    program: Program,
}

impl Variant {
    /// The variant for these forms; none for the default, which an engine follows by itself.
    pub fn new(model: &Model, tracked: &[Form], tracking: Tracking) -> Option<Self> {
        (tracking != Tracking::default()).then(|| Self {
            tracking,
            program: match tracking.method {
                Method::Extrinsic => Program::compile_ambient(model, tracked),
                _ => Program::compile(model, tracked, &[]),
            },
        })
    }

    /// Moves each point to the end of its leg, where it is still to be refined.
    pub fn track(
        &self,
        backend: Backend,
        legs: &[&Leg],
        points: &mut [Complex<f64>],
        go_on: &dyn Fn() -> bool,
    ) -> Vec<PathEnd> {
        let mut ends = vec![PathEnd::START; legs.len()];
        backend.dispatch(Batch { variant: self, legs, points, ends: &mut ends, go_on });
        ends
    }
}

struct Batch<'a> {
    variant: &'a Variant,
    legs: &'a [&'a Leg<'a>],
    points: &'a mut [Complex<f64>],
    ends: &'a mut [PathEnd],
    go_on: &'a dyn Fn() -> bool,
}

impl WithLanes for Batch<'_> {
    type Output = ();

    fn call<V: Native>(self) {
        let program = &self.variant.program;
        match self.variant.tracking.method {
            Method::Local | Method::Offset => self.run(&mut Motion::<V>::new(program)),
            Method::Global => self.run(&mut global::Global(Motion::<V>::new(program))),
            Method::Extrinsic => self.run(&mut extrinsic::Extrinsic::<V>::new(program)),
        }
    }
}

impl Batch<'_> {
    fn run<V: Native>(self, homotopy: &mut impl Homotopy<V>) {
        let Self { variant: Variant { tracking, program }, legs, points, ends, go_on } = self;
        let feedback = tracking.step_control == StepControl::Feedback;
        match tracking.predictor() {
            Predictor::Pade => Tracker::new(homotopy, &Options { feedback, ..Options::FAST })
                .track(legs, points, ends, go_on),
            Predictor::Shift => {
                shift::Shifter::new(homotopy, program, tracking).track(legs, points, ends, go_on)
            }
        };
    }
}
