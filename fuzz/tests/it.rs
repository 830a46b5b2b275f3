//! Each target on its seeds, on seeded mutations of them, and on the inputs that once failed it.

use std::fs;
use std::path::Path;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use stomprack_fuzz::{TARGETS, target};

#[derive(Clone, Debug)]
enum Edit {
    Set(u8),
    Flip(u8),
    Insert(u8),
    Remove(usize),
    Repeat(usize),
    Cut,
}

fn edit() -> impl Strategy<Value = Edit> {
    let byte = prop_oneof![any::<u8>(), b'0'..=b'9', select(&b"\0\x7F\xFF\x1B-.e"[..])];
    prop_oneof![
        4 => byte.clone().prop_map(Edit::Set),
        4 => (0..8_u8).prop_map(Edit::Flip),
        2 => byte.prop_map(Edit::Insert),
        2 => (1..40_usize).prop_map(Edit::Remove),
        2 => (1..40_usize).prop_map(Edit::Repeat),
        1 => Just(Edit::Cut),
    ]
}

fn apply(bytes: &mut Vec<u8>, place: Index, edit: Edit) {
    if bytes.is_empty() {
        return;
    }
    let (at, end) = (place.index(bytes.len()), bytes.len());
    match edit {
        Edit::Set(byte) => bytes[at] = byte,
        Edit::Flip(bit) => bytes[at] ^= 1 << bit,
        Edit::Insert(byte) => bytes.insert(at, byte),
        Edit::Remove(count) => drop(bytes.drain(at..end.min(at + count))),
        Edit::Repeat(count) => {
            let part = bytes[at..end.min(at + count)].to_vec();
            bytes.splice(at..at, part);
        }
        Edit::Cut => bytes.truncate(at),
    }
}

fn holds(name: &str, cases: u32) {
    let target = target(name);
    let seeds = (target.seeds)();
    for (number, seed) in seeds.iter().enumerate() {
        assert!((target.check)(seed), "seed {number} is refused");
    }
    let mut runner = TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 100,
        ..Config::default()
    });
    let mutations = (any::<Index>(), vec((any::<Index>(), edit()), 1..4));
    let outcome = runner.run(&mutations, |(seed, edits)| {
        let mut bytes = seed.get(&seeds).clone();
        for (place, edit) in edits {
            apply(&mut bytes, place, edit);
        }
        (target.check)(&bytes);
        Ok(())
    });
    outcome.unwrap();
}

macro_rules! mutations {
    ($($name:ident: $cases:literal),*) => {
        mod holds_for_mutated_seeds {
            $(#[test] fn $name() { super::holds(stringify!($name), $cases); })*
        }

        #[test]
        fn every_target_gets_mutations() {
            assert!(TARGETS.iter().map(|target| target.name).eq([$(stringify!($name)),*]));
        }
    };
}

mutations!(
    patch: 100, rack: 100, model: 200, audio: 100, messages: 500, flash: 30, state: 30, backup: 100, export: 100,
    pedal: 100, gmboop: 500, stegosaurus: 200, ms2000: 100, universal: 500, midi: 500, vmidi: 500
);

/// Each is named for its target, and then for its fault.
#[test]
fn inputs_that_once_failed_now_pass() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/failed");
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        println!("{name}");
        let (name, _) = name.split_once('-').unwrap();
        (target(name).check)(&fs::read(entry.path()).unwrap());
    }
}
