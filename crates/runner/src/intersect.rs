//! The `intersect` job.

use transect_core::decomposition::Decomposition;
use transect_core::samples::FirstSet;
use transect_formats::limits::VARIABLES;
use transect_formats::saved::{Subject, fingerprint};
use transect_geometry::{Decomposer, Scope, Side};

use crate::files::ComponentsFile;
use crate::job::NUMERICS;
use crate::{Error, FoundComponents, Input, Job, Options};

impl Job<'_> {
    /// Decomposes the intersection of this job's set with another. Each is all that its input has,
    /// or the component that the options name.
    pub fn intersect(&self, other: &Input) -> Result<FoundComponents, Error> {
        let Options { seed, dimension, max_paths, force, ref out, .. } = *self.options;
        let system = self.input.system.meeting(&other.system);
        let count = system.variables().len();
        if count > VARIABLES {
            return Err(Error::TooManyVariables { count, most: VARIABLES });
        }
        let file = out.as_deref().map(|path| ComponentsFile::create(path, force)).transpose()?;
        let (a, mut doubts) = self.side(self.input, self.options.component_a, "A")?;
        let (b, more) = self.side(other, self.options.component_b, "B")?;
        doubts.extend(more);

        let sides = [(self.input, &a), (other, &b)].map(|(input, sets)| Side {
            system: &input.system,
            sets,
            rounded: input.fingerprint().is_some(),
        });
        let decomposer = Decomposer::new(&system, &self.workers, seed);
        let mut result = decomposer.of_intersection(sides, dimension, max_paths)?;
        result.complete &= doubts.is_empty();
        result.warnings.extend(doubts);
        let warnings = [&self.input.warnings[..], &other.warnings].concat();
        let rounded = sides.iter().any(|side| side.rounded);
        let given =
            rounded.then(|| fingerprint(a.iter().chain(&b).flat_map(|set| &set.start.planes)));
        let subject = Subject { numerics: NUMERICS, seed, given, dimension, system };
        file.map_or(Ok(()), |file| file.commit(&subject, &result))?;
        Ok(FoundComponents::new(subject, result, warnings))
    }

    /// The witness sets of one side, and what is in doubt about them.
    fn side(
        &self,
        input: &Input,
        component: Option<usize>,
        name: &str,
    ) -> Result<(Vec<FirstSet>, Vec<String>), Error> {
        let options = &Options { component, dimension: None, ..self.options.clone() };
        let job = Job { input, options, workers: self.workers.clone(), ..*self };
        let (sets, complete, warnings) = if component.is_some() {
            let set = job.first_set()?;
            (vec![set.clone()], set.complete, set.warnings)
        } else {
            let Decomposition { layers, complete, warnings, .. } =
                job.decomposition(Scope::All, None)?;
            (layers.into_iter().map(|layer| layer.set).collect(), complete, warnings)
        };
        let doubt = (!complete).then(|| format!("{name} is not verified: {}", warnings.join("; ")));
        Ok((sets, Vec::from_iter(doubt)))
    }
}
