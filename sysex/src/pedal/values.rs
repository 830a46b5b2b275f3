//! The small types that messages carry.

use super::field::{Field, record};
use crate::{Error, Reader, Sink};

/// A signed fixed-point number with 16 bits of fraction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Q16(pub i32);

impl Q16 {
    const ONE: f64 = 65536.0;

    /// Rounds half away from zero. It saturates, and NaN gives 0.
    pub const fn from_f64(value: f64) -> Self {
        Self((value * Self::ONE + 0.5_f64.copysign(value)) as i32)
    }

    /// As [`Q16::from_f64`].
    pub const fn from_f32(value: f32) -> Self {
        Self::from_f64(value as f64)
    }

    /// The exact value.
    pub const fn to_f64(self) -> f64 {
        self.0 as f64 / Self::ONE
    }

    /// The nearest `f32`, which is exact within ±256.
    pub const fn to_f32(self) -> f32 {
        self.to_f64() as f32
    }
}

impl Field<'_> for Q16 {
    fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
        u32::read(reader).map(|bits| Self(bits.cast_signed()))
    }

    fn write(&self, sink: &mut dyn Sink) {
        self.0.cast_unsigned().write(sink);
    }
}

/// On or off in a stock message. It keeps its byte, since a stock pedal echoes that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Switch(pub u8);

impl Switch {
    /// The byte 0.
    pub const OFF: Self = Self(0);
    /// The byte 1.
    pub const ON: Self = Self(1);

    /// Any byte but 0 is on.
    pub const fn is_on(self) -> bool {
        self.0 != 0
    }
}

impl From<bool> for Switch {
    fn from(on: bool) -> Self {
        Self(on.into())
    }
}

/// A 14-bit control number, which is also the control's NRPN. The pedal gives it meaning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Target(pub u16);

macro_rules! transparent {
    ($($name:ident),*) => {$(
        impl Field<'_> for $name {
            fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
                Field::read(reader).map(Self)
            }

            fn write(&self, sink: &mut dyn Sink) {
                self.0.write(sink);
            }
        }
    )*};
}
transparent!(Switch, Target);

record! {
    /// A CV input that moves a control.
    CvMap {
        /// Which input, from 0.
        input: u8,
        /// The control.
        target: Target,
        /// The control's 14-bit value at the bottom of the input's range.
        from: u16,
        /// Its value at the top, which may be the lower of the two.
        to: u16,
    }
}

record! {
    /// What a MIDI controller moves.
    CcMap {
        /// The control.
        target: Target,
        /// The control's 14-bit value at 0.
        from: u16,
        /// Its value at 127, which may be the lower of the two.
        to: u16,
    }
}

/// Defines an enum of one byte. With `else`, bytes from a newer version are kept and not refused.
macro_rules! coded {
    (
        $(#[$attribute:meta])* $name:ident $what:literal
        { $($(#[$doc:meta])* $byte:literal $text:literal $variant:ident,)* }
        $(else $other:ident)?
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($(#[$doc])* $variant,)*
            $(#[doc = "A byte that this version does not know."] $other(u8),)?
        }

        impl $name {
            /// Every known value, with its name in snake case.
            pub const ALL: &[(Self, &str)] = &[$((Self::$variant, $text),)*];

            /// The value that `byte` stands for.
            pub fn from_byte(byte: u8) -> Option<Self> {
                let known = Self::ALL.iter().map(|(value, _)| *value).find(|value| value.byte() == byte);
                known$(.or(Some(Self::$other(byte))))?
            }

            /// The byte on the wire.
            pub const fn byte(self) -> u8 {
                match self {
                    $(Self::$variant => $byte,)*
                    $(Self::$other(byte) => byte,)?
                }
            }
        }

        impl Field<'_> for $name {
            fn read(reader: &mut Reader<'_>) -> Result<Self, Error> {
                Self::from_byte(reader.byte()?).ok_or(Error::Invalid($what))
            }

            fn write(&self, sink: &mut dyn Sink) {
                self.byte().write(sink);
            }
        }
    };
}

coded! {
    /// Which version of the effects a patch plays through.
    Voicing "voicing" {
        /// The stock firmware's sound.
        0 "stock" Stock,
        /// Stomprack's own.
        1 "studio" Studio,
    }
}

coded! {
    /// What a stored file holds.
    AssetKind "kind of asset" {
        /// An amp model.
        0 "model" Model,
        /// A cabinet's impulse response.
        1 "ir" Ir,
    }
}

coded! {
    /// A setting of the device, which no patch changes.
    #[non_exhaustive]
    Setting "setting" {
        /// 0 for every channel, or 1 to 16.
        0 "midi_channel" MidiChannel,
        /// 0 for dialect A, 1 for B.
        1 "dialect" Dialect,
        /// The version of GMBoop's handshake to answer with.
        2 "gmboop_version" GmboopVersion,
        /// The tuning of the player's instrument, as an index in the pedal's list.
        3 "tuning" Tuning,
    } else Other
}

coded! {
    /// Why a message was refused.
    #[non_exhaustive]
    Reason "reason" {
        /// The message or its content could not be read.
        0 "malformed" Malformed,
        /// This device cannot do that.
        1 "unsupported" Unsupported,
        /// The content is in a newer format than the device knows.
        2 "newer_version" NewerVersion,
        /// A number is outside its range.
        3 "out_of_range" OutOfRange,
        /// There is no such preset, model or IR.
        4 "not_found" NotFound,
        /// The storage is full.
        5 "no_room" NoRoom,
        /// The patch, model or IR needs more CPU or memory than the device has.
        6 "does_not_fit" DoesNotFit,
        /// The data does not match its checksum.
        7 "bad_checksum" BadChecksum,
        /// No upload has begun, or this is not its next part.
        8 "out_of_order" OutOfOrder,
        /// Factory content cannot be changed.
        9 "read_only" ReadOnly,
        /// The device is still at other work. Send the message again.
        10 "busy" Busy,
        /// The storage could not be read or written.
        11 "storage_failed" StorageFailed,
    } else Other
}
