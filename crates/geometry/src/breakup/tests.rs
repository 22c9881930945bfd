use transect_core::lanes::Backend;
use transect_core::random::Purpose;

use super::*;
use crate::Cascade;

/// Confirms a hypersurface's points as if loops had joined them all, and gives the degrees.
fn degrees_after_a_false_merge(equation: &str) -> Vec<usize> {
    let system = transect_formats::read(equation.as_bytes()).unwrap().system;
    let workers = &Workers::new(2, Backend::best(), Default::default()).unwrap();
    let sampler =
        Cascade::new(&system, workers, 1, 100).witness_set(None).unwrap().sampler.unwrap();
    let (part, random) = (&sampler.parts[0], &mut Random::new(1, Purpose::Fixed, 0));
    let (home, all) = (
        terms(workers, &part.program, &part.start, random).unwrap(),
        Vec::from_iter(0..sampler.degree),
    );
    assert!(Trace::of(&home, &all).passes(), "the trace test must not see the merge");
    let mut breakup =
        Breakup { workers, part, rounded: false, effort: &mut Effort::default(), random };
    let [first, second] = [(); 2].map(|()| breakup.widened(&home, 10).unwrap().0);
    let pieces = breakup.confirmed(vec![vec![all]], &first, &second).unwrap();
    assert!(pieces.iter().all(|piece| piece.verified));
    let mut degrees: Vec<_> = pieces.iter().map(|piece| piece.points.len()).collect();
    degrees.sort_unstable();
    degrees
}

#[test]
fn a_false_merge_is_undone_by_sums_or_by_fresh_loops() {
    assert_eq!(degrees_after_a_false_merge("(x^3 + y^3 - 1)*(x^4 + x*y - y^3 - 2);"), [3, 4]);
    let large = "(x^21 + y^21 + x - 1)*(x^22 + 2*y^22 + x*y - 3)*(x - y);";
    assert_eq!(degrees_after_a_false_merge(large), [1, 21, 22]);
}
