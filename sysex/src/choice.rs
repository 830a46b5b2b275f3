//! Bytes that choose from a list, and that keep a value which is not in it.

/// Declares an enum numbered from 0 in the order given, with `Other` for every other byte.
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
    )+};
}
pub(crate) use choice;
