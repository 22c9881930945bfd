//! The `member` job.

use std::io::Read;
use std::path::Path;

use transect_core::C64;
use transect_formats::limits::FILE_BYTES;
use transect_geometry::{Membership, Scope, membership};

use crate::{Error, Input, Job, MemberSummary, PointSummary};

/// Passes points typed with seven digits, and tells apart components that are 1e-5 apart.
pub const TOLERANCE: f64 = 1e-6;
/// So many points get a warning of their own, and the rest are counted.
const NAMED: usize = 10;

impl Input {
    /// Reads a point such as `x=1, y=2+3i`.
    pub fn read_point(&self, text: &str) -> Result<Vec<C64>, Error> {
        let name = format!("--point {text:?}");
        transect_formats::read_point(text, self.variables())
            .map_err(|source| Error::Points { name, source })
    }

    /// Reads the centre of a ball, such as `x=1, y=0`. Variables that it does not name are 0.
    pub fn read_center(&self, text: &str) -> Result<Vec<f64>, Error> {
        let (name, variables) = (format!("--center {text:?}"), self.variables());
        let point = transect_formats::read_partial_point(text, variables)
            .map_err(|source| Error::Points { name, source })?;
        let real = point.iter().map(|x| (x.im == 0.0).then_some(x.re)).collect::<Option<_>>();
        real.ok_or(Error::BadCenter { variables: variables.len() })
    }

    /// Reads the points of a CSV file.
    pub fn read_points(
        &self,
        name: &Path,
        reader: std::io::Result<impl Read>,
    ) -> Result<Vec<Vec<C64>>, Error> {
        let (name, mut bytes) = (name.display().to_string(), Vec::new());
        if let Err(source) =
            reader.and_then(|file| file.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        {
            return Err(Error::Unreadable { name, source });
        }
        transect_formats::read_points(&bytes, self.variables())
            .map_err(|source| Error::Points { name, source })
    }
}

impl Job<'_> {
    pub(crate) fn check_points(&self, points: &[Vec<C64>], tolerance: f64) -> Result<(), Error> {
        // Ends are accurate to 1e-11, and a component further off is not near in any useful sense.
        let (least, most, variables) = (1e-10, 0.1, self.input.variables().len());
        if !(least..=most).contains(&tolerance) {
            return Err(Error::OutOfRange { option: "tolerance", value: tolerance, least, most });
        }
        let sound =
            |point: &Vec<C64>| point.len() == variables && point.iter().all(|x| x.is_finite());
        if let Some(index) = points.iter().position(|point| !sound(point)) {
            return Err(Error::BadPoint { index, variables });
        }
        Ok(())
    }

    /// Tells which components lie within a relative distance of each point.
    pub fn member(&self, points: &[Vec<C64>], tolerance: f64) -> Result<MemberSummary, Error> {
        self.check_points(points, tolerance)?;
        let lowest = self.options.dimension;
        self.check_given_dimension(lowest)?;
        let mut found = self.decomposition(lowest.map_or(Scope::All, Scope::DownTo), None)?;
        // The components of higher dimensions only count towards the indices.
        let higher = found
            .components()
            .filter(|entry| lowest.is_some_and(|d| entry.0.dimension() > d))
            .count();
        found.layers.retain(|layer| lowest.is_none_or(|dimension| dimension == layer.dimension()));
        let verdicts = membership(
            &self.input.system,
            &found,
            points,
            tolerance,
            &self.workers,
            self.options.seed,
        )?;

        let remarks =
            verdicts.iter().enumerate().filter_map(|(index, each)| remark(index, each, higher));
        let mut remarks: Vec<_> = remarks.collect();
        if let (Some(given), None) = (self.given_dimension(), lowest) {
            remarks.insert(
                0,
                format!(
                    "the input has only components of dimension {given}, so no others were tried"
                ),
            );
        }
        if remarks.len() > NAMED {
            let more = remarks.split_off(NAMED).len();
            remarks.push(format!("{more} more points are in doubt, or narrowly off a component"));
        }
        let summary = |each: &Membership| PointSummary {
            member: !each.components.is_empty(),
            components: each.components.iter().map(|index| higher + index).collect(),
        };
        Ok(MemberSummary {
            variables: self.input.variables().to_vec(),
            points: verdicts.iter().map(summary).collect(),
            tolerance,
            complete: found.complete && verdicts.iter().all(|each| each.doubtful.is_empty()),
            warnings: [self.input.warnings.clone(), found.warnings, remarks].concat(),
        })
    }
}

fn remark(point: usize, verdict: &Membership, first: usize) -> Option<String> {
    if let Some(component) = verdict.doubtful.first().map(|index| first + index) {
        return Some(format!(
            "could not settle whether point {point} lies on component {component}"
        ));
    }
    let (component, distance) = verdict.near_miss.filter(|_| verdict.components.is_empty())?;
    let component = first + component;
    Some(format!(
        "point {point} misses component {component} by only {distance:.1e}; a larger --tolerance would accept it"
    ))
}
