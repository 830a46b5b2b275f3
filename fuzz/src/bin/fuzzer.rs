//! Gives libFuzzer the target that `TARGET` names, after writing its seeds into `CORPUS`.
#![no_main]

use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs};

use stomprack_fuzz::{Target, target};

static TARGET: LazyLock<&Target> =
    LazyLock::new(|| target(&env::var("TARGET").expect("fuzz/run sets TARGET")));

fn plant() {
    let Some(folder) = env::var_os("CORPUS").map(PathBuf::from) else {
        return;
    };
    for (number, seed) in (TARGET.seeds)().iter().enumerate() {
        fs::write(folder.join(format!("seed-{number}")), seed).expect("the corpus is a folder");
    }
}

libfuzzer_sys::fuzz_target!(init: plant(), |bytes: &[u8]| {
    (TARGET.check)(bytes);
});
