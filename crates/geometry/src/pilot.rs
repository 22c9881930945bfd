//! Fits a ball around the real points of a set, by a seeded pilot run.
//!
//! A real plane that misses the set meets it in complex points. Their real parts lie towards the
//! set, and their imaginary parts are about as large as its distance. That leads to the first real
//! points, and later to further pieces. A wider ball is searched until the one around all points
//! found stops growing.

use transect_core::C64;
use transect_core::ball::Ball;
use transect_scheduler::{Cancelled, Sampler, Workers};

/// Rounds of each search, and the paths in a round, within bounds on its planes.
const ROUNDS: usize = 24;
const PATHS: usize = 4096;
const PLANES: (usize, usize) = (16, 512);
/// So many points show the extent of a set.
const ENOUGH: usize = 200;
/// The radius over the distance of the furthest point found. A larger ball wastes planes.
const MARGIN: f64 = 1.2;
/// The radius that is searched, over that distance.
const SEARCHED: f64 = 1.5;
/// A set is too wide once that distance is so many times the first points' median one.
const TOO_WIDE: f64 = 30.0;
/// Further pieces are looked for in balls of these times the radius.
const WIDER: [f64; 6] = [4.0, 16.0, 64.0, 256.0, 1024.0, 4096.0];
/// A complex point hints at one if its imaginary part is below this share of its distance.
const HINT: f64 = 0.3;
/// The least radius, relative to the set's size and place. Only a singular point would lead below.
const FINEST: f64 = 1e-7;

/// What a ball was fitted to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// It holds every real point that was found.
    Bounded,
    /// There are real points far beyond it.
    Beyond,
    /// None was found, so it is around the complex point that was nearest to being real.
    Unknown,
}

type Point = Vec<C64>;

struct Pilot<'a> {
    sampler: &'a Sampler,
    workers: &'a Workers,
    seed: u64,
    /// Counted down from the top, the planes are none of the run's own.
    next_plane: u64,
    /// The size that the coefficients suggest.
    size: f64,
    /// The real points so far.
    found: Vec<Point>,
}

/// A ball for sampling, around the given centre if there is one.
pub fn fit_ball(
    sampler: &Sampler,
    center: Option<&[f64]>,
    workers: &Workers,
    seed: u64,
) -> Result<(Ball, Extent), Cancelled> {
    let _span = tracing::info_span!("pilot").entered();
    let size = sampler.frame.units().skip(1).map(|unit| unit * unit).sum::<f64>().sqrt();
    let mut pilot = Pilot { sampler, workers, seed, next_plane: u64::MAX, size, found: Vec::new() };
    let start = Ball {
        center: center.map_or(vec![0.0; sampler.family.variables], <[f64]>::to_vec),
        radius: size,
    };
    let last = pilot.descend(start, |_| true)?;
    if pilot.found.len() < pilot.few() {
        return Ok((tidy(Ball { radius: last.radius.max(size), ..last }, center), Extent::Unknown));
    }
    let core = pilot.around(center, median, median);
    let (mut reach, mut steady) = (0.0, 0);
    for round in 1.. {
        let all = pilot.around(center, |values| (values[0] + largest(values)) / 2.0, largest);
        if all.radius > TOO_WIDE * core.radius {
            break;
        }
        steady = if all.radius <= 1.05 * reach { steady + 1 } else { 0 };
        let (ball, settled) = (
            Ball { radius: MARGIN * all.radius, ..all.clone() },
            steady >= 2 && pilot.found.len() >= ENOUGH,
        );
        if (settled || round >= ROUNDS) && !pilot.finds_more(&ball)? || round == 2 * ROUNDS {
            return Ok((tidy(ball, center), Extent::Bounded));
        }
        reach = all.radius;
        pilot.search(&Ball { radius: SEARCHED * reach, ..all })?;
    }
    Ok((tidy(Ball { radius: 2.0 * core.radius, ..core }, center), Extent::Beyond))
}

impl Pilot<'_> {
    /// So many real points are enough to begin a fit.
    fn few(&self) -> usize {
        self.sampler.family.variables + 2
    }

    /// One round of planes. It keeps their real points, and gives all of them.
    fn search(&mut self, ball: &Ball) -> Result<Vec<Point>, Cancelled> {
        let planes = (PATHS / self.sampler.degree).clamp(PLANES.0, PLANES.1) as u64;
        self.next_plane -= planes;
        let block = self.sampler.on_real_planes(
            self.workers,
            ball,
            self.seed,
            self.next_plane..self.next_plane + planes,
        )?;
        let points: Vec<_> = block
            .sets()
            .flat_map(|set| set.verified_points())
            .map(|entry| entry.1.to_vec())
            .collect();
        self.found.extend(points.iter().filter(|point| imaginary(point) == 0.0).cloned());
        Ok(points)
    }

    /// Follows the wanted points that are most nearly real, until a few are. Gives the last ball.
    fn descend(
        &mut self,
        mut ball: Ball,
        wanted: impl Fn(&[C64]) -> bool,
    ) -> Result<Ball, Cancelled> {
        for _ in 0..ROUNDS {
            let points = self.search(&ball)?.into_iter().filter(|point| wanted(point));
            let Some(nearest) = points.min_by(|a, b| imaginary(a).total_cmp(&imaginary(b))) else {
                break;
            };
            // Shrinking slowly, the search does not rush at an isolated real point.
            let radius = 2.0 * imaginary(&nearest).max(ball.radius / 8.0);
            let place = nearest.iter().map(|x| x.re.abs()).fold(self.size, f64::max);
            if self.found.iter().filter(|point| wanted(point)).count() >= self.few()
                || radius < FINEST * place
            {
                break;
            }
            ball = Ball { center: nearest.iter().map(|x| x.re).collect(), radius };
        }
        Ok(ball)
    }

    /// Whether wider planes lead to a real point outside the ball.
    fn finds_more(&mut self, ball: &Ball) -> Result<bool, Cancelled> {
        let slant = |point: &[C64]| imaginary(point) / ball.distance(point);
        let hints = |point: &[C64]| ball.distance(point) > ball.radius && slant(point) < HINT;
        for factor in WIDER {
            let points = self.search(&Ball { radius: factor * ball.radius, ..ball.clone() })?;
            let best = points
                .into_iter()
                .filter(|point| hints(point))
                .min_by(|a, b| slant(a).total_cmp(&slant(b)));
            if let Some(best) = best {
                let radius = (2.0 * imaginary(&best)).max(ball.radius);
                self.descend(Ball { center: best.iter().map(|x| x.re).collect(), radius }, hints)?;
            }
            if self.found.iter().any(|point| hints(point)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A ball from two statistics of sorted values: of each coordinate, and of the distances.
    fn around(
        &self,
        center: Option<&[f64]>,
        middle: fn(&[f64]) -> f64,
        radius: fn(&[f64]) -> f64,
    ) -> Ball {
        let sorted = |value: &dyn Fn(&Point) -> f64| {
            let mut values: Vec<_> = self.found.iter().map(value).collect();
            values.sort_by(f64::total_cmp);
            values
        };
        let own = || {
            (0..self.sampler.family.variables)
                .map(|j| middle(&sorted(&|point| point[j].re)))
                .collect()
        };
        let ball = Ball { center: center.map_or_else(own, <[f64]>::to_vec), radius: 0.0 };
        Ball { radius: radius(&sorted(&|point| ball.distance(point))), ..ball }
    }
}

fn imaginary(point: &[C64]) -> f64 {
    point.iter().map(|x| x.im * x.im).sum::<f64>().sqrt()
}

fn median(sorted: &[f64]) -> f64 {
    sorted[sorted.len() / 2]
}

fn largest(sorted: &[f64]) -> f64 {
    sorted[sorted.len() - 1]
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
