//! The first stage: all linear equations at once, which need no paths.

use transect_core::C64;
use transect_core::number::{Complex, Dd, Scalar};
use transect_core::plane::Plane;
use transect_core::points::Points;
use transect_core::program::Program;
use transect_core::tolerances::LIMIT;
use transect_core::track::{Leg, Measure};
use transect_scheduler::Cancelled;

use super::{Cascade, Ends, Stage};
use crate::squaring::extend;

impl Cascade<'_> {
    /// The point where clearly independent linear equations meet a plane. Without any, or if that
    /// point is in doubt, it is a random point of the whole space.
    pub(super) fn linear_stage(&mut self) -> Result<Stage, Cancelled> {
        let (model, width) = (&self.model, self.model.variables() + 1);
        let linear: Vec<_> =
            model.equations().iter().copied().filter(|&f| model.degree(f) == 1).collect();
        let mut span = Vec::new();
        let jets = model.jets(&linear, &vec![Complex::<f64>::real(1.0); width]);
        let independent = |&index: &usize| {
            let slopes = &jets[index].gradient[1..];
            let size: f64 = slopes.iter().map(C64::l1_norm).sum();
            extend(&mut span, slopes.iter().map(|slope| slope / size).collect())
        };
        let mut chosen: Vec<_> = (0..linear.len()).filter(independent).collect();
        let mut ends = self.linear_point(&chosen)?;
        if ends.errors[0] > LIMIT || ends.errors[0].is_nan() {
            chosen.clear();
            ends = self.linear_point(&chosen)?;
        }
        let remaining = (0..self.model.equations().len()).filter(|index| !chosen.contains(index));
        self.sort(ends, remaining.collect())
    }

    fn linear_point(&mut self, chosen: &[usize]) -> Result<Ends, Cancelled> {
        let tracked: Vec<_> = chosen.iter().map(|&index| self.model.equations()[index]).collect();
        let plane = Plane::random(self.model.planes(), tracked.len(), &mut self.random);
        let start = plane.point(&self.random.units(plane.free()));
        let mut regular = Points::<Dd>::collect(start.len(), [&start[..]]);
        let (program, leg) =
            (Program::compile(&self.model, &tracked, &[]), Leg::straight(&plane, &plane));
        let ends = self.workers.refine(&program, &[&leg], &mut regular, Measure::Affine)?;
        let (errors, singular) = (vec![ends[0].0.error + Dd::ROUNDOFF], Vec::new());
        Ok(Ends {
            tracked,
            plane,
            regular,
            errors,
            singular,
            horizon: f64::INFINITY,

            lost: 0,
            traced: true,
        })
    }
}
