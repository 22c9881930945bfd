//! Finds the intact planes of a saved run, holding one record in memory at a time.

use std::collections::BTreeMap;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::ops::Range;

use transect_core::samples::{Block, Shape};

use super::decomposition::{SavedDecomposition, read_rest};
use super::frame::{self, Frame};
use super::records::Kept;
use super::{Header, MAGIC, SavedError, Shard, VERSION, records};

/// What a saved file holds.
#[derive(Clone, Debug)]
pub enum Saved {
    /// A run of planes, of which this is the first record.
    Run(Box<Header>),
    /// A decomposition.
    Decomposition(Box<SavedDecomposition>),
}

/// Reads the start of a saved run, and no further.
pub fn read_header(reader: &mut impl Read) -> Result<Header, SavedError> {
    match read_start(reader)? {
        Saved::Run(header) => Ok(*header),
        Saved::Decomposition(_) => Err(SavedError::Decomposition),
    }
}

/// Reads the start of a saved run, or the whole of a saved decomposition.
pub fn read_start(reader: &mut impl Read) -> Result<Saved, SavedError> {
    let mut opening = Vec::new();
    reader.take(MAGIC.len() as u64).read_to_end(&mut opening)?;
    if !MAGIC.starts_with(&opening) {
        return Err(SavedError::NotSaved);
    }
    let (mut version, mut bytes, mut payload) = ([0; 4], [0; frame::LENGTH], Vec::new());
    if !frame::fill(reader, &mut version)? {
        return Err(SavedError::CutShort);
    }
    if version != VERSION.to_le_bytes() {
        return Err(SavedError::Version(u32::from_le_bytes(version)));
    }
    if !frame::fill(reader, &mut bytes)? {
        return Err(SavedError::CutShort);
    }
    let frame =
        Frame::parse(&bytes).filter(|frame| [frame::HEADER, frame::SUBJECT].contains(&frame.kind));
    let frame = frame.ok_or(SavedError::Damaged)?;
    match frame.read_payload(reader, &mut payload)? {
        true if frame.kind == frame::SUBJECT => {
            Ok(Saved::Decomposition(Box::new(read_rest(&payload, reader)?)))
        }
        true => records::decode_header(&payload)
            .map(Box::new)
            .map(Saved::Run)
            .ok_or(SavedError::Damaged),
        false if (payload.len() as u64) < frame.length => Err(SavedError::CutShort),
        false => Err(SavedError::Damaged),
    }
}

/// Where some consecutive planes are stored.
#[derive(Clone, Debug)]
pub struct Entry {
    /// Their indices.
    pub planes: Range<u64>,
    offset: u64,
}

/// The table of contents of a saved run.
#[derive(Clone, Debug)]
pub struct SavedRun {
    /// Its first record, with the number of planes as last changed.
    pub header: Header,
    /// The intact planes, in order.
    pub entries: Vec<Entry>,
    /// The length of the file up to the end of its last intact record.
    pub intact_length: u64,
    /// The number of bytes that are in no intact record.
    pub damaged_bytes: u64,
}

impl SavedRun {
    /// Reads the whole file once, and checks every record.
    pub fn scan(file: impl Read + Seek) -> Result<Self, SavedError> {
        let mut reader = BufReader::new(file);
        reader.rewind()?;
        let header = read_header(&mut reader)?;
        let mut position = reader.stream_position()?;
        let mut run =
            Self { header, entries: Vec::new(), intact_length: position, damaged_bytes: 0 };
        let mut intact_bytes = position;
        let (mut bytes, mut payload, mut entries) =
            ([0; frame::LENGTH], Vec::new(), BTreeMap::new());
        while frame::fill(&mut reader, &mut bytes)? {
            let Some(frame) = Frame::parse(&bytes) else {
                position += 1;
                reader.seek_relative(1 - frame::LENGTH as i64)?;
                continue;
            };
            let intact = frame.read_payload(&mut reader, &mut payload)?;
            let length = (frame::LENGTH + payload.len()) as u64;
            if intact && run.note(frame.kind, &payload, position, &mut entries).is_some() {
                run.intact_length = position + length;
                intact_bytes += length;
            }
            position += length;
        }
        run.damaged_bytes = reader.seek(SeekFrom::End(0))?.saturating_sub(intact_bytes);
        run.entries = entries.into_values().collect();
        // The record that extended the run may be the one that is damaged.
        if let (Shard::WHOLE, Some(last)) = (run.header.shard, run.entries.last()) {
            run.header.planes = run.header.planes.max(last.planes.end);
        }
        Ok(run)
    }

    /// Takes note of a record, unless it makes no sense here.
    fn note(
        &mut self,
        kind: u32,
        payload: &[u8],
        offset: u64,
        entries: &mut BTreeMap<u64, Entry>,
    ) -> Option<()> {
        let Header { recipe, shard, planes: total } = &mut self.header;
        let extendable = *shard == Shard::WHOLE && recipe.sampled;
        if kind == frame::GOAL && extendable {
            *total = u64::from_le_bytes(payload.try_into().ok()?);
            return Some(());
        }
        let block = records::decode_block(payload, recipe.first.shown.shape, Kept::of(kind)?)?;
        let (planes, own) =
            (block.first..block.first + block.complete.len() as u64, shard.planes(*total));
        let before = entries.range(..planes.end).next_back();
        let overlaps = before.is_some_and(|(_, entry)| entry.planes.end > planes.start);
        let belongs = extendable || (own.start <= planes.start && planes.end <= own.end);
        (belongs && !overlaps && !planes.is_empty()).then_some(())?;
        entries.insert(planes.start, Entry { planes, offset });
        Some(())
    }

    /// The planes that the file is meant to have and lacks.
    pub fn missing(&self) -> Vec<Range<u64>> {
        let own = self.header.shard.planes(self.header.planes);
        let starts =
            std::iter::once(own.start).chain(self.entries.iter().map(|entry| entry.planes.end));
        let ends = self.entries.iter().map(|entry| entry.planes.start).chain([own.end]);
        starts.zip(ends).map(|(start, end)| start..end).filter(|gap| !gap.is_empty()).collect()
    }
}

impl Entry {
    /// Reads these planes from the file that was scanned.
    pub fn read(&self, mut file: impl Read + Seek, shape: Shape) -> Result<Block, SavedError> {
        file.seek(SeekFrom::Start(self.offset))?;
        let (mut bytes, mut payload) = ([0; frame::LENGTH], Vec::new());
        let frame = frame::fill(&mut file, &mut bytes)?.then(|| Frame::parse(&bytes)).flatten();
        let frame = frame.ok_or(SavedError::Changed)?;
        let intact = frame.read_payload(&mut file, &mut payload)?;
        let block =
            Kept::of(frame.kind).and_then(|kept| records::decode_block(&payload, shape, kept));
        let same =
            |block: &Block| (block.first..block.first + block.complete.len() as u64) == self.planes;
        block.filter(|block| intact && same(block)).ok_or(SavedError::Changed)
    }
}
