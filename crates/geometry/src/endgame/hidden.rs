//! Checks paths that ran out of precision on their way to infinity, for a hidden finite endpoint.
//!
//! A distant solution beside a multiple point at infinity separates from it only below that
//! precision. But at a larger `t` their paths form one Cauchy loop, on which the mean of a power of
//! the homogenising coordinate is its mean over their endpoints. Those means all vanish only if no
//! endpoint is finite.

use transect_core::number::{Complex, Dd};
use transect_core::track::Homotopy;
use transect_scheduler::Cancelled;

use super::cauchy::{CauchyLoop, loops};
use super::samples::SampledPath;
use super::zone::Zone;

struct Suspect<'a> {
    number: usize,
    path: &'a SampledPath<'a>,
    /// The winding number of the last cluster in which the path had a finite endpoint.
    cluster: Option<usize>,
}

/// The numbers of the seemingly diverging paths that share a cluster with a finite endpoint.
pub(super) fn with_hidden_finite_ends<'a, H: Homotopy>(
    zone: &Zone<H>,
    diverging: impl Iterator<Item = (usize, &'a SampledPath<'a>)>,
) -> Result<Vec<usize>, Cancelled> {
    let mut suspects: Vec<_> =
        diverging.map(|(number, path)| Suspect { number, path, cluster: None }).collect();
    let (mut found, mut attempt) = (Vec::new(), 0);
    while !suspects.is_empty() {
        let plans: Vec<_> =
            suspects.iter().filter_map(|each| each.path.loop_plan(attempt)).collect();
        let pairs = loops(zone, &plans, zone.settings.checked_winding, attempt > 0)?;
        let mut pairs = pairs.iter();
        attempt += 1;
        suspects.retain_mut(|Suspect { number, path, cluster }| {
            let Some([wide, narrow]) = pairs.next() else { return false };
            // A deeper loop is less accurate, so it counts only once the cluster has split.
            let has_split = |&winding: &usize| cluster.is_none_or(|outer| winding < outer);
            if let Some(winding) =
                wide.winding.filter(|_| wide.winding == narrow.winding).filter(has_split)
            {
                if !has_finite_end(wide, narrow, winding, zone.settings.error_margin) {
                    return false;
                }
                *cluster = Some(winding);
            }
            let is_last = path.loop_plan(attempt).is_none();
            found.extend((is_last && cluster.is_some()).then_some(*number));
            !is_last
        });
    }
    Ok(found)
}

/// Whether some power has a mean that both loops agree on, and that is not zero.
fn has_finite_end(wide: &CauchyLoop, narrow: &CauchyLoop, winding: usize, margin: f64) -> bool {
    let size = narrow.corners.iter().map(|corner| corner[0].abs()).fold(0.0, f64::max);
    let noise = narrow.error / size;
    (1..=winding).any(|power| {
        let [outer, inner] = [wide, narrow].map(|each| mean_power(each, size, power));
        inner.abs() > margin * (outer - inner).abs().max(noise)
    })
}

/// The mean of a power of the homogenising coordinate, in units of `size`.
fn mean_power(around: &CauchyLoop, size: f64, power: usize) -> Complex<Dd> {
    let powers = around.corners.iter().map(|corner| {
        let x0 = corner[0] / Complex::real(size);
        (1..power).fold(x0, |product, _| product * x0)
    });
    powers.fold(Complex::real(0.0), |sum, term| sum + term)
        / Complex::real(around.corners.len() as f64)
}
