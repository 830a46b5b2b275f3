//! The MS2000, Stegosaurus and GMBoop messages as JSON.

pub(super) mod gmboop;
pub(super) mod ms2000;
mod ms2000_memory;
pub(super) mod stegosaurus;
#[cfg(test)]
mod tests;

use serde_json::Value;
use stomprack_sysex::gmboop::Kind;
use stomprack_sysex::ms2000::Mode;
use stomprack_sysex::stegosaurus::{Action, Switch, Trigger};

use super::json::{self, Json, Outcome, Scratch};

/// A listed value goes by its name, and any other by its number.
macro_rules! choices {
    ($($type:ty),*) => {$(
        impl Json<'_> for $type {
            fn to_json(&self) -> Value {
                self.name().map_or(u8::from(*self).into(), Value::from)
            }

            fn from_json(value: &Value, scratch: &Scratch) -> Outcome<Self> {
                match value {
                    Value::String(name) => index_of(name, Self::NAMES),
                    _ => u8::from_json(value, scratch),
                }
                .map(Self::from)
            }
        }
    )*};
}
choices!(Kind, Mode, Trigger, Action, Switch);

fn index_of(name: &str, names: &'static [&'static str]) -> Outcome<u8> {
    json::choose("choice", name, (0..).zip(names.iter().copied()))
}
