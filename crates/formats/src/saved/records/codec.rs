//! Numbers, lists and texts as every payload has them.

use bincode::config::{Config, standard};
use bincode::{BorrowDecode, Encode};
use transect_core::C64;

/// Encoded as a `Vec` is, but decoded item by item, so that a false length allocates nothing.
#[derive(Encode)]
pub(super) struct List<T>(pub Vec<T>);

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

pub(super) fn encode(record: impl Encode, out: &mut Vec<u8>) {
    bincode::encode_into_std_write(record, out, config()).expect("memory takes any record");
}

pub(super) fn decode<'a, T: BorrowDecode<'a, ()>>(bytes: &'a [u8]) -> Option<T> {
    let (record, length) = bincode::borrow_decode_from_slice(bytes, config()).ok()?;
    (length == bytes.len()).then_some(record)
}

pub(in crate::saved) fn pack<'a>(numbers: impl IntoIterator<Item = &'a C64>) -> Vec<u8> {
    let pairs = numbers.into_iter().map(|z| [z.re.to_le_bytes(), z.im.to_le_bytes()]);
    pairs.collect::<Vec<_>>().into_flattened().into_flattened()
}

pub(super) fn unpack(bytes: &[u8]) -> Vec<C64> {
    let (pairs, _) = bytes.as_chunks::<8>().0.as_chunks::<2>();
    pairs
        .iter()
        .map(|[re, im]| C64::new(f64::from_le_bytes(*re), f64::from_le_bytes(*im)))
        .collect()
}

/// Texts reach terminals and other programs' files.
pub(super) fn text(text: &str) -> Option<String> {
    (!text.is_empty() && !text.contains(char::is_control)).then(|| text.to_owned())
}

pub(super) fn texts(list: List<&str>) -> Option<Vec<String>> {
    list.0.into_iter().map(text).collect()
}
