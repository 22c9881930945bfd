//! Fits a ball around the real points of a set, by a seeded pilot run.
//!
//! A real plane that misses the set meets it in complex points. Their real parts lie towards the
//! set, and their imaginary parts are about as large as its distance. That leads to the first real
//! points. A wider ball is then searched until the one around all points found stops growing.

use transect_core::C64;
use transect_core::ball::Ball;
use transect_scheduler::{Cancelled, Sampler, Workers};

/// Rounds of the search, and the paths in each, within bounds on its planes.
const ROUNDS: u64 = 40;
const PATHS: usize = 4096;
const PLANES: (usize, usize) = (16, 512);
/// So many points show the extent of a set.
const ENOUGH: usize = 200;
/// The radius over the distance of the furthest point found. A larger ball wastes planes.
const MARGIN: f64 = 1.2;
/// The radius that is searched, over that distance.
const SEARCHED: f64 = 1.5;
/// A set counts as unbounded once that distance is so many times the first points' median one.
const UNBOUNDED: f64 = 30.0;

/// What a ball was fitted to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// It holds every real point that was found.
    Bounded,
    /// Real points go on far beyond it.
    Unbounded,
    /// None was found, so it is around the complex point that was nearest to being real.
    Unknown,
}

/// A ball for sampling, around the given centre if there is one.
pub fn fit_ball(
    sampler: &Sampler,
    center: Option<&[f64]>,
    workers: &Workers,
    seed: u64,
) -> Result<(Ball, Extent), Cancelled> {
    let _span = tracing::info_span!("pilot").entered();
    let variables = sampler.family.variables;
    let planes = (PATHS / sampler.degree).clamp(PLANES.0, PLANES.1) as u64;
    let radius = sampler.frame.units().skip(1).map(|unit| unit * unit).sum::<f64>().sqrt();
    let mut searched =
        Ball { center: center.map_or(vec![0.0; variables], <[f64]>::to_vec), radius };
    let (mut found, mut core, mut reach, mut steady) =
        (Vec::<Vec<C64>>::new(), None::<Ball>, 0.0, 0);
    for round in 0..ROUNDS {
        // Counted from the top, these planes are none of the run's own.
        let first = u64::MAX - (round + 1) * planes;
        let block = sampler.on_real_planes(workers, &searched, seed, first..first + planes)?;
        let imaginary = |point: &[C64]| point.iter().map(|x| x.im * x.im).sum::<f64>().sqrt();
        let points = || block.sets().flat_map(|set| set.verified_points()).map(|entry| entry.1);
        found.extend(points().filter(|point| imaginary(point) == 0.0).map(<[C64]>::to_vec));
        if found.len() < variables + 2 {
            let nearest = points().min_by(|a, b| imaginary(a).total_cmp(&imaginary(b)));
            // Shrinking slowly, the search does not rush at an isolated real point.
            let radius = nearest.map_or(0.0, imaginary).max(searched.radius / 8.0) * 2.0;
            let center =
                nearest.map_or(searched.center, |point| point.iter().map(|x| x.re).collect());
            searched = Ball { center, radius };
            continue;
        }
        let around = |middle: fn(&[f64]) -> f64, distance: fn(&[f64]) -> f64| {
            let sorted = |values: &mut dyn Iterator<Item = f64>| {
                let mut values: Vec<_> = values.collect();
                values.sort_by(f64::total_cmp);
                values
            };
            let own = || {
                (0..variables)
                    .map(|j| middle(&sorted(&mut found.iter().map(|point| point[j].re))))
                    .collect()
            };
            let ball = Ball { center: center.map_or_else(own, <[f64]>::to_vec), radius: 0.0 };
            Ball {
                radius: distance(&sorted(&mut found.iter().map(|point| ball.distance(point)))),
                ..ball
            }
        };
        let (median, last) =
            (|values: &[f64]| values[values.len() / 2], |values: &[f64]| values[values.len() - 1]);
        let core = core.get_or_insert_with(|| around(median, median));
        let all = around(|values| (values[0] + values[values.len() - 1]) / 2.0, last);
        if all.radius > UNBOUNDED * core.radius {
            return Ok((
                tidy(Ball { radius: 2.0 * core.radius, ..core.clone() }, center),
                Extent::Unbounded,
            ));
        }
        steady = if all.radius <= 1.05 * reach { steady + 1 } else { 0 };
        if (steady >= 2 && found.len() >= ENOUGH) || round + 1 == ROUNDS {
            return Ok((
                tidy(Ball { radius: MARGIN * all.radius, ..all }, center),
                Extent::Bounded,
            ));
        }
        (reach, searched) = (all.radius, Ball { radius: SEARCHED * all.radius, ..all });
    }
    let center = center.map_or(searched.center, <[f64]>::to_vec);
    Ok((tidy(Ball { center, radius: searched.radius.max(radius) }, None), Extent::Unknown))
}

/// The ball with few digits, so that it is easy to type again. A given centre stays.
fn tidy(Ball { center, radius }: Ball, given: Option<&[f64]>) -> Ball {
    let exponent = libm::log10(radius).floor() - 2.0;
    let (up, down) = (libm::exp10(exponent.max(0.0)), libm::exp10((-exponent).max(0.0)));
    let rounded = |value: f64| (value / up * down).round() * up / down + 0.0;
    Ball {
        center: given.map_or_else(|| center.into_iter().map(rounded).collect(), <[f64]>::to_vec),
        radius: rounded(radius),
    }
}
