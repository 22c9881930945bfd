//! The envelope of a record. Its own checksum lets a reader find the next record after damage.

use std::io::{self, Read};

const MARKER: [u8; 4] = *b"\xffREC";
pub(super) const LENGTH: usize = 24;

pub(super) const HEADER: u32 = 1;
pub(super) const PLANES: u32 = 2;
pub(super) const GOAL: u32 = 3;
pub(super) const SUBJECT: u32 = 4;
pub(super) const CHECKPOINT: u32 = 5;
pub(super) const COMPONENTS: u32 = 6;
pub(super) const REAL_PLANES: u32 = 7;

pub(super) struct Frame {
    pub kind: u32,
    pub length: u64,
    checksum: u32,
}

/// Appends a record whose payload `write` appends.
pub(super) fn append(kind: u32, out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len();
    out.resize(start + LENGTH, 0);
    write(out);
    let (frame, payload) = out[start..].split_at_mut(LENGTH);
    frame[..4].copy_from_slice(&MARKER);
    frame[4..8].copy_from_slice(&kind.to_le_bytes());
    frame[8..16].copy_from_slice(&(payload.len() as u64).to_le_bytes());
    frame[16..20].copy_from_slice(&crc32fast::hash(payload).to_le_bytes());
    let own = crc32fast::hash(&frame[..20]);
    frame[20..].copy_from_slice(&own.to_le_bytes());
}

impl Frame {
    /// The frame in these bytes, if they are an intact one.
    pub fn parse(bytes: &[u8; LENGTH]) -> Option<Self> {
        let word = |at: usize| u32::from_le_bytes([0, 1, 2, 3].map(|offset| bytes[at + offset]));
        (bytes[..4] == MARKER && word(20) == crc32fast::hash(&bytes[..20])).then(|| Self {
            kind: word(4),
            length: u64::from(word(8)) | u64::from(word(12)) << 32,
            checksum: word(16),
        })
    }

    /// Reads the payload, or as much of it as there is, and says whether it is intact.
    pub fn read_payload(&self, reader: &mut impl Read, payload: &mut Vec<u8>) -> io::Result<bool> {
        payload.clear();
        // The buffer grows with what is read, so a false length allocates nothing.
        reader.take(self.length).read_to_end(payload)?;
        Ok(payload.len() as u64 == self.length && crc32fast::hash(payload) == self.checksum)
    }
}

/// Fills the buffer, and says whether the input lasted.
pub(super) fn fill(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<bool> {
    match reader.read_exact(buffer) {
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(false),
        other => other.map(|()| true),
    }
}
