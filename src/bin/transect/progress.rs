//! The progress bar, which shows only on a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use transect_runner::{Block, Observer};
use transect_sweep::SweepObserver;

/// The bar, and whether it counts points in place of planes.
pub struct Progress(ProgressBar, bool);

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are valid")
}

impl Progress {
    /// Starts a spinner. Logs and a bar would garble each other, hence `visible`.
    pub fn new(doing: &'static str, visible: bool) -> Self {
        let bar = if visible { ProgressBar::new_spinner() } else { ProgressBar::hidden() };
        bar.set_style(style("{spinner} {msg}, {elapsed}"));
        bar.set_message(doing);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Self(bar, false)
    }
}

impl Observer for Progress {
    fn sampling(&mut self, planes: u64) {
        self.0.set_length(planes);
        self.0.reset();
        self.0.set_style(style("{wide_bar} {human_pos}/{human_len} planes, {eta} left"));
    }

    fn seeking(&mut self, points: u64) {
        self.sampling(points);
        self.0.set_style(style("{wide_bar} {human_pos}/{human_len} real points, {eta} left"));
        self.1 = true;
    }

    fn block(&mut self, block: Block) {
        self.0.inc(if self.1 { block.verified_points() } else { block.complete.len() } as u64);
    }
}

impl SweepObserver for Progress {
    fn cell(&mut self, done: usize, cells: usize, description: &str) {
        // Cells differ too much in cost for an estimate of the time left.
        self.0.set_style(style("{bar:20} {pos}/{len} cells, {elapsed}: {wide_msg}"));
        self.0.set_length(cells as u64);
        self.0.set_position(done as u64);
        self.0.set_message(description.to_owned());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
