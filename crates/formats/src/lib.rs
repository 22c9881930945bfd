//! Internals of `transect`, with no stable interface: a reader or writer for each file format.
//!
//! Everything here turns bytes into values or values into bytes. Nothing opens a file.

pub mod limits;
mod read;
pub mod saved;
mod write;

pub use read::{
    Ambiguity, Bertini, Cause, ConfigFault, Input, Limit, PointError, ReadError, Setting, fields,
    read, read_config, read_partial_point, read_point, read_points,
};
pub use write::{
    Encoder, Format, WriteError, check_components_format, encode_components, encode_paths,
    inert_text, paths_header,
};
