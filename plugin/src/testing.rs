//! Finds the built plugin, for the tests of any crate that depends on this one.

use std::env::{self, consts};
use std::ffi::CStr;
use std::path::PathBuf;

/// The id under which CLAP hosts know the plugin.
pub const CLAP_ID: &CStr = c"org.stomprack.pedal";

/// The bundle that `STOMPRACK_CLAP` names, or else the library that Cargo built for this test.
pub fn clap_path() -> PathBuf {
    let beside_the_test = || {
        let name = [consts::DLL_PREFIX, "stomprack_plugin", consts::DLL_SUFFIX].concat();
        env::current_exe().unwrap_or_default().with_file_name(name)
    };
    env::var_os("STOMPRACK_CLAP").map_or_else(beside_the_test, PathBuf::from)
}
