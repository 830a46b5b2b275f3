//! Checks that the crates, features, commands and flags of the last release are still there.
//!
//! Each file in `listings` has one fact on a line. Facts may be added, but none may go.
//! The Rust items are checked by `program`, and `cargo xtask release` records both.

mod commands;
mod crates;

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

pub use crates::is_released;

/// While this variable is set, a check writes its listing.
pub const RECORD: &str = "STOMPRACK_RECORD_RELEASE";

type Facts = BTreeSet<String>;

/// Panics if `command` does not take all that the listing `name` says it took.
pub fn check_command(name: &str, mut command: clap::Command) {
    command.build();
    check(name, &commands::facts(name, &command));
}

fn check(name: &str, today: &Facts) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("listings/{name}.txt"));
    if env::var_os(RECORD).is_some() {
        let text: String = today.iter().map(|fact| format!("{fact}\n")).collect();
        fs::write(&path, text).expect("the listing can be written");
    }
    let released = fs::read_to_string(&path).expect("the listing can be read");
    let lost = lost(&released, today);
    assert!(
        lost.is_empty(),
        "these held for the release, and must still hold:\n{}",
        lost.join("\n")
    );
}

fn lost<'a>(released: &'a str, today: &Facts) -> Vec<&'a str> {
    let holds = |fact: &str| today.contains(fact) || commands::needs_no_more(fact, today);
    released.lines().filter(|fact| !holds(fact)).collect()
}
