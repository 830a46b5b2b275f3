//! Gives the linker the script of the chosen board.

use std::env;

fn main() {
    let (board, scripts) = match env::var_os("CARGO_FEATURE_EMULATED") {
        Some(_) => ("emulated", &["link.x"][..]),
        None => ("daisy", &["daisy.x", "defmt.x"][..]),
    };
    let folder = env::var("CARGO_MANIFEST_DIR").expect("Cargo sets it");
    println!("cargo::rerun-if-changed=src/{board}");
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "none") {
        println!("cargo::rustc-link-search={folder}/src/{board}");
        println!("cargo::rustc-link-arg=--nmagic");
        for script in scripts {
            println!("cargo::rustc-link-arg=-T{script}");
        }
    }
}
