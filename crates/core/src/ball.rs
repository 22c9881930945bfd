//! Real planes that meet a ball, drawn from the measure that motions leave invariant.
//!
//! Santaló, "Integral geometry and geometric probability" (1976): the mean number of points in
//! which such a plane meets a set inside the ball is proportional to the set's volume there.

use std::f64::consts::PI;

use nalgebra::DMatrix;

use crate::C64;

use crate::number::Complex;
use crate::plane::Plane;
use crate::random::Random;

/// A ball in the user's coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct Ball {
    /// The ball's centre.
    pub center: Vec<f64>,
    /// The ball's radius.
    pub radius: f64,
}

impl Ball {
    /// The distance of a point's real part from the centre.
    pub fn distance(&self, point: &[C64]) -> f64 {
        point.iter().zip(&self.center).map(|(x, c)| (x.re - c) * (x.re - c)).sum::<f64>().sqrt()
    }

    /// A plane that cuts sets of the given codimension in points. Its normal space is uniform, and
    /// so is its offset within the ball's shadow on that space. `order` and `units` are those of
    /// the frame in which it is to be a graph.
    pub(crate) fn plane(
        &self,
        order: &[usize],
        units: &[f64],
        codimension: usize,
        random: &mut Random,
    ) -> Plane {
        let variables = self.center.len();
        let dimension = variables - codimension;
        loop {
            let normals = DMatrix::from_fn(variables, dimension, |_, _| random.normal()).qr().q();
            // Without its last two coordinates, a uniform point of a sphere is one of a ball.
            let offset: Vec<_> = (0..dimension + 2).map(|_| random.normal()).collect();
            let scale = self.radius / offset.iter().map(|x| x * x).sum::<f64>().sqrt();
            let slope =
                |row, position: usize| normals[(order[position - 1], row)] * units[position];
            let mut graph =
                DMatrix::from_fn(dimension, codimension + 1, |row, column| match column {
                    0 => normals
                        .column(row)
                        .iter()
                        .zip(&self.center)
                        .fold(offset[row] * scale, |sum, (n, c)| sum + n * c),
                    _ => -slope(row, column),
                });
            let dependent = DMatrix::from_fn(dimension, dimension, |row, column| {
                slope(row, codimension + 1 + column)
            });
            if dependent.lu().solve_mut(&mut graph) {
                let entries = graph.transpose().iter().map(|&entry| Complex::real(entry)).collect();
                return Plane::new(codimension + 1, entries);
            }
        }
    }

    /// The volume of a set of this dimension for each point that a plane has on average.
    pub fn volume_per_point(&self, dimension: usize) -> f64 {
        let (m, n, gamma) = (dimension as f64, self.center.len() as f64, libm::lgamma);
        let shadow = m / 2.0 * libm::log(PI) - gamma(m / 2.0 + 1.0) + m * libm::log(self.radius);
        // The mean factor by which a projection on the normal space shrinks a tangent space.
        let cosine = gamma((m + 1.0) / 2.0) + gamma((n - m + 1.0) / 2.0)
            - gamma(0.5)
            - gamma((n + 1.0) / 2.0);
        libm::exp(shadow - cosine)
    }
}
