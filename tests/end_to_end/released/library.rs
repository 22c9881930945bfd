//! The release's Rust interface: every public item, with its signature, fields and traits.
//!
//! The compiler does most of the checking. An addition leaves this file as it is, and a removal or
//! a changed type keeps it from compiling.

#![allow(clippy::type_complexity, reason = "signatures are spelled out in full")]

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};

use serde::Serialize;
use transect::{
    BallSummary, Complex64, ComponentSummary, ConditionNumbers, DecomposeRequest, DecomposeSummary,
    Decomposition, Distribution, Error, ErrorKind, ImplicitizeRequest, ImplicitizeSummary, Input,
    IntersectRequest, MemberRequest, MemberSummary, Method, MovableRequest, MovableSet, Plane,
    PointSummary, SampleRequest, SampleSummary, Samples, Simd, TraceTest, Volume, Witness,
    WitnessRequest, WitnessSet, WitnessSummary,
};

/// Requires each type to have each trait.
macro_rules! traits {
    ([$($type:ty),+]: $($bounds:tt)+) => {
        const _: () = {
            const fn has<T: $($bounds)+>() {}
            $(has::<$type>();)+
        };
    };
}

/// Requires each function to have its signature, for any lifetime `'a`.
macro_rules! signatures {
    ($($function:expr => $signature:ty;)+) => {
        const _: () = {
            $(const _: () = {
                #[allow(clippy::extra_unused_lifetimes, reason = "only some signatures name it")]
                const fn has<'a>() {
                    let _: $signature = $function;
                }
                has();
            };)+
        };
    };
}

/// Requires each builder to have methods that take one value and return the builder.
macro_rules! setters {
    ([$($builder:ident),+]: $methods:tt) => { $(setters!($builder $methods);)+ };
    ($builder:ident { $($method:ident($value:ty)),+ }) => {
        signatures! { $($builder::$method => fn($builder<'a>, $value) -> $builder<'a>;)+ }
    };
}

/// Requires a structure to have these public fields.
macro_rules! fields {
    ($structure:ty { $($field:ident: $type:ty),+ $(,)? }) => {
        $(const _: fn($structure) -> $type = |value| value.$field;)+
    };
}

traits!([
    Input, SampleRequest, WitnessRequest, DecomposeRequest, MemberRequest, IntersectRequest,
    ImplicitizeRequest, MovableRequest, Samples, Witness, WitnessSet, Decomposition, MovableSet,
    Plane, TraceTest, SampleSummary, WitnessSummary, DecomposeSummary, ComponentSummary,
    MemberSummary, PointSummary, ImplicitizeSummary, BallSummary, Volume, ConditionNumbers,
    Distribution, ErrorKind, Method, Simd
]: Clone + Debug + Send + Sync + Unpin);
traits!([
    Input, SampleRequest, WitnessRequest, DecomposeRequest, MemberRequest, IntersectRequest,
    ImplicitizeRequest, MovableRequest, Samples, Witness, WitnessSet, Decomposition,
    Plane, TraceTest, SampleSummary, WitnessSummary, DecomposeSummary, ComponentSummary,
    MemberSummary, PointSummary, ImplicitizeSummary, BallSummary, Volume, ConditionNumbers,
    Distribution, ErrorKind, Method, Simd
]: UnwindSafe + RefUnwindSafe);
traits!([Error]: std::error::Error + Send + Sync + Unpin + 'static);
traits!([
    SampleSummary, WitnessSummary, DecomposeSummary, ComponentSummary, MemberSummary, PointSummary,
    BallSummary, Volume, ConditionNumbers, Distribution
]: PartialEq + Serialize);
traits!([ImplicitizeSummary]: Serialize);
traits!([Plane, TraceTest]: PartialEq);
traits!([WitnessSet, TraceTest, ComponentSummary, Volume, ConditionNumbers, Distribution]: Copy);
traits!([ErrorKind, Method, Simd]: Copy + Eq);
traits!([Distribution, Method, Simd]: Default);

signatures! {
    std::convert::identity => fn(num_complex::Complex<f64>) -> Complex64;

    Input::parse => fn(&str) -> Result<Input, Error>;
    Input::read => fn(&'a str) -> Result<Input, Error>;
    Input::read => fn(&'a Path) -> Result<Input, Error>;
    Input::read => fn(PathBuf) -> Result<Input, Error>;
    Input::variables => fn(&Input) -> &[String];
    Error::kind => fn(&Error) -> ErrorKind;
    Method::name => fn(Method) -> &'static str;
    Simd::name => fn(Simd) -> &'static str;

    transect::sample => fn(&Input) -> SampleRequest<'_>;
    transect::witness => fn(&Input) -> WitnessRequest<'_>;
    transect::decompose => fn(&Input) -> DecomposeRequest<'_>;
    transect::member => fn(&Input) -> MemberRequest<'_>;
    transect::implicitize => fn(&Input) -> ImplicitizeRequest<'_>;
    transect::movable => fn(&Input) -> MovableRequest<'_>;
    transect::intersect => fn(&'a Input, &'a Input) -> IntersectRequest<'a>;

    SampleRequest::shard => fn(SampleRequest<'a>, u64, u64) -> SampleRequest<'a>;
    SampleRequest::run => fn(SampleRequest<'a>) -> Result<Samples, Error>;
    SampleRequest::for_each
        => fn(SampleRequest<'a>, &'a mut dyn FnMut(WitnessSet<'_>)) -> Result<SampleSummary, Error>;
    WitnessRequest::run => fn(WitnessRequest<'a>) -> Result<Witness, Error>;
    DecomposeRequest::run => fn(DecomposeRequest<'a>) -> Result<Decomposition, Error>;
    MemberRequest::run => fn(MemberRequest<'a>) -> Result<MemberSummary, Error>;
    IntersectRequest::run => fn(IntersectRequest<'a>) -> Result<Decomposition, Error>;
    ImplicitizeRequest::run => fn(ImplicitizeRequest<'a>) -> Result<ImplicitizeSummary, Error>;
    MovableRequest::run => fn(MovableRequest<'a>) -> Result<MovableSet, Error>;

    Samples::summary => fn(&Samples) -> &SampleSummary;
    Witness::summary => fn(&Witness) -> &WitnessSummary;
    Witness::witness_set => fn(&Witness) -> Option<WitnessSet<'_>>;
    Decomposition::summary => fn(&Decomposition) -> &DecomposeSummary;
    WitnessSet::index => fn(&WitnessSet<'a>) -> u64;
    WitnessSet::is_complete => fn(&WitnessSet<'a>) -> bool;
    WitnessSet::offset => fn(&WitnessSet<'a>) -> &'a [Complex64];

    Plane::new => fn(Vec<Complex64>, Vec<Vec<Complex64>>) -> Plane;
    Plane::new => fn(&'a [Complex64], [&'a [Complex64]; 1]) -> Plane;
    Plane::offset => fn(&Plane) -> &[Complex64];
    MovableSet::witness_set => fn(&MovableSet) -> WitnessSet<'_>;
    MovableSet::random_plane => fn(&MovableSet, u64) -> Plane;
    MovableSet::move_to => fn(&MovableSet, &Plane) -> Result<MovableSet, Error>;
    MovableSet::permutation => fn(&MovableSet, &[Plane]) -> Result<Vec<usize>, Error>;
    MovableSet::trace_test => fn(&MovableSet, &[usize]) -> Result<TraceTest, Error>;
}

/// The type of an iterator has no name, so a closure boxes it.
type Items<'a, T> = Box<dyn Iterator<Item = T> + Send + Sync + 'a>;

signatures! {
    |run| Box::new(run.witness_sets()) => fn(&'a Samples) -> Items<'a, WitnessSet<'a>>;
    |set| Box::new(set.basis()) => fn(WitnessSet<'a>) -> Items<'a, &'a [Complex64]>;
    |set| Box::new(set.points()) => fn(WitnessSet<'a>) -> Items<'a, &'a [Complex64]>;
    |plane| Box::new(plane.basis()) => fn(&'a Plane) -> Items<'a, &'a [Complex64]>;
    |found| Box::new(found.components())
        => fn(&'a Decomposition) -> Items<'a, (&'a ComponentSummary, WitnessSet<'a>)>;
}

setters!([
    SampleRequest, WitnessRequest, DecomposeRequest, MemberRequest, IntersectRequest,
    ImplicitizeRequest, MovableRequest
]: { seed(u64), threads(usize), dimension(usize), simd(Simd), max_paths(u64) });
setters!([SampleRequest, WitnessRequest, DecomposeRequest, IntersectRequest, ImplicitizeRequest]: {
    out(&'a str), out(PathBuf), force(bool)
});
setters!([SampleRequest, WitnessRequest, ImplicitizeRequest, MovableRequest]: { component(usize) });
setters!([SampleRequest, WitnessRequest]: { condition_numbers(bool) });
setters!([SampleRequest, DecomposeRequest]: { resume(bool) });
setters!([SampleRequest]: {
    planes(u64), points(u64), real(bool), radius(f64), center(Vec<f64>), center([f64; 2]),
    method(Method), paths(&'a str), paths(PathBuf)
});
setters!([MemberRequest]: { point(Vec<Complex64>), point(&'a [Complex64]), tolerance(f64) });
setters!([IntersectRequest]: { component_a(usize), component_b(usize) });
setters!([ImplicitizeRequest]: { keep([&'a str; 2]), keep(Vec<String>) });

fields!(Distribution { mean: f64, median: f64, p99: f64, max: f64 });
fields!(ConditionNumbers {
    extrinsic: Distribution,
    intrinsic: Distribution,
    local_intrinsic: Distribution,
});
fields!(Volume { estimate: f64, standard_error: f64 });
fields!(BallSummary { center: Vec<f64>, radius: f64 });
fields!(SampleSummary {
    variables: Vec<String>,
    dimension: usize,
    degree: usize,
    method: String,
    seed: u64,
    threads: usize,
    simd: String,
    planes: u64,
    paths: u64,
    points: u64,
    complete: bool,
    incomplete_planes: Vec<u64>,
    retracked: u64,
    max_residual: f64,
    steps_per_path: Distribution,
    iterations_per_path: Distribution,
    wasted_iterations: u64,
    microseconds_per_path: Distribution,
    sampling_cpu_seconds: f64,
    sampling_wall_seconds: f64,
    ball: Option<BallSummary>,
    volume: Option<Volume>,
    condition_numbers: Option<ConditionNumbers>,
    warnings: Vec<String>,
});
fields!(WitnessSummary {
    variables: Vec<String>,
    dimension: i64,
    degree: usize,
    complete: bool,
    condition_numbers: Option<ConditionNumbers>,
    warnings: Vec<String>,
});
fields!(ComponentSummary {
    dimension: usize,
    degree: usize,
    multiplicity: Option<u32>,
    trace_residual: f64,
});
fields!(DecomposeSummary {
    variables: Vec<String>,
    complete: bool,
    components: Vec<ComponentSummary>,
    loops: u64,
    paths: u64,
    warnings: Vec<String>,
});
fields!(PointSummary { member: bool, components: Vec<usize> });
fields!(MemberSummary {
    variables: Vec<String>,
    points: Vec<PointSummary>,
    tolerance: f64,
    complete: bool,
    warnings: Vec<String>,
});
fields!(ImplicitizeSummary {
    variables: Vec<String>,
    equations: Vec<String>,
    complete: bool,
    warnings: Vec<String>,
});
fields!(TraceTest { passes: bool, residual: f64 });

const _: [ErrorKind; 3] = [ErrorKind::BadInput, ErrorKind::Failed, ErrorKind::Interrupted];

#[test]
fn methods_and_back_ends_keep_their_names_and_defaults() {
    let methods = [Method::Local, Method::Offset, Method::Global, Method::Extrinsic];
    assert_eq!(methods.map(Method::name), ["local", "offset", "global", "extrinsic"]);
    let back_ends = [Simd::Auto, Simd::Avx512, Simd::Avx2, Simd::Neon, Simd::Scalar];
    assert_eq!(back_ends.map(Simd::name), ["auto", "avx512", "avx2", "neon", "scalar"]);
    assert_eq!((Method::default(), Simd::default()), (Method::Local, Simd::Auto));
}
