//! A saved decomposition: what it is of, checkpoints while it runs, and then its components.

use std::collections::BTreeMap;
use std::io::Read;

use transect_core::decomposition::Decomposition;

use super::envelope::{self, Content, Envelope, opening};
use super::error::SavedError;
use super::header::Subject;
use super::records;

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

/// Reads what follows a first record with this payload.
pub(super) fn read_rest(
    first: &[u8],
    reader: &mut impl Read,
) -> Result<SavedDecomposition, SavedError> {
    let subject = records::decode_subject(first).ok_or(SavedError::Damaged)?;
    let intact_length = (opening().len() + envelope::LENGTH + first.len()) as u64;
    let mut saved =
        SavedDecomposition { subject, checkpoints: BTreeMap::new(), result: None, intact_length };
    let (mut bytes, mut payload) = ([0; envelope::LENGTH], Vec::new());
    while saved.result.is_none() && envelope::fill(reader, &mut bytes)? {
        let Some(envelope) = Envelope::parse(&bytes) else { break };
        if !envelope.read_payload(reader, &mut payload)? {
            break;
        }
        match (envelope.content, payload.as_chunks::<8>()) {
            (Some(Content::Checkpoint), ([key, numbers @ ..], [])) => {
                let numbers = numbers.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect();
                saved.checkpoints.insert(u64::from_le_bytes(*key), numbers);
            }
            (Some(Content::Components(version)), _) => {
                match records::decode_components(&payload, &saved.subject.system, version) {
                    Some(result) => saved.result = Some(result),
                    None => break,
                }
            }
            _ => break,
        }
        saved.intact_length += (envelope::LENGTH + payload.len()) as u64;
    }
    Ok(saved)
}
