//! The payloads of a saved decomposition.

use bincode::{BorrowDecode, Encode};
use transect_core::algebra::System;
use transect_core::decomposition::{Component, Decomposition, Layer};

use super::{Extension, List, SetRecord, SystemRecord, decode, encode, texts};
use crate::saved::Subject;

#[derive(Encode, BorrowDecode)]
struct SubjectRecord<'a> {
    numerics: u32,
    seed: u64,
    given: Option<u32>,
    dimension: Option<u32>,
    system: SystemRecord<'a>,
}

#[derive(Encode, BorrowDecode)]
struct ComponentsRecord<'a> {
    complete: bool,
    warnings: List<&'a str>,
    loops: u64,
    paths: u64,
    layers: List<(SetRecord<'a>, List<ComponentRecord>)>,
}

#[derive(Encode, BorrowDecode)]
struct ComponentRecord {
    points: List<u64>,
    multiplicity: Option<u32>,
    trace_residual: f64,
    verified: bool,
}

pub(in crate::saved) fn encode_subject(subject: &Subject, out: &mut Vec<u8>) {
    let Subject { numerics, seed, given, dimension, ref system } = *subject;
    let (dimension, system) = (dimension.map(|d| d as u32), SystemRecord::new(system));
    encode(SubjectRecord { numerics, seed, given, dimension, system }, out);
    Extension::append(&subject.system, None, out);
}

pub(in crate::saved) fn decode_subject(bytes: &[u8]) -> Option<Subject> {
    let (SubjectRecord { numerics, seed, given, dimension, system }, extension) =
        Extension::after(bytes)?;
    let (dimension, system) = (dimension.map(|d| d as usize), system.checked(&extension)?);
    Some(Subject { numerics, seed, given, dimension, system })
}

pub(in crate::saved) fn encode_components(result: &Decomposition, out: &mut Vec<u8>) {
    let Decomposition { ref layers, complete, ref warnings, loops, paths } = *result;
    let component = |&Component { ref points, multiplicity, trace_residual, verified }| {
        let points = List(points.iter().map(|&point| point as u64).collect());
        ComponentRecord { points, multiplicity, trace_residual, verified }
    };
    let layers = layers.iter().map(|layer| {
        (SetRecord::new(&layer.set), List(layer.components.iter().map(component).collect()))
    });
    let (warnings, layers) =
        (List(warnings.iter().map(String::as_str).collect()), List(layers.collect()));
    encode(ComponentsRecord { complete, warnings, loops, paths, layers }, out);
}

pub(in crate::saved) fn decode_components(bytes: &[u8], system: &System) -> Option<Decomposition> {
    let ComponentsRecord { complete, warnings, loops, paths, layers } = decode(bytes)?;
    let layers = layers.0.into_iter().map(|(set, components)| {
        let set = set.checked(system).filter(|set| set.dimension().is_some())?;
        let mut unused = vec![true; set.shown.shape.degree];
        let components = components.0.into_iter().map(|record| {
            let ComponentRecord { points, multiplicity, trace_residual, verified } = record;
            let points = points.0.into_iter().map(|point| {
                let point = usize::try_from(point).ok()?;
                let there = std::mem::take(unused.get_mut(point)?)
                    && set.shown.paths[point].verified
                    && set.start.paths[point].verified;
                there.then_some(point)
            });
            let points = points.collect::<Option<Vec<_>>>().filter(|points| !points.is_empty())?;
            Some(Component { points, multiplicity, trace_residual, verified })
        });
        Some(Layer { components: components.collect::<Option<_>>()?, set })
    });
    Some(Decomposition {
        layers: layers.collect::<Option<_>>()?,
        complete,
        warnings: texts(warnings)?,
        loops,
        paths,
    })
}
