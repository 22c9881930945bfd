//! Guards against all paths of a component jumping onto a sibling together.
//!
//! That would give whole components again, which the trace test passes. It takes a low degree, or
//! a sibling that is near all along.

use transect_core::C64;
use transect_core::linear::dense::{Matrix, completed};
use transect_core::model::{Form, Model};
use transect_core::number::{Complex, Dd};
use transect_core::points::{distance, norm};
use transect_core::program::Program;
use transect_core::random::Random;
use transect_core::tolerances::{CROWDED, FINE_TRACE, SEPARATION, TRACE, VANISHING};
use transect_core::track::{Leg, Measure};

use crate::trace::{fine_curvatures, sums_to_zero};
use crate::{Cancelled, Section, Workers};

/// All paths of a set of at most this degree are tracked faithfully.
const LOW_DEGREE: usize = 4;
/// If one point in so many is crowded, a whole component is taken to be.
const CROWDED_SHARE: usize = 8;
/// The points of a tangent space that must solve the equations for it to be a component.
const TRIALS: usize = 16;

/// The guards of one witness set.
#[derive(Clone, Debug, Default)]
pub struct Guards {
    /// The components of degree 1, which have linear equations to check ends against.
    lines: Vec<Line>,
    /// The paths that are tracked faithfully: on conics, or beside a near sibling. Rising.
    pub(crate) wary: Vec<usize>,
    /// Whether planes take the trace test in double-double, because a sibling is near all along.
    pub(crate) fine_trace: bool,
}

#[derive(Clone, Debug)]
struct Line {
    path: usize,
    /// Each of unit norm.
    equations: Vec<Vec<C64>>,
}

impl Guards {
    /// Finds them for regular points; `tracked` are the program's forms.
    pub fn find(
        workers: &Workers,
        (model, tracked, program): (&Model, &[Form], &Program),
        section: &Section,
        random: &mut Random,
    ) -> Result<Self, Cancelled> {
        let curvatures =
            fine_curvatures(workers, program, &section.plane, section.points.cast(), random)?;
        let size = |path: usize| curvatures[path].term.abs();
        // Far below the terms of curved components, however distant their points.
        let negligible = |term: f64, path: usize| {
            term <= VANISHING * TRACE * (size(path) + curvatures[path].scale)
        };
        let (mut lines, mut curved) = (Vec::new(), Vec::new());
        for (path, point) in section.points.iter().enumerate() {
            match negligible(size(path), path)
                .then(|| Line::at(model, tracked, path, point, random))
            {
                Some(Some(line)) => lines.push(line),
                _ => curved.push(path),
            }
        }
        let mut wary = crowded(workers, program, section, random)?;
        // A lone crowded point among many is chance, and rounded coefficients allow no finer test.
        let fine_trace = CROWDED_SHARE * wary.iter().filter(|&&near| near).count() >= wary.len()
            && sums_to_zero(&curvatures, FINE_TRACE / 100.0);
        curved.sort_by(|&a, &b| size(a).total_cmp(&size(b)));
        for pair in curved.windows(2) {
            if negligible((curvatures[pair[0]].term + curvatures[pair[1]].term).abs(), pair[0]) {
                (wary[pair[0]], wary[pair[1]]) = (true, true);
            }
        }
        curved.retain(|&path| wary[path] || wary.len() <= LOW_DEGREE);
        curved.sort_unstable();
        Ok(Self { lines, wary: curved, fine_trace })
    }

    /// The paths on lines whose ends, given by path, have left them.
    pub(crate) fn strays<'a>(&self, end: impl Fn(usize) -> &'a [Complex<f64>]) -> Vec<usize> {
        let holds = |line: &Line| {
            let point = end(line.path);
            line.equations.iter().all(|row| {
                let value: C64 = row.iter().zip(point).map(|(a, &x)| a * C64::from(x)).sum();
                value.l1_norm() <= SEPARATION * norm(point)
            })
        };
        self.lines.iter().filter(|line| !holds(line)).map(|line| line.path).collect()
    }
}

impl Line {
    /// The tangent space at a point, if it is a component. At a high degree, a curved one can be
    /// flat to thirty digits near the point.
    fn at(
        model: &Model,
        tracked: &[Form],
        path: usize,
        point: &[Complex<f64>],
        random: &mut Random,
    ) -> Option<Self> {
        let equations = model.jets(tracked, point).into_iter().map(|jet| {
            let length = jet.gradient.iter().map(C64::norm_sqr).sum::<f64>().sqrt();
            jet.gradient.iter().map(|entry| entry / length).collect()
        });
        let equations: Vec<Vec<C64>> = equations.collect();
        let space = completed(&Matrix::from_fn(point.len(), equations.len(), |i, j| {
            equations[j][i].conj()
        }));
        let solves = |_| {
            let weights: Vec<_> =
                (0..point.len()).map(|_| C64::from(random.unit()) * random.symmetric()).collect();
            let coordinate =
                |i| (equations.len()..point.len()).map(|j| space[(i, j)] * weights[j]).sum::<C64>();
            let trial: Vec<Complex<f64>> = (0..point.len()).map(|i| coordinate(i).into()).collect();
            let jets = model.jets(tracked, &trial);
            jets.iter().all(|jet| jet.value.l1_norm() <= SEPARATION * jet.steepness * norm(&trial))
        };
        (0..TRIALS).all(solves).then_some(Self { path, equations })
    }
}

/// For each point, whether what one Newton iteration leaves of a push shows a near sibling.
fn crowded(
    workers: &Workers,
    program: &Program,
    section: &Section,
    random: &mut Random,
) -> Result<Vec<bool>, Cancelled> {
    let (still, mut points) =
        (Leg::straight(&section.plane, &section.plane), section.points.cast::<Dd>());
    let (legs, push) = (vec![&still; points.len()], SEPARATION / 100.0);
    workers.refine(program, &legs, &mut points, Measure::Projective)?;
    let mut pushed = points.clone();
    pushed.flat_mut().iter_mut().for_each(|x| *x = *x + random.unit().scale(push).cast());
    workers.iterate(program, &legs, &mut pushed)?;
    Ok(points
        .iter()
        .zip(pushed.iter())
        .map(|(a, b)| distance(a, b) > CROWDED * push * push)
        .collect())
}
