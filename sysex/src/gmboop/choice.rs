//! Bytes that choose from a list, and that keep a value which is not in it.

/// Declares an enum numbered from 0 in the order given, with `Other` for every other byte.
/// With serde, a listed value is its name and any other is its number.
macro_rules! choice {
    ($($(#[$doc:meta])* $type:ident { $($variant:ident = $name:literal),+ $(,)? })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $type {
            $(#[doc = concat!("`", $name, "`")] $variant,)+
            /// A byte that the protocol does not define, kept as it came.
            Other(u8),
        }

        impl $type {
            /// The names of the defined values, in the order of their bytes.
            pub const NAMES: &[&str] = &[$($name),+];
            const DEFINED: &[Self] = &[$(Self::$variant),+];

            /// The value with this name.
            pub fn named(name: &str) -> Option<Self> {
                let index = Self::NAMES.iter().position(|known| *known == name)?;
                Some(Self::DEFINED[index])
            }

            /// The name, if the value is defined.
            pub fn name(self) -> Option<&'static str> {
                Self::NAMES.get(usize::from(u8::from(self))).copied()
            }
        }

        impl Default for $type {
            fn default() -> Self {
                Self::from(0)
            }
        }

        impl From<u8> for $type {
            fn from(byte: u8) -> Self {
                let defined = Self::DEFINED.get(usize::from(byte));
                defined.copied().unwrap_or(Self::Other(byte))
            }
        }

        impl From<$type> for u8 {
            fn from(value: $type) -> u8 {
                match value {
                    $type::Other(byte) => byte,
                    _ => $type::DEFINED.iter().take_while(|v| **v != value).count() as u8,
                }
            }
        }

        impl core::fmt::Display for $type {
            fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                match self.name() {
                    Some(name) => out.pad(name),
                    None => core::fmt::Display::fmt(&u8::from(*self), out),
                }
            }
        }

        #[cfg(feature = "serde")]
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                match self.name() {
                    Some(name) => out.serialize_str(name),
                    None => out.serialize_u8(u8::from(*self)),
                }
            }
        }

        #[cfg(feature = "serde")]
        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                let visitor = $crate::gmboop::choice::NameOrNumber(Self::NAMES);
                input.deserialize_any(visitor).map(Self::from)
            }
        }
    )+};
}
pub(crate) use choice;

/// Reads one of these names, or a byte.
#[cfg(feature = "serde")]
pub(crate) struct NameOrNumber(pub &'static [&'static str]);

#[cfg(feature = "serde")]
impl serde::de::Visitor<'_> for NameOrNumber {
    type Value = u8;

    fn expecting(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        out.write_str("a name, or a number from 0 to 255")
    }

    fn visit_str<E: serde::de::Error>(self, name: &str) -> Result<u8, E> {
        let index = self.0.iter().position(|known| *known == name);
        Ok(index.ok_or_else(|| E::unknown_variant(name, self.0))? as u8)
    }

    fn visit_i64<E: serde::de::Error>(self, number: i64) -> Result<u8, E> {
        let unexpected = serde::de::Unexpected::Signed(number);
        u8::try_from(number).map_err(|_| E::invalid_value(unexpected, &self))
    }

    fn visit_u64<E: serde::de::Error>(self, number: u64) -> Result<u8, E> {
        self.visit_i64(number.try_into().unwrap_or(i64::MAX))
    }
}
