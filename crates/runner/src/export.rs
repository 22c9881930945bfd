//! The `export` and `merge` jobs, which hold one record in memory at a time.

use std::fs::File;
use std::io::BufReader;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use transect_formats::saved::{
    Entry, Header, Saved, SavedDecomposition, SavedError, SavedRun, Shard, read_start,
};
use transect_scheduler::Cancelled;

use crate::advice::Advice;
use crate::files::{ComponentsFile, Files};
use crate::tally::Tally;
use crate::{Destination, Error, ExportSummary, FrontEnd, Observer, Options};

/// So many missing shards or stretches of planes are named, and the rest counted.
const NAMED: usize = 20;

/// The intact planes of one file.
struct ScannedFile<'a> {
    path: &'a Path,
    shard: Shard,
    entries: Vec<Entry>,
    missing: Vec<Range<u64>>,
    damaged_bytes: u64,
}

/// Converts a saved run, which may be a shard or unfinished.
pub fn export(
    run: &Path,
    options: &Options,
    cancel: &AtomicBool,
    observer: &mut dyn Observer,
) -> Result<ExportSummary, Error> {
    if let Ok(Saved::Decomposition(saved)) = read_start(&mut BufReader::new(open(run)?)) {
        return export_components(run, *saved, &options.destination());
    }
    let files = Files::open(&options.destination())?;
    let (header, source) = scan(run)?;
    copy(&header, &[source], files, options.front_end, cancel, observer)
}

/// Each component counts as a plane, and the dimension and degree are the highest dimension's.
fn export_components(
    run: &Path,
    saved: SavedDecomposition,
    destination: &Destination,
) -> Result<ExportSummary, Error> {
    let (Some(out), None) = (&destination.out, &destination.paths) else {
        return Err(Error::saved(run, SavedError::Decomposition));
    };
    let result =
        saved.result.ok_or_else(|| Error::Unfinished { name: run.display().to_string() })?;
    ComponentsFile::create(out, destination.force)?.commit(&saved.subject, &result)?;
    let (top, components) = (result.layers.first(), || result.components().map(|entry| entry.1));
    Ok(ExportSummary {
        variables: saved.subject.system.variables().to_vec(),
        dimension: top.map_or(-1, |layer| layer.dimension() as i64),
        degree: top.map_or(0, |layer| layer.set.shown.shape.degree),
        planes: components().count() as u64,
        points: components().map(|component| component.points.len() as u64).sum(),
        complete: result.complete,
        incomplete_planes: (0..)
            .zip(components())
            .filter(|entry| !entry.1.verified)
            .map(|entry| entry.0)
            .collect(),
        warnings: result.warnings,
    })
}

/// Shows a saved run to the observer, and judges it as [`export`] does.
pub fn replay(
    run: &Path,
    front_end: FrontEnd,
    cancel: &AtomicBool,
    observer: &mut dyn Observer,
) -> Result<(Header, ExportSummary), Error> {
    let (header, source) = scan(run)?;
    let summary = copy(
        &header,
        &[source],
        Files::open(&Destination::default())?,
        front_end,
        cancel,
        observer,
    )?;
    Ok((header, summary))
}

/// Joins all the shards of one run, given in any order.
pub fn merge(
    shards: &[PathBuf],
    options: &Options,
    cancel: &AtomicBool,
    observer: &mut dyn Observer,
) -> Result<ExportSummary, Error> {
    let files = Files::open(&options.destination())?;
    // Each distinct run with its files. The one that most files belong to is taken to be meant.
    let mut runs: Vec<(Header, Vec<ScannedFile>)> = Vec::new();
    for path in shards {
        check(cancel)?;
        let (header, source) = scan(path)?;
        match runs.iter_mut().find(|run| difference(&run.0, &header).is_none()) {
            Some(run) => run.1.push(source),
            None => runs.push((header, vec![source])),
        }
    }
    runs.sort_by_key(|run| std::cmp::Reverse(run.1.len()));
    let Some(((header, sources), foreign)) = runs.split_first_mut() else {
        return Err(Error::NoShards);
    };
    sources.sort_by_key(|source| source.shard.index());

    let mut faults = Vec::new();
    for (other, strangers) in foreign {
        let (why, model) =
            (difference(header, other).unwrap_or_default(), sources[0].path.display());
        faults.extend(
            strangers
                .iter()
                .map(|s| format!("{} is foreign: unlike {model}, it {why}", s.path.display())),
        );
    }
    for [a, b] in
        sources.windows(2).map(|pair| [&pair[0], &pair[1]]).filter(|[a, b]| a.shard == b.shard)
    {
        faults.push(format!(
            "shard {} is repeated, in {} and {}",
            a.shard,
            a.path.display(),
            b.path.display()
        ));
    }
    let count = header.shard.count();
    let present = || sources.iter().map(|source| source.shard.index());
    let gaps =
        [0].into_iter().chain(present()).zip(present().map(|index| index - 1).chain([count]));
    let absent = gaps.flat_map(|(before, last)| (before..last).map(|index| index + 1));
    faults.extend(absent.take(NAMED + 1).enumerate().map(|(named, index)| match named {
        NAMED => "more shards are missing".to_owned(),
        _ => format!("shard {index}/{count} is missing"),
    }));
    if !faults.is_empty() {
        return Err(Error::Shards { faults });
    }
    copy(
        &Header { shard: Shard::WHOLE, ..header.clone() },
        sources,
        files,
        options.front_end,
        cancel,
        observer,
    )
}

/// Why the second is not of the same run as the first.
fn difference(a: &Header, b: &Header) -> Option<String> {
    let (ours, theirs) = (&a.recipe, &b.recipe);
    Some(if ours.system != theirs.system {
        "has other equations".to_owned()
    } else if ours.seed != theirs.seed {
        format!("has seed {}", theirs.seed)
    } else if (a.planes, a.shard.count()) != (b.planes, b.shard.count()) {
        format!("is shard {} of a run of {} planes", b.shard, b.planes)
    } else if (ours.numerics, &ours.method) != (theirs.numerics, &theirs.method) {
        "was computed by another release or method".to_owned()
    } else if ours.ball != theirs.ball {
        "has another ball".to_owned()
    } else if ours.sampled != theirs.sampled || !ours.first.has_same_start(&theirs.first) {
        "starts from another witness set".to_owned()
    } else {
        return None;
    })
}

pub(crate) fn open(path: &Path) -> Result<File, Error> {
    File::open(path)
        .map_err(|source| Error::Unreadable { name: path.display().to_string(), source })
}

fn scan(path: &Path) -> Result<(Header, ScannedFile<'_>), Error> {
    let run = SavedRun::scan(open(path)?).map_err(|source| Error::saved(path, source))?;
    let missing = run.missing();
    let SavedRun { header, entries, damaged_bytes, .. } = run;
    let source = ScannedFile { path, shard: header.shard, entries, missing, damaged_bytes };
    Ok((header, source))
}

fn check(cancel: &AtomicBool) -> Result<(), Cancelled> {
    if cancel.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
}

fn copy(
    header: &Header,
    sources: &[ScannedFile],
    mut files: Files,
    front_end: FrontEnd,
    cancel: &AtomicBool,
    observer: &mut dyn Observer,
) -> Result<ExportSummary, Error> {
    let entries = sources.iter().flat_map(|source| &source.entries);
    let planes = entries.map(|entry| entry.planes.end - entry.planes.start).sum();
    let (encoders, first) = (files.begin(header, planes)?, &header.recipe.first);
    observer.shaped(first.shown.shape, header.recipe.ball.is_some());
    observer.sampling(planes);
    let mut tally = Tally::default();
    for source in sources {
        let file = open(source.path)?;
        for entry in &source.entries {
            check(cancel)?;
            let block = entry
                .read(&file, first.shown.shape)
                .map_err(|error| Error::saved(source.path, error))?;
            files.write(&encoders.encode(&block, tally.planes == 0))?;
            tally.add(&block);
            observer.block(block);
        }
    }
    files.commit(header, planes, tally.points)?;

    let whole = sources.iter().all(|source| source.missing.is_empty());
    Ok(ExportSummary {
        variables: header.recipe.system.variables().to_vec(),
        dimension: first.dimension().map_or(-1, |dimension| dimension as i64),
        degree: first.shown.shape.degree,
        planes,
        points: tally.points,
        complete: whole && first.complete && tally.incomplete_planes.is_empty(),
        warnings: sources
            .iter()
            .flat_map(|source| source.warnings(front_end))
            .chain(tally.warnings(first))
            .collect(),
        incomplete_planes: tally.incomplete_planes,
    })
}

impl ScannedFile<'_> {
    fn warnings(&self, front_end: FrontEnd) -> impl Iterator<Item = String> {
        let (name, bytes) = (self.path.display(), self.damaged_bytes);
        let damage =
            (bytes > 0).then(|| format!("{name}: skipped {bytes} damaged or cut-off bytes"));
        let stretch = |gap: &Range<u64>| match gap.end - 1 {
            last if last == gap.start => last.to_string(),
            last => format!("{} to {last}", gap.start),
        };
        let named: Vec<_> = self.missing.iter().take(NAMED).map(stretch).collect();
        let more = if self.missing.len() > NAMED { " and more" } else { "" };
        let gaps = (!named.is_empty()).then(|| {
            let statement = format!("{name} lacks planes {}{more}", named.join(", "));
            Advice::ResumeSample.after(statement, front_end)
        });
        damage.into_iter().chain(gaps)
    }
}
