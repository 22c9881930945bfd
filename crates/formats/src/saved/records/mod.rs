//! The payloads of format version 1, and the only use of bincode.
//!
//! These types are the file format: they never change, whatever happens to the ones in memory.
//! Decoding checks every size and index, since a checksum vouches only against accidents.

mod components;

use bincode::config::{Config, standard};
use bincode::{BorrowDecode, Encode};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;
use transect_core::C64;
use transect_core::algebra::{Exact, Factor, Monomial, Polynomial, System};
use transect_core::ball::Ball;
use transect_core::samples::{Block, FirstSet, PathRecord, Shape};

pub(super) use components::{decode_components, decode_subject, encode_components, encode_subject};

use super::{Header, Recipe, Shard, frame};
use crate::limits;

/// Bytes for each path: flags, steps, iterations, residual, condition, microseconds.
const PATH_BYTES: usize = 33;

#[derive(Encode, BorrowDecode)]
struct HeaderRecord<'a> {
    sampled: bool,
    numerics: u32,
    method: &'a str,
    seed: u64,
    given: Option<u32>,
    planes: u64,
    shard: [u64; 2],
    system: SystemRecord<'a>,
    first: SetRecord<'a>,
}

/// What may follow a header or a subject, where any of it is needed.
#[derive(Default, Encode, BorrowDecode)]
struct Extension {
    first_side: Option<u32>,
    ball: Option<(List<f64>, f64)>,
}

impl Extension {
    fn append(system: &System, ball: Option<&Ball>, out: &mut Vec<u8>) {
        let first_side = system.first_side().map(|count| count as u32);
        let ball = ball.map(|ball| (List(ball.center.clone()), ball.radius));
        if first_side.is_some() || ball.is_some() {
            encode(Self { first_side, ball }, out);
        }
    }

    /// A record and its extension.
    fn after<'a, T: BorrowDecode<'a, ()>>(bytes: &'a [u8]) -> Option<(T, Self)> {
        decode(bytes).map(|record| (record, Self::default())).or_else(|| decode(bytes))
    }
}

#[derive(Encode, BorrowDecode)]
struct SystemRecord<'a> {
    variables: List<&'a str>,
    parts: List<List<Term>>,
    equations: List<List<Term>>,
}

#[derive(Encode, BorrowDecode)]
struct SetRecord<'a> {
    codimension: u64,
    degree: u64,
    whole: bool,
    complete: bool,
    certain: bool,
    warnings: List<&'a str>,
    shown: List<u8>,
    start: List<u8>,
}

#[derive(Encode, BorrowDecode)]
struct Term {
    /// Numerator and denominator of the real part, then of the imaginary one.
    coefficient: [List<u8>; 4],
    /// Whether the base is a part, its index, and the exponent.
    powers: List<(bool, u32, u32)>,
}

#[derive(Encode, BorrowDecode)]
struct PlanesRecord<'a> {
    first: u64,
    complete: &'a [u8],
    planes: &'a [u8],
    points: &'a [u8],
    paths: &'a [u8],
}

/// Encoded as a `Vec` is, but decoded item by item, so that a false length allocates nothing.
#[derive(Encode)]
struct List<T>(Vec<T>);

impl<'de, C, T: BorrowDecode<'de, C>> BorrowDecode<'de, C> for List<T> {
    fn borrow_decode<D: bincode::de::BorrowDecoder<'de, Context = C>>(
        decoder: &mut D,
    ) -> Result<Self, bincode::error::DecodeError> {
        let items = (0..u64::borrow_decode(decoder)?).map(|_| T::borrow_decode(decoder));
        items.collect::<Result<_, _>>().map(Self)
    }
}

fn config() -> impl Config {
    standard().with_little_endian().with_fixed_int_encoding()
}

fn encode(record: impl Encode, out: &mut Vec<u8>) {
    bincode::encode_into_std_write(record, out, config()).expect("memory takes any record");
}

fn decode<'a, T: BorrowDecode<'a, ()>>(bytes: &'a [u8]) -> Option<T> {
    let (record, length) = bincode::borrow_decode_from_slice(bytes, config()).ok()?;
    (length == bytes.len()).then_some(record)
}

pub(super) fn pack<'a>(numbers: impl IntoIterator<Item = &'a C64>) -> Vec<u8> {
    let pairs = numbers.into_iter().map(|z| [z.re.to_le_bytes(), z.im.to_le_bytes()]);
    pairs.collect::<Vec<_>>().into_flattened().into_flattened()
}

fn unpack(bytes: &[u8]) -> Vec<C64> {
    let (pairs, _) = bytes.as_chunks::<8>().0.as_chunks::<2>();
    pairs
        .iter()
        .map(|[re, im]| C64::new(f64::from_le_bytes(*re), f64::from_le_bytes(*im)))
        .collect()
}

/// Which points a record of planes holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kept {
    All,
    Verified,
}

impl Kept {
    /// That of a kind of record, if it is one of planes.
    pub fn of(kind: u32) -> Option<Self> {
        match kind {
            frame::PLANES => Some(Self::All),
            frame::REAL_PLANES => Some(Self::Verified),
            _ => None,
        }
    }
}

pub(super) fn encode_block(block: &Block, kept: Kept, out: &mut Vec<u8>) {
    let complete: Vec<u8> = block.complete.iter().map(|&complete| complete.into()).collect();
    let mut paths = Vec::with_capacity(PATH_BYTES * block.paths.len());
    for path in &block.paths {
        paths.push(u8::from(path.verified) | u8::from(path.retracked) << 1);
        paths.extend([path.steps, path.iterations].map(u32::to_le_bytes).as_flattened());
        paths.extend(
            [path.residual, path.condition, path.microseconds].map(f64::to_le_bytes).as_flattened(),
        );
    }
    let points = match kept {
        Kept::All => pack(&block.points),
        Kept::Verified => {
            pack(block.sets().flat_map(|set| set.verified_points()).flat_map(|entry| entry.1))
        }
    };
    let (planes, points) = (&pack(&block.planes)[..], &points[..]);
    encode(
        PlanesRecord { first: block.first, complete: &complete, planes, points, paths: &paths },
        out,
    );
}

fn decode_path(bytes: &[u8]) -> Option<PathRecord> {
    let (flags, steps, iterations, residual, condition, microseconds) =
        decode::<(u8, _, _, _, _, _)>(bytes)?;
    let (verified, retracked) = (flags & 1 != 0, flags & 2 != 0);
    (flags < 4).then_some(PathRecord {
        verified,
        retracked,
        steps,
        iterations,
        residual,
        condition,
        microseconds,
    })
}

pub(super) fn decode_block(bytes: &[u8], shape: Shape, kept: Kept) -> Option<Block> {
    let PlanesRecord { first, complete, planes, points, paths } = decode(bytes)?;
    let holds = |bytes: &[u8], sizes: [usize; 3]| {
        sizes.into_iter().try_fold(complete.len(), usize::checked_mul) == Some(bytes.len())
    };
    let sized = holds(planes, [shape.codimension + 1, shape.variables, 16])
        && holds(paths, [shape.degree, 1, PATH_BYTES]);
    first.checked_add(complete.len() as u64).filter(|_| sized)?;
    let paths: Vec<_> = paths.chunks_exact(PATH_BYTES).map(decode_path).collect::<Option<_>>()?;
    let stored = |path: &&PathRecord| kept == Kept::All || path.verified;
    (paths.iter().filter(stored).count() * shape.variables * 16 == points.len()).then_some(())?;
    let mut numbers = unpack(points).into_iter();
    let slots = paths.iter().flat_map(|path| std::iter::repeat_n(stored(&path), shape.variables));
    let points = slots.map(|stored| {
        stored.then(|| numbers.next()).flatten().unwrap_or(C64::new(f64::NAN, f64::NAN))
    });
    let block = Block {
        shape,
        first,
        complete: complete.iter().map(|&flag| flag != 0).collect(),
        planes: unpack(planes),
        points: points.collect(),
        paths,
    };
    let finite = |numbers: &[C64]| numbers.iter().all(|z| z.is_finite());
    let sound = block.sets().all(|set| {
        let all_there = set.paths.iter().all(|path| path.verified);
        set.verified_points().all(|(_, point)| finite(point))
            && (all_there || !set.complete || kept == Kept::Verified)
    });
    (sound && finite(&block.planes)).then_some(block)
}

fn encode_polynomials(polynomials: &[Polynomial<Exact>]) -> List<List<Term>> {
    let term = |(monomial, value): (&Monomial, &Exact)| Term {
        coefficient: [value.re.numer(), value.re.denom(), value.im.numer(), value.im.denom()]
            .map(|number| List(number.to_signed_bytes_le())),
        powers: List(Vec::from_iter(monomial.powers().iter().map(
            |&(factor, power)| match factor {
                Factor::Variable(index) => (false, index as u32, power),
                Factor::Part(index) => (true, index as u32, power),
            },
        ))),
    };
    List(
        polynomials.iter().map(|polynomial| List(polynomial.terms().map(term).collect())).collect(),
    )
}

fn decode_term(term: Term) -> Option<(Monomial, Exact)> {
    // A byte holds more than two digits.
    term.coefficient.iter().all(|bytes| bytes.0.len() <= limits::DIGITS).then_some(())?;
    let [a, b, c, d] = term.coefficient.map(|bytes| BigInt::from_signed_bytes_le(&bytes.0));
    let value = (b.is_positive() && d.is_positive())
        .then(|| Exact::new(BigRational::new(a, b), BigRational::new(c, d)))?;
    let powers = term.powers.0.into_iter().map(|(is_part, index, power)| {
        (
            if is_part { Factor::Part(index as usize) } else { Factor::Variable(index as usize) },
            power,
        )
    });
    Some((Monomial::from_powers(powers), value))
}

fn decode_polynomials(list: List<List<Term>>) -> Option<Vec<Polynomial<Exact>>> {
    list.0.into_iter().map(|terms| terms.0.into_iter().map(decode_term).collect()).collect()
}

/// Texts reach terminals and other programs' files.
fn text(text: &str) -> Option<String> {
    (!text.is_empty() && !text.contains(char::is_control)).then(|| text.to_owned())
}

fn texts(list: List<&str>) -> Option<Vec<String>> {
    list.0.into_iter().map(text).collect()
}

impl<'a> SystemRecord<'a> {
    fn new(system: &'a System) -> Self {
        Self {
            variables: List(system.variables().iter().map(String::as_str).collect()),
            parts: encode_polynomials(system.parts()),
            equations: encode_polynomials(system.equations()),
        }
    }

    fn checked(self, extension: &Extension) -> Option<System> {
        let variables =
            texts(self.variables).filter(|names| (1..=limits::VARIABLES).contains(&names.len()))?;
        let (parts, equations) =
            (decode_polynomials(self.parts)?, decode_polynomials(self.equations)?);
        System::from_parts(variables, parts, equations, limits::DEGREE)?
            .with_first_side(extension.first_side.map(|count| count as usize))
    }
}

impl<'a> SetRecord<'a> {
    fn new(set: &'a FirstSet) -> Self {
        let [shown, start] = [&set.shown, &set.start].map(|block| {
            let mut bytes = Vec::new();
            encode_block(block, Kept::All, &mut bytes);
            List(bytes)
        });
        Self {
            codimension: set.shown.shape.codimension as u64,
            degree: set.shown.shape.degree as u64,
            whole: set.whole,
            complete: set.complete,
            certain: set.certain,
            warnings: List(set.warnings.iter().map(String::as_str).collect()),
            shown,
            start,
        }
    }

    fn checked(self, system: &System) -> Option<FirstSet> {
        let Self { whole, complete, certain, .. } = self;
        let variables = system.variables().len();
        let shape = Shape {
            variables,
            codimension: usize::try_from(self.codimension).ok().filter(|&k| k <= variables + 1)?,
            degree: usize::try_from(self.degree).ok()?,
        };
        let (shown, start) = (
            decode_block(&self.shown.0, shape, Kept::All)?,
            decode_block(&self.start.0, shape, Kept::All)?,
        );
        let sets = usize::from(shape.codimension <= shape.variables);
        let equations = system.equations().iter().filter(|equation| !equation.is_zero()).count();
        let fits = if sets == 1 { shape.codimension <= equations } else { shape.degree == 0 };
        (fits && shown.complete.len() == sets && start.complete.len() == sets).then_some(())?;
        Some(FirstSet { shown, start, whole, complete, certain, warnings: texts(self.warnings)? })
    }
}

pub(super) fn encode_header(header: &Header, out: &mut Vec<u8>) {
    let Recipe { sampled, numerics, ref method, seed, given, ref system, ref first, ref ball } =
        header.recipe;
    let (planes, shard) = (header.planes, [header.shard.index, header.shard.count]);
    let (system, first) = (SystemRecord::new(system), SetRecord::new(first));
    encode(
        HeaderRecord { sampled, numerics, method, seed, given, planes, shard, system, first },
        out,
    );
    Extension::append(&header.recipe.system, ball.as_ref(), out);
}

pub(super) fn decode_header(bytes: &[u8]) -> Option<Header> {
    let (record, extension) = Extension::after(bytes)?;
    let HeaderRecord { sampled, numerics, method, seed, given, planes, shard, system, first } =
        record;
    let system = system.checked(&extension)?;
    let first = first.checked(&system).filter(|set| !sampled || set.dimension().is_some())?;
    let ball = extension.ball.map(|(center, radius)| Ball { center: center.0, radius });
    let sound = |Ball { center, radius }: &Ball| {
        center.len() == system.variables().len()
            && *radius > 0.0
            && center.iter().chain([radius]).all(|x| x.is_finite())
    };
    ball.iter().all(sound).then_some(())?;
    let recipe =
        Recipe { sampled, numerics, method: text(method)?, seed, given, system, first, ball };
    Some(Header { recipe, planes, shard: Shard::new(shard[0], shard[1])? })
}
