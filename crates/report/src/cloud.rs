//! Real points as a cloud that the reader can turn.

use maud::{Markup, html};
use transect_core::ball::Ball;
use transect_core::samples::Block;

use super::text;

/// The only script of any page. It gets the points as data, and the names as text.
pub(super) const SCRIPT: &str = include_str!("cloud.js");
/// The most points that are drawn.
const MOST_POINTS: usize = 20_000;
/// The most coordinates on a page, at about five bytes each.
const MOST_COORDINATES: usize = 400_000;
/// Coordinates are whole numbers up to this, which is finer than any screen.
const RESOLUTION: f64 = 5000.0;

/// The first points of a run. Planes are independent, so those are a fair sample.
pub(super) struct PointCloud<'a> {
    ball: &'a Ball,
    points: Vec<Vec<i32>>,
}

impl<'a> PointCloud<'a> {
    pub fn new(ball: &'a Ball) -> Self {
        Self { ball, points: Vec::new() }
    }

    pub fn add(&mut self, block: &Block) {
        let room = MOST_POINTS.min(MOST_COORDINATES / block.shape.variables) - self.points.len();
        for (_, point) in block.sets().flat_map(|set| set.verified_points()).take(room) {
            let offsets = point.iter().zip(&self.ball.center).map(|(x, center)| x.re - center);
            self.points.push(
                offsets.map(|x| (x / self.ball.radius * RESOLUTION).round() as i32).collect(),
            );
        }
    }

    pub fn lead(&self, all: u64) -> String {
        let (shown, all) = (text::count(self.points.len()), text::counted(all, "real point"));
        format!("{shown} of {all}, on one scale. Drag, or use the arrow keys, to turn them.")
    }

    pub fn figure(&self, variables: &[String]) -> Markup {
        let points = serde_json::to_string(&self.points).expect("numbers can be written");
        html! {
            .card.turnable {
                .axes {
                    @for (axis, label) in ["first", "second", "third"].iter().enumerate() {
                        label {
                            (label) " "
                            select {
                                @for (index, name) in variables.iter().enumerate() {
                                    option value=(index) selected[index == axis] { (text::clipped(name, 24)) }
                                }
                                option value="" selected[axis >= variables.len()] { "none" }
                            }
                        }
                    }
                }
                canvas #cloud tabindex="0" role="img" aria-label="The real points" data-points=(points) {}
                noscript { p.note { "Drawing the points needs JavaScript." } }
            }
        }
    }
}
