//! The MS2000, Stegosaurus and GMBoop messages as JSON.

use serde_json::{Map, Value};

/// A whole SysEx as an object that starts with `device` and `message`.
pub(super) fn to_json(_sysex: &[u8]) -> Result<Map<String, Value>, stomprack_sysex::Error> {
    Err(stomprack_sysex::Error::OtherDevice)
}

/// The reverse of [`to_json`], or `None` if `device` is none of these.
pub(super) fn from_json(_object: &Map<String, Value>) -> Option<Result<Vec<u8>, String>> {
    None
}
