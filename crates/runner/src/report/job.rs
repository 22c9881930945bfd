//! The `report` job, which holds one record in memory at a time.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::sync::atomic::AtomicBool;

use transect_core::samples::Block;
use transect_formats::saved::read_header;

use super::Profile;
use super::cloud::Cloud;
use super::run::Run;
use crate::export::replay;
use crate::files::Pending;
use crate::real::Census;
use crate::{Error, ExportSummary, Observer};

/// Enough to show a shape, at about 100 bytes for each point in each of three charts.
const DRAWN_POINTS: usize = 5000;

/// Draws a saved run, which may be a shard or unfinished, as one page.
pub fn report(
    run: &Path,
    out: &Path,
    force: bool,
    cancel: &AtomicBool,
    observer: &mut dyn Observer,
) -> Result<ExportSummary, Error> {
    let extension = out.extension().unwrap_or_default().to_ascii_lowercase();
    if extension != "html" && extension != "htm" {
        return Err(Error::ReportNotHtml { path: out.to_owned() });
    }
    let mut file = Pending::create(out, force)?;
    let (page, summary) = report_page(run, cancel, observer)?;
    file.write(page.as_bytes())?;
    file.commit()?;
    Ok(summary)
}

/// The page that [`report`] writes.
pub fn report_page(
    run: &Path,
    cancel: &AtomicBool,
    observer: &mut dyn Observer,
) -> Result<(String, ExportSummary), Error> {
    let profile = Profile::keeping(DRAWN_POINTS);
    // Whatever is wrong with the file, replaying it says so.
    let recipe = File::open(run)
        .ok()
        .and_then(|file| read_header(&mut BufReader::new(file)).ok())
        .map(|header| header.recipe);
    let real = recipe.as_ref().and_then(|recipe| {
        let ball = recipe.ball.as_ref()?;
        Some((Cloud::new(ball), Census::new(ball, recipe.first.shown.shape, None)))
    });
    let mut reader = Reader { profile, retracked: 0, max_residual: 0.0, real, observer };
    let (header, summary) = replay(run, cancel, &mut reader)?;
    let Reader { profile, retracked, max_residual, real, .. } = reader;
    let name = run.file_name().unwrap_or_default().to_string_lossy();
    // A page is passed around, so it names no folder.
    let (path, mut shown) = (run.display().to_string(), summary.clone());
    shown.warnings.iter_mut().for_each(|line| *line = line.replacen(&path, &name, 1));
    let run = Run {
        name: &name,
        header: &header,
        summary: &shown,
        profile,
        retracked,
        max_residual,
        real,
    };
    let page = run.page();
    Ok((page, summary))
}

struct Reader<'a> {
    profile: Profile,
    retracked: u64,
    max_residual: f64,
    real: Option<(Cloud<'a>, Census<'a>)>,
    observer: &'a mut dyn Observer,
}

impl Observer for Reader<'_> {
    fn sampling(&mut self, planes: u64) {
        self.observer.sampling(planes);
    }

    fn block(&mut self, block: Block) {
        self.profile.add(&block);
        if let Some((cloud, census)) = &mut self.real {
            cloud.add(&block);
            census.add(&block);
        }
        for path in &block.paths {
            self.retracked += u64::from(path.retracked);
            self.max_residual = self.max_residual.max(path.residual);
        }
        self.observer.block(block);
    }
}
