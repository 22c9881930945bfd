//! Keeps lanes busy: each takes the next path as soon as its own ends.

use super::leg::Leg;
use super::result::PathEnd;
use crate::lanes::Lanes;
use crate::number::Complex;

/// A batch of hard paths can take seconds, so its caller is asked this often whether to go on.
const PASSES_UNASKED: u64 = 32;

/// A way of taking steps along one path in each lane.
pub(super) trait Stepper<V: Lanes> {
    /// Gives a lane a new leg.
    fn load(&mut self, lane: usize, leg: &Leg);
    /// Puts a lane at the start of its leg.
    fn start(&mut self, lane: usize, point: &[Complex<V::Scalar>]);
    /// Works on every lane once. Gives the bits of those whose paths have ended.
    fn advance(&mut self) -> u32;
    /// Writes where a lane's path stopped.
    fn finish(&mut self, lane: usize, point: &mut [Complex<V::Scalar>]) -> PathEnd;

    /// Moves each point along its leg, and gives the passes over all lanes. It leaves the work
    /// unfinished once `go_on` says no.
    fn track(
        &mut self,
        legs: &[&Leg],
        points: &mut [Complex<V::Scalar>],
        ends: &mut [PathEnd],
        go_on: &dyn Fn() -> bool,
    ) -> u64 {
        let width = points.len() / legs.len().max(1);
        let mut paths: Vec<Option<usize>> = vec![None; V::WIDTH];
        let mut waiting = 0..legs.len();
        let (mut vacant, mut busy, mut passes) = ((1u32 << V::WIDTH) - 1, 0u32, 0);
        loop {
            for lane in lanes_of(vacant) {
                let Some(path) = waiting.next() else { break };
                if paths[lane].replace(path).is_none_or(|old| !std::ptr::eq(legs[old], legs[path]))
                {
                    self.load(lane, legs[path]);
                }
                self.start(lane, &points[path * width..][..width]);
                busy |= 1 << lane;
            }
            if busy == 0 {
                return passes;
            }
            vacant = 0;
            while vacant == 0 {
                vacant = self.advance() & busy;
                passes += 1;
                if passes % PASSES_UNASKED == 0 && !go_on() {
                    return passes;
                }
            }
            for (lane, path) in lanes_of(vacant).filter_map(|lane| Some((lane, paths[lane]?))) {
                ends[path] = self.finish(lane, &mut points[path * width..][..width]);
            }
            busy &= !vacant;
        }
    }
}

/// The lanes whose bits are set.
fn lanes_of(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lane
    })
}
