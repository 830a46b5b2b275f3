//! `stomprack pedal`, with the firmware on the emulated Cortex-M7, and with a model of a stock pedal.
#![cfg(target_os = "linux")]

use std::sync::{Arc, Mutex};
use std::time::Instant;

use serde_json::Value;
use stomprack_dsp::convolver::Ir;
use stomprack_emulator::Emulator;
use stomprack_link::testing::{self, PATIENCE, Peer};
use stomprack_link::{Address, Port};
use stomprack_neural::{Shape, random};
use stomprack_pedal::{Message, Patch};
use stomprack_sysex::pedal::{self as wire, Code, Sender};

use crate::support::{Folder, Printed};

const RIG: &str = r#"
name = "Größe 7"
[[slot]]
effect = "neural_amp"
model = "amp.sram"
[[slot]]
effect = "cabinet_ir"
cabinet = "4x12 Vintage"
[[slot]]
effect = "delay"
time = "123 ms"
trails = true
"#;

const ECHO: &str = "name = \"Echo\"\n[[slot]]\neffect = \"delay\"\ntime = \"123 ms\"\n";

/// A folder with those two patches, and a port.
struct Desk {
    folder: Folder,
    port: String,
}

impl Desk {
    fn new(port: &str) -> Self {
        let folder = Folder::new();
        folder.write("amp.sram", random(Shape::Gru, 1).to_bytes());
        folder.write("rig.toml", RIG);
        folder.write("echo.toml", ECHO);
        let port = port.to_owned();
        Self { folder, port }
    }

    fn words<'a>(&'a self, line: &'a str) -> Vec<&'a str> {
        let words = ["pedal"].into_iter().chain(line.split(' '));
        words
            .chain(["--port", &self.port, "--timeout", "120"])
            .collect()
    }

    #[track_caller]
    fn run(&self, line: &str) -> Printed {
        self.folder.run(&self.words(line))
    }

    #[track_caller]
    fn refuse(&self, line: &str) -> String {
        self.folder.refuse(&self.words(line))
    }

    /// The names and checksums of the uploads in one of the lists.
    fn uploads(&self, list: &str) -> Vec<[String; 2]> {
        let info: Value = serde_json::from_str(&self.run("info --json").out).unwrap();
        let entries = info[list].as_array().unwrap().iter();
        let fields =
            |entry: &Value| ["name", "checksum"].map(|key| entry[key].as_str().unwrap().into());
        entries
            .filter(|it| it["factory"] == false)
            .map(fields)
            .collect()
    }

    /// A patch file as the dump of all that it holds.
    fn dump(&self, patch: &str) -> Vec<u8> {
        self.folder.run(&["convert", patch, "dump.syx"]);
        self.folder.read("dump.syx")
    }
}

fn gru(name: &str, seed: u32) -> [String; 2] {
    [
        name.into(),
        format!("{:08X}", random(Shape::Gru, seed).checksum()),
    ]
}

#[test]
fn a_pushed_patch_and_an_uploaded_model_come_back_after_a_power_cut() {
    let mut board = Emulator::start().unwrap();
    let desk = Desk::new(&board.port());
    assert_eq!(desk.run("upload amp.sram").out, "amp: added\n");
    desk.run("push rig.toml");
    board.restart().unwrap();

    std::fs::create_dir(desk.folder.path("back")).unwrap();
    desk.run("pull back/rig.toml");
    assert_eq!(
        desk.folder.read("back/amp.sram"),
        desk.folder.read("amp.sram")
    );
    assert_eq!(desk.dump("back/rig.toml"), desk.dump("rig.toml"));
    assert!(desk.run("list").out.contains("(Stomprack 0."));
    let probe = ["gmboop", "probe", "--port", &desk.port, "--timeout", "120"];
    assert!(desk.folder.run(&probe).out.contains("Stomprack"));
    let status = desk.run("monitor --meters --json --count 1").out;
    assert!(status.contains("status_update"), "{status}");
}

#[test]
fn a_push_brings_its_model_and_spares_another_of_the_same_name() {
    let board = Emulator::start().unwrap();
    let desk = Desk::new(&board.port());
    desk.run("push rig.toml --preset 1");
    desk.folder
        .write("amp.sram", random(Shape::Gru, 2).to_bytes());
    desk.run("push rig.toml");
    assert_eq!(desk.uploads("models"), [gru("amp", 1), gru("amp 2", 2)]);

    assert!(
        desk.refuse("erase Amp2")
            .contains("the patch that is playing uses it")
    );
    assert!(
        desk.refuse("erase 4x12-vintage")
            .contains("part of the firmware")
    );
    desk.run("presets recall 1");
    desk.run("erase Amp2");
    assert_eq!(desk.uploads("models"), [gru("amp", 1)]);
}

#[test]
fn what_would_overrun_the_pedal_is_refused_and_the_old_patch_plays_on() {
    let board = Emulator::start().unwrap();
    let desk = Desk::new(&board.port());
    let amps = |count| "[[slot]]\neffect = \"neural_amp\"\nmodel = \"amp.sram\"\n".repeat(count);
    desk.folder.write("three.toml", amps(3));
    desk.folder.write("twelve.toml", amps(12));
    desk.run("push three.toml");
    let refusal = desk.refuse("push twelve.toml");
    assert!(refusal.contains("% of the pedal's processor"), "{refusal}");

    desk.folder
        .write("full.sram", random(Shape::A2Full, 1).to_bytes());
    assert!(
        desk.refuse("upload full.sram")
            .contains("too large for the pedal")
    );
    // One of these fits, but not the three that the patch would then have.
    desk.folder
        .write("lite.sram", random(Shape::A2Lite, 1).to_bytes());
    let refusal = desk.refuse("upload lite.sram --name amp");
    assert!(
        refusal.contains("the patch that is playing uses it, and then"),
        "{refusal}"
    );
    desk.run("pull back.syx");
    assert_eq!(desk.folder.read("back.syx"), desk.dump("three.toml"));
}

#[test]
fn a_response_too_long_to_store_is_cut_to_the_pedals_size() {
    let board = Emulator::start().unwrap();
    let desk = Desk::new(&board.port());
    let ir = Ir::new((0..70_000).map(|tap| 0.9999_f32.powi(tap)).collect()).unwrap();
    desk.folder.write("hall.ir", ir.to_bytes());
    desk.folder.write(
        "hall.toml",
        "[[slot]]\neffect = \"cabinet_ir\"\ncabinet = \"hall.ir\"\n",
    );
    let warnings = desk.run("push hall.toml").err;
    assert!(
        warnings.contains("slot 1 plays `hall` at the pedal's size"),
        "{warnings}"
    );
    let cut = format!("{:08X}", ir.for_pedal().checksum());
    assert_eq!(desk.uploads("irs"), [["hall".to_owned(), cut]]);
}

#[test]
fn an_upload_that_is_cut_off_leaves_the_old_model() {
    let board = Emulator::start().unwrap();
    let desk = Desk::new(&board.port());
    desk.run("upload amp.sram");

    // A cable between the two, which is pulled out at the third chunk.
    let (mut near, name) = testing::pty();
    let mut far = Port::open(&Address::both(&board.port())).unwrap();
    let cable = std::thread::spawn(move || {
        let (start, mut chunks, moment) = (Instant::now(), 0, PATIENCE / 10_000);
        while chunks < 3 && start.elapsed() < 3 * PATIENCE {
            near.send_bytes(&far.receive_bytes(moment).unwrap())
                .unwrap();
            if let Some(message) = near.receive(moment).unwrap() {
                let bytes = message.bytes();
                chunks +=
                    usize::from(wire::header(&bytes).is_ok_and(|it| it.1 == Code::UPLOAD_CHUNK));
                far.send_bytes(&bytes[..if chunks < 3 { bytes.len() } else { 100 }])
                    .unwrap();
            }
        }
        chunks
    });
    let cut_off = Desk::new(&name);
    cut_off
        .folder
        .write("amp.sram", random(Shape::Gru, 2).to_bytes());
    let error = cut_off.refuse("upload amp.sram");
    assert!(
        error.contains("the connection to") && error.contains("was lost"),
        "{error}"
    );
    assert_eq!(cable.join().unwrap(), 3);

    assert_eq!(desk.uploads("models"), [gru("amp", 1)]);
    desk.folder
        .write("amp.sram", random(Shape::Gru, 2).to_bytes());
    assert_eq!(desk.run("upload amp.sram").out, "amp: replaced\n");
}

#[test]
fn a_backup_makes_another_pedal_the_same() {
    let boards = [(); 2].map(|()| Emulator::start().unwrap());
    let [old, new] = boards.each_ref().map(|board| Desk::new(&board.port()));
    for line in [
        "push rig.toml --preset 128",
        "push echo.toml",
        "presets store 2",
        "set midi_channel 5",
    ] {
        old.run(line);
    }
    assert!(old.refuse("set midi_channel 17").contains("0 (all) to 16"));
    assert!(
        old.refuse("presets recall 3")
            .contains("there is no preset 3")
    );
    old.run("backup all.syx");
    new.folder.write("all.syx", old.folder.read("all.syx"));
    new.run("push echo.toml --preset 77");
    new.run("restore all.syx");
    assert_eq!(new.run("presets").out, "  2  Echo\n128  Größe 7\n");
    new.run("backup again.syx");
    assert!(new.folder.read("again.syx") == old.folder.read("all.syx"));
}

#[test]
fn a_backup_of_version_1_is_restored_and_a_part_or_a_newer_one_is_not() {
    let (board, backup) = (
        Emulator::start().unwrap(),
        include_bytes!("backup-version-1.syx"),
    );
    let desk = Desk::new(&board.port());
    let messages: Vec<_> = backup.split_inclusive(|byte| *byte == 0xF7).collect();
    let refusal = |bytes: Vec<u8>| {
        desk.folder.write("bad.syx", bytes);
        desk.refuse("restore bad.syx")
    };
    for lost in [messages.len() - 1, messages.len() - 9] {
        let rest = [&messages[..lost], &messages[lost + 1..]].concat();
        assert!(refusal(rest.concat()).contains("bad.syx: is only a part of a backup"));
    }
    assert!(refusal([&messages[..1], &messages[2..]].concat().concat()).contains("damaged"));
    let mut newer = backup.to_vec();
    newer[backup.len() - messages.last().unwrap().len() + 4] = 2;
    assert!(refusal(newer).contains("format 2"));
    assert_eq!(desk.run("presets").out, "");

    desk.folder.write("old.syx", backup);
    desk.run("restore old.syx");
    assert_eq!(desk.run("presets").out, "  2  Echo\n128  Größe 7\n");
    assert_eq!(desk.uploads("models")[0][0], "amp");
    assert!(desk.run("info").out.contains("midi channel       5"));
    assert!(desk.run("pull").out.contains("123"));
}

#[test]
fn a_silent_pedal_gets_a_time_out() {
    let peer = Peer::start(testing::pty(), |_| Vec::new());
    for (command, wanted) in [
        ("pull", "no pedal answered within 0.2 s"),
        ("monitor", "silent for 0.2 s"),
    ] {
        let words = ["pedal", command, "--port", peer.name(), "--timeout", "0.2"];
        let error = Folder::new().refuse(&words);
        assert!(
            error.contains(peer.name()) && error.contains(wanted),
            "{error}"
        );
    }
}

/// A pedal with the stock firmware, which loses its first `lost` patches. The list is all that it heard.
fn stock(ends: (Port, String), mut lost: usize) -> (Peer, Arc<Mutex<Vec<Vec<u8>>>>) {
    let (mut held, heard) = (Patch::power_on().to_dump(), Arc::<Mutex<Vec<_>>>::default());
    let log = heard.clone();
    let peer = Peer::start(ends, move |message| {
        let (bytes, mut reply) = (message.bytes(), Vec::new());
        log.lock().unwrap().push(bytes.to_vec());
        match wire::decode(&bytes).map(|it| it.1) {
            Ok(Message::RequestPatch) => {
                Message::PatchDump { patch: held }.encode(Sender::DEVICE, &mut reply)
            }
            Ok(Message::LoadPatch { .. }) if lost > 0 => lost -= 1,
            Ok(Message::LoadPatch { patch }) => {
                held = wire::Patch {
                    buttons: Default::default(),
                    ..patch
                }
            }
            _ => {}
        }
        reply
    });
    (peer, heard)
}

#[test]
fn a_stock_pedal_takes_a_patch_and_the_user_is_told_what_it_cannot_do() {
    let (peer, heard) = stock(testing::pty(), 1);
    let desk = Desk::new(peer.name());
    assert!(desk.run("pull").err.contains("power-on patch"));
    let warnings = desk.run("push rig.toml").err;
    for loss in [
        "no studio voicing",
        "and not `amp`",
        "finer than 128 steps, trails",
    ] {
        assert!(warnings.contains(loss), "{warnings}");
    }
    let pulled = desk.run("pull");
    assert!(pulled.out.contains("voicing = \"stock\"") && pulled.out.contains("delay"));
    assert_eq!(pulled.err, "");
    desk.run("backup stock.syx");
    desk.run("push echo.toml");
    desk.run("restore stock.syx");
    assert_eq!(desk.run("pull").out, pulled.out);
    for line in ["presets", "upload amp.sram", "push echo.toml --preset 1"] {
        assert!(desk.refuse(line).contains("the stock firmware cannot"));
    }
    let is_ours = |bytes: &Vec<u8>| wire::header(bytes).is_ok_and(|it| it.1.is_extension());
    assert!(
        heard
            .lock()
            .unwrap()
            .iter()
            .all(|it| it.len() <= 512 && !is_ours(it))
    );
}

#[test]
fn a_push_that_does_not_take_is_an_error() {
    let (peer, _) = stock(testing::pty(), usize::MAX);
    let error = Desk::new(peer.name()).refuse("push echo.toml");
    assert!(
        error.contains("the patch came back changed in slot 1"),
        "{error}"
    );
}

#[test]
fn a_pedal_on_jack_is_found_without_its_name() {
    let server = testing::JackServer::start();
    let (_peer, _) = stock(server.port("floor"), 0);
    let folder = Folder::new();
    let mut list = folder.command(&["pedal", "list", "--timeout", "20"]);
    let printed = list.envs([server.env()]).output().unwrap().stdout;
    let printed = String::from_utf8(printed).unwrap();
    assert!(
        printed
            .lines()
            .any(|it| it.starts_with("jack:floor") && it.ends_with("(stock)")),
        "{printed}"
    );
}
