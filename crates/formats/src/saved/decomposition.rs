//! A saved decomposition: what it is of, checkpoints while it runs, and then its components.

use std::collections::BTreeMap;
use std::io::Read;

use transect_core::algebra::System;
use transect_core::decomposition::Decomposition;

use super::frame::{self, Frame};
use super::{SavedError, opening, records};

/// Everything that a decomposition depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct Subject {
    /// The revision of the numerical methods.
    pub numerics: u32,
    /// The seed.
    pub seed: u64,
    /// A checksum of the witness set that the input gave, if it gave one.
    pub given: Option<u32>,
    /// The only dimension that was asked for.
    pub dimension: Option<usize>,
    /// The equations.
    pub system: System,
}

/// The contents of a file, up to its first damage.
#[derive(Clone, Debug)]
pub struct SavedDecomposition {
    /// What is decomposed.
    pub subject: Subject,
    /// The work so far, by key.
    pub checkpoints: BTreeMap<u64, Vec<f64>>,
    /// The components, once they are known.
    pub result: Option<Decomposition>,
    /// The length of the file up to the end of its last intact record.
    pub intact_length: u64,
}

impl Subject {
    /// The bytes that open a file.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = opening();
        frame::append(frame::SUBJECT, &mut bytes, |out| records::encode_subject(self, out));
        bytes
    }

    /// A whole file, with the result.
    pub fn encode_with(&self, result: &Decomposition) -> Vec<u8> {
        let mut bytes = self.encode();
        frame::append(frame::COMPONENTS, &mut bytes, |out| records::encode_components(result, out));
        bytes
    }
}

/// The record of a checkpoint.
pub fn encode_checkpoint(key: u64, numbers: &[f64]) -> Vec<u8> {
    let mut bytes = Vec::new();
    frame::append(frame::CHECKPOINT, &mut bytes, |out| {
        out.extend(key.to_le_bytes());
        out.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    });
    bytes
}

/// Reads what follows a first record with this payload.
pub(super) fn read_rest(
    first: &[u8],
    reader: &mut impl Read,
) -> Result<SavedDecomposition, SavedError> {
    let subject = records::decode_subject(first).ok_or(SavedError::Damaged)?;
    let intact_length = (opening().len() + frame::LENGTH + first.len()) as u64;
    let mut saved =
        SavedDecomposition { subject, checkpoints: BTreeMap::new(), result: None, intact_length };
    let (mut bytes, mut payload) = ([0; frame::LENGTH], Vec::new());
    while saved.result.is_none() && frame::fill(reader, &mut bytes)? {
        let Some(frame) = Frame::parse(&bytes) else { break };
        if !frame.read_payload(reader, &mut payload)? {
            break;
        }
        match (frame.kind, payload.as_chunks::<8>()) {
            (frame::CHECKPOINT, ([key, numbers @ ..], [])) => {
                let numbers = numbers.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect();
                saved.checkpoints.insert(u64::from_le_bytes(*key), numbers);
            }
            (frame::COMPONENTS, _) => {
                match records::decode_components(&payload, &saved.subject.system) {
                    Some(result) => saved.result = Some(result),
                    None => break,
                }
            }
            _ => break,
        }
        saved.intact_length += (frame::LENGTH + payload.len()) as u64;
    }
    Ok(saved)
}
