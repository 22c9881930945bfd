//! CSV tables, built from rows that name their own columns.

use serde_json::Value;
use transect_formats::inert_text;

/// Each column's name and value. Null is an empty cell.
pub(crate) type Row = Vec<(&'static str, Value)>;

/// A [`Row`], from `"name": value` pairs.
macro_rules! row {
    ($($name:literal: $value:expr),* $(,)?) => {
        vec![$(($name, serde_json::json!($value))),*]
    };
}
pub(crate) use row;

/// The table of some rows, which all have the same columns.
pub(crate) fn csv(rows: impl IntoIterator<Item = Row>) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let written = rows.into_iter().enumerate().try_for_each(|(index, row)| {
        if index == 0 {
            writer.write_record(row.iter().map(|column| column.0))?;
        }
        writer.write_record(row.into_iter().map(|(_, value)| match value {
            Value::Null => String::new(),
            Value::String(text) => inert_text(text),
            other => other.to_string(),
        }))
    });
    written.expect("all rows have the same length");
    writer.into_inner().expect("memory takes any write")
}
