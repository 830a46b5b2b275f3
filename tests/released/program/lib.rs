//! A program that uses every public item of the last release. It must go on compiling.
//!
//! `cargo xtask release` writes the files in `crates`.
// The release was recorded on this platform, and a few items differ on others.
#![cfg(all(target_os = "linux", target_arch = "x86_64"))]
#![allow(warnings, unsafe_code, clippy::all, clippy::restriction)]

use std::panic::{RefUnwindSafe, UnwindSafe};

use {
    stomprack_capture as capture, stomprack_devices as devices, stomprack_dsp as dsp,
    stomprack_emulator as emulator, stomprack_files as files, stomprack_firmware as firmware,
    stomprack_host as host, stomprack_link as link, stomprack_neural as neural,
    stomprack_pedal as pedal, stomprack_plugin as plugin, stomprack_rack as rack,
    stomprack_simd as simd, stomprack_sysex as sysex, stomprack_ui as ui, stomprack_vcv as vcv,
    stomprack_window as window,
};

/// The traits that a type gets from its fields, and can lose by a change to a private one.
trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + ?Sized> Auto for T {}

trait RefersTo<T: ?Sized> {}
impl<T: ?Sized> RefersTo<T> for &T {}

/// Takes a reference to exactly `T`. A plain `&T` would also take one to a `Box<T>`.
fn is<T: ?Sized>(_: impl RefersTo<T>) {}

/// Two glob imports of one name are ambiguous, unless both are of the same item.
macro_rules! same_item {
    ($($first:ident)::+, $($second:ident)::+) => {
        const _: () = {
            mod first {
                use crate::*;
                pub(crate) use $($first)::+ as Item;
            }
            mod second {
                use crate::*;
                pub(crate) use $($second)::+ as Item;
            }
            use {first::*, second::*};
            use Item as _;
        };
    };
}

/// What `as` gives for each variant.
macro_rules! numbered {
    ($owner:ty: $($variant:ident = $number:expr),*) => {
        $(const _: () = assert!(<$owner>::$variant as i128 == $number);)*
    };
}

#[rustfmt::skip]
mod crates;
