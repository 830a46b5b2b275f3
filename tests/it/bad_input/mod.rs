//! Files that are too large, oddly saved or ill-meant, and saves that are cut off.
#![cfg(target_os = "linux")]

mod encodings;
mod limits;
mod names;
mod saves;

use std::process::{Command, Output};

use stomprack_files::audio::Writer;
use stomprack_files::library::Library;
use stomprack_files::performance::offline_pedal;
use stomprack_link::testing::{Peer, pty};
use stomprack_pedal::{Patch, Pedal};

use crate::support::Folder;

const MODEL: &str = include_str!("../../../plugin/tests/data/amp.nam");

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

/// Runs a command line in a shell that has first run `limits`.
fn limited(folder: &Folder, limits: &str, line: &str) -> Output {
    let script = format!("ulimit -c 0 && {limits} && exec \"$0\" \"$@\"");
    Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_stomprack")])
        .args(words(line))
        .current_dir(folder.path(""))
        .output()
        .unwrap()
}

fn record(folder: &Folder, name: &str, samples: &[f32]) {
    let mut writer = Writer::create(&folder.path(name), 48_000, 1).unwrap();
    writer.write(samples).unwrap();
    writer.finish().unwrap();
}

/// A pedal that plays `patch` behind a pseudo-terminal, and the flags that reach it.
fn plug_in(patch: Patch) -> (Peer, String) {
    let mut pedal: Pedal = offline_pedal(&patch, &Library::new());
    pedal.presets_mut().fill(None);
    pedal.presets_mut()[0] = Some(patch);
    let peer = Peer::start(pty(), move |message| {
        let mut sent = Vec::new();
        let mut outlet = |_, sysex: &[u8]| sent.extend(sysex);
        pedal.receive(message, &mut outlet);
        pedal.flush(&mut outlet);
        sent
    });
    let flags = format!("--port {} --timeout 60", peer.name());
    (peer, flags)
}
