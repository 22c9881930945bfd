//! NumPy's array format, version 1.0.

use transect_core::samples::{SetView, Shape};

use super::number;

const MAGIC_AND_VERSION: &[u8] = b"\x93NUMPY\x01\x00";

/// The format asks that the data start at a multiple of this.
const ALIGNMENT: usize = 64;

pub fn header(Shape { variables, degree, .. }: Shape, planes: u64) -> Vec<u8> {
    described("<c16", &format!("{planes}, {degree}, {variables}"))
}

pub fn real_header(points: u64, variables: usize) -> Vec<u8> {
    described("<f8", &format!("{points}, {variables}"))
}

pub fn encode_real(set: SetView, out: &mut Vec<u8>) {
    set.verified_points().flat_map(|entry| entry.1).for_each(|value| number::binary(value.re, out));
}

fn described(kind: &str, shape: &str) -> Vec<u8> {
    let description =
        format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({shape}), }}");
    let prefix = MAGIC_AND_VERSION.len() + size_of::<u16>();
    let total = (prefix + description.len() + 1).next_multiple_of(ALIGNMENT);
    let mut header = MAGIC_AND_VERSION.to_vec();
    header.extend(((total - prefix) as u16).to_le_bytes());
    header.extend(description.bytes());
    header.resize(total - 1, b' ');
    header.push(b'\n');
    header
}

pub fn encode(set: SetView, out: &mut Vec<u8>) {
    out.reserve(size_of_val(set.points));
    for (point, path) in set.points.chunks_exact(set.shape.variables.max(1)).zip(set.paths) {
        for part in point.iter().flat_map(|value| [value.re, value.im]) {
            number::binary(if path.is_verified() { part } else { f64::NAN }, out);
        }
    }
}
