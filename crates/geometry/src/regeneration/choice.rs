//! Chooses the equations to cut with, and tries again where a stage has gaps.
//!
//! A stage first tries equations of the lowest degree, which needs the fewest paths. If that leaves
//! something non-reduced beside what is to be cut further, it takes a random combination of all
//! remaining equations instead: by Bertini's theorem, only solutions can then be singular.

use transect_core::algebra::Monomial;
use transect_core::model::Form;

use super::{Cascade, SearchError, Stage};

/// Tries at a stage, each with fresh random choices, before its gaps are reported.
const ATTEMPTS: usize = 4;

impl Cascade<'_> {
    /// Cuts the open points of a stage.
    pub(super) fn next_stage(&mut self, stage: &Stage) -> Result<Stage, SearchError> {
        let table = &stage.vanishing;
        let useful = |&column: &usize| table.iter().any(|row| !row[column]);
        let columns: Vec<_> = (0..stage.remaining.len()).filter(useful).collect();
        // The fewest equations of low degree such that one of them is non-zero at every point.
        let firsts = table.iter().filter_map(|row| columns.iter().position(|&column| !row[column]));
        let lead = firsts.max().unwrap_or(0);
        let alone = table.iter().all(|row| !row[columns[lead]]);
        let candidates: Vec<_> = columns.iter().map(|&column| stage.remaining[column]).collect();
        let mut chosen = &candidates[if alone { lead } else { 0 }..=lead];

        let attempts = if self.gaps.is_empty() { ATTEMPTS } else { 1 };
        let (mut attempt, mut best): (usize, Option<Stage>) = (0, None);
        loop {
            // The last of the chosen has the highest degree, and follows from the others and the cut.
            let implied = chosen[chosen.len() - 1];
            let remaining: Vec<_> =
                candidates.iter().copied().filter(|&index| index != implied).collect();
            let form = self.combination(chosen);
            self.check_size(stage, form, &remaining)?;
            let ends = self.cut(stage, form, attempt)?;
            let next = self.sort(ends, remaining)?;
            let sound = self.gaps_of(&next).is_empty();
            tracing::debug!(
                solutions = next.solutions.len(),
                blocked = next.blocked,
                lost = next.ends.lost,
                sound
            );
            // Paths of later stages would end on a singular solution's component, nearly along it.
            let singular = next.blocked > 0
                || next.solutions.len() + next.open.len() > next.ends.regular.len();
            let hampered =
                singular && (next.blocked > 0 || !next.open.is_empty()) && self.goes_below(&next);
            if chosen.len() < candidates.len()
                && (hampered || next.near_misses > 0 || (attempt > 0 && !sound))
            {
                tracing::debug!("cutting with all remaining equations instead");
                chosen = &candidates;
                continue;
            }
            if sound {
                return Ok(next);
            }
            attempt += 1;
            let count = |stage: &Stage| stage.open.len() + stage.solutions.len();
            let next = best.take().filter(|old| count(old) >= count(&next)).unwrap_or(next);
            if attempt == attempts {
                return Ok(next);
            }
            best = Some(next);
        }
    }

    /// The last of some equations, plus random multiples of the others that level their degrees.
    fn combination(&mut self, chosen: &[usize]) -> Form {
        let forms: Vec<_> = chosen.iter().map(|&index| self.model.equations()[index]).collect();
        let [.., _, lead] = forms[..] else { return forms[0] };
        // Powers of the homogenising coordinate would be singular all along infinity, where paths
        // are dear, and those of any one form on a component where `lead` vanishes.
        let (degree, width) = (self.model.degree(lead), self.model.variables() + 1);
        let mut fillers = Vec::new();
        for _ in self.model.degree(forms[0])..degree {
            let slopes = self
                .random
                .units(width)
                .into_iter()
                .map(|c| c.scale((width as f64).sqrt().recip()));
            fillers.push(self.model.add_linear(&slopes.collect::<Vec<_>>()).factor());
        }
        let terms = forms.iter().map(|&form| {
            let fillers = &fillers[..(degree - self.model.degree(form)) as usize];
            let factors = fillers.iter().copied().chain([form.factor()]);
            (Monomial::from_powers(factors.map(|factor| (factor, 1))), self.random.unit().cast())
        });
        let sum = terms.collect();
        self.model.add(sum, degree)
    }
}
