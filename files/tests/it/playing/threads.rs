//! The pool, as the operating system sees it.

use std::fs;
use std::thread::sleep;
use std::time::Duration;

use stomprack_dsp::graph::Memory;
use stomprack_files::library::{Library, wait_until_ready};
use stomprack_files::patch;
use stomprack_pedal::Role;

use super::is_alone;

/// For each thread of the process, how often it has gone to sleep. This one is left out.
fn other_threads() -> Vec<String> {
    let own = fs::canonicalize("/proc/thread-self").unwrap();
    let mut sleeps = Vec::new();
    for task in fs::read_dir("/proc/self/task").unwrap().flatten() {
        if own.ends_with(task.file_name()) {
            continue;
        }
        let status = fs::read_to_string(task.path().join("status")).unwrap_or_default();
        let line = status.lines().find(|line| line.starts_with("voluntary"));
        sleeps.extend(line.map(String::from));
    }
    sleeps
}

#[test]
fn fifty_live_pedals_share_a_few_threads_that_sleep_and_end_with_the_last() {
    if !is_alone(
        "playing::threads::fifty_live_pedals_share_a_few_threads_that_sleep_and_end_with_the_last",
    ) {
        return;
    }
    let library = Library::new();
    let crunch = patch::open("Classic Crunch".as_ref(), &library).unwrap();
    let before = other_threads().len();
    let start = |_| {
        let loader = library.background_loader();
        let mut pedal = library.new_pedal(Role::Device, Memory::on_demand(), loader);
        pedal.load(&crunch.patch, &mut ()).unwrap();
        wait_until_ready(&mut pedal);
        pedal
    };
    let pedals: Vec<_> = (0..50).map(start).collect();
    let started = other_threads().len() - before;
    assert!((1..=4).contains(&started), "{started} threads");

    let stays_asleep = |_| {
        let sleeps = other_threads();
        sleep(Duration::from_millis(500));
        other_threads() == sleeps
    };
    assert!((0..120).any(stays_asleep), "a thread keeps waking");

    drop(pedals);
    // The kernel lists a thread for a moment after it has been joined.
    let have_ended = |_| {
        sleep(Duration::from_millis(1));
        other_threads().len() == before
    };
    assert!((0..60_000).any(have_ended));
}
