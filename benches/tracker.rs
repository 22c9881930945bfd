//! The parts of a step beside the core's peak rate, and whole runs.
//!
//! The throughput of a part is in real multiply-adds over all lanes, so its share of the peak is
//! the ratio of two lines. That of a run is in paths.

use std::path::Path;
use std::time::Instant;

use criterion::{BenchmarkId, Criterion, Throughput};
use transect_core::lanes::Backend;
use transect_core::plane::Plane;
use transect_core::random::{Purpose, Random};
use transect_core::track::{Leg, Part, Rehearsal};
use transect_geometry::{Cascade, MOST_PATHS};
use transect_scheduler::{Sampler, Workers};

const SYSTEMS: [&str; 4] = ["griffis-duffy", "cyclic8", "minors-2x11", "twisted-cubic"];
const PATHS_IN_A_RUN: usize = 4096;

fn workers(threads: usize) -> Workers {
    Workers::new(threads, Backend::best(), Default::default()).expect("threads start")
}

fn sampler(name: &str) -> Sampler {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("configs/systems/{name}.txt"));
    let input = transect_formats::read(&std::fs::read(path).expect("the example exists"));
    let (system, workers) = (input.expect("it is valid").system, workers(2));
    let set = Cascade::new(&system, &workers, 0, MOST_PATHS).witness_set(None);
    set.ok().and_then(|set| set.sampler).expect("its set is not empty")
}

fn parts(criterion: &mut Criterion, name: &str, sampler: &Sampler) {
    let random = &mut Random::new(0, Purpose::Plane, 0);
    let target = Plane::random(sampler.family, sampler.shape().codimension, random);
    let leg = &Leg::short(&sampler.plane, &target);
    let named = [
        ("peak", Part::Peak),
        ("evaluation", Part::Evaluation),
        ("factorisation", Part::Factorisation),
        ("step", Part::Step),
    ];
    for (label, part) in
        named.into_iter().filter(|entry| entry.1 != Part::Peak || name == SYSTEMS[0])
    {
        let rehearsal = Rehearsal {
            part,
            program: &sampler.parts[0].program,
            leg,
            point: &sampler.parts[0].start.points[0],
        };
        let mut group = criterion.benchmark_group(label);
        // The compiler would vectorise the peak's loop for one lane.
        for backend in Backend::available().filter(|b| part != Part::Peak || b.lanes() > 1) {
            group.throughput(Throughput::Elements(
                (rehearsal.operations() * backend.lanes()) as u64,
            ));
            let id =
                BenchmarkId::new(backend.name(), if part == Part::Peak { "core" } else { name });
            group.bench_function(id, |bencher| {
                bencher.iter_custom(|times| {
                    let start = Instant::now();
                    rehearsal.repeat(backend, times);
                    start.elapsed()
                });
            });
        }
    }
}

fn run(criterion: &mut Criterion, name: &str, sampler: &Sampler) {
    let (planes, workers) = (PATHS_IN_A_RUN.div_ceil(sampler.degree) as u64, workers(1));
    let mut group = criterion.benchmark_group("run");
    group.throughput(Throughput::Elements(planes * sampler.degree as u64)).sample_size(20);
    group.bench_function(name, |bencher| bencher.iter(|| sampler.sample(&workers, 0, 0..planes)));
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for name in SYSTEMS {
        let sampler = sampler(name);
        parts(&mut criterion, name, &sampler);
        run(&mut criterion, name, &sampler);
    }
    criterion.final_summary();
}
