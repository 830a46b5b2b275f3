//! The pedal's protocol: `F0 7D sender code payload F7`. It covers the stock firmware's messages,
//! in both dialects, and Stomprack's own. Nothing here allocates.
//!
//! ```
//! use stomprack_sysex::pedal::{Message, Sender, decode};
//!
//! let message = Message::SetParam { slot: 1, id: 2, value: 64 };
//! let mut buffer = [0; 16];
//! let bytes = message.encode_into(Sender::EDITOR, &mut buffer).unwrap();
//! assert_eq!(bytes, [0xF0, 0x7D, 3, 0x20, 1, 2, 64, 0xF7]);
//! assert_eq!(decode(bytes), Ok((Sender::EDITOR, message)));
//! ```

mod bundle;
mod field;
mod frame;
mod message;
mod meta;
mod packed;
mod patch;
mod status;
mod table;
#[cfg(test)]
mod tests;
mod values;

pub use bundle::{Bundle, BundleWriter};
pub use field::List;
pub use frame::{Code, Sender, decode, header};
pub use message::Message;
pub use meta::{Choice, EffectInfo, EffectMeta, KnobInfo, KnobRange, encode_effect_meta};
pub use packed::{Data, Explanation, Name, Text};
pub use patch::{Button, Gains, Pair, Patch, Slot};
pub use status::{Levels, Readout, SlotReadouts, encode_status};
pub use values::{AssetKind, CcMap, CvMap, Q16, Reason, Setting, Switch, Target, Voicing};

/// No message but EFFECT_META and STATUS_UPDATE can be longer than this, F0 and F7 included.
pub const MAX_MESSAGE_BYTES: usize = 4096;
