//! The message type, made from the table.

use super::field::Field;
use super::{
    AssetKind, Bundle, CcMap, Code, CvMap, Data, EffectMeta, Explanation, Levels, List, Name,
    Patch, Q16, Reason, Setting, SlotReadouts, Switch, Target, Voicing,
};
use crate::{Error, Reader, Sink};

macro_rules! define {
    ($(
        $(#[$doc:meta])*
        $code:literal $constant:ident $variant:ident $({ $($field:ident: $type:ty),* })?;
    )*) => {
        /// Any message to or from a pedal.
        ///
        /// A `u8` holds 7 bits and a `u16` 14. Slots, routes and type ids are not checked: that is
        /// for the pedal, which must echo what a stock pedal would.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        #[allow(missing_docs, reason = "each variant describes its fields")]
        #[allow(clippy::large_enum_variant, reason = "there is no heap to box a patch on")]
        pub enum Message<'a> {
            $($(#[$doc])* $variant $({ $($field: $type),* })?,)*
        }

        impl Code {
            $($(#[$doc])* pub const $constant: Self = Self($code);)*

            /// Every known code, with its name in upper case.
            pub const ALL: &[(Self, &str)] = &[$((Self($code), stringify!($constant)),)*];
        }

        impl<'a> Message<'a> {
            /// The code that the message is sent under.
            pub fn code(&self) -> Code {
                match self {
                    $(Self::$variant { .. } => Code::$constant,)*
                }
            }

            pub(super) fn read_payload(code: Code, reader: &mut Reader<'a>) -> Result<Self, Error> {
                match code {
                    $(Code::$constant => Ok(Self::$variant $({ $($field: Field::read(reader)?),* })?),)*
                    _ => Err(Error::UnknownCode(code.first_byte())),
                }
            }

            /// Writes the code and the payload.
            pub(super) fn write_record(&self, sink: &mut dyn Sink) {
                self.code().write(sink);
                match self {
                    $(Self::$variant $({ $($field),* })? => { $($($field.write(sink);)*)? })*
                }
            }
        }
    };
}

crate::pedal_messages!(define);
