//! Gives the linker the memory map of the chosen board.

use std::env;

fn main() {
    let board = match env::var_os("CARGO_FEATURE_EMULATED") {
        Some(_) => "emulated",
        None => "daisy",
    };
    let folder = env::var("CARGO_MANIFEST_DIR").expect("Cargo sets it");
    println!("cargo::rerun-if-changed=src/{board}/memory.x");
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "none") {
        // Dependencies bring a memory.x too, but this package's path is searched first.
        println!("cargo::rustc-link-search={folder}/src/{board}");
        println!("cargo::rustc-link-arg=-Tlink.x");
        println!("cargo::rustc-link-arg=--nmagic");
        if board == "daisy" {
            println!("cargo::rustc-link-arg=-Tdefmt.x");
        }
    }
}
