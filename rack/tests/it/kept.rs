//! A rack keeps the files that it plays: when it is saved or exported, and when they are missing.

use std::fs;
use std::path::{Path, PathBuf};

use stomprack_dsp::convolver::{FACTORY, Ir};
use stomprack_files::audio::Writer;
use stomprack_files::export::{Content, Export};
use stomprack_files::library::{Library, Store};
use stomprack_files::midi::{self, Event, Time};
use stomprack_rack::modules::PedalView;
use stomprack_rack::{Context, Document, Edit, Offline, Rack, Severity};
use stomprack_sysex::pedal::Message;
use tempfile::TempDir;

use crate::support::{Rig, cable, rack};

const PATCH: &str = "[[slot]]\neffect = 'cabinet_ir'\ncabinet = 'irs/first.ir'";
const PEDAL: &str = "type = 'pedal', patch = 'patch.toml'";
const EFFECT: &str = "type = 'effect', effect = 'cabinet_ir', file = 'irs/second.ir'";
const PLAYERS: &str =
    "type = 'player', file = 'takes/loop.wav'\ntype = 'midi_player', file = 'takes/song.mid'";
const THROUGH_PEDAL: &str =
    "audio_in.left > pedal.left, pedal.left > audio_out.left, midi_in.vmidi > pedal.vmidi";
const THROUGH_EFFECT: &str = "audio_in.left > effect.left, effect.left > audio_out.left";
const THROUGH_ALL: &str = "player.left > pedal.left, pedal.left > effect.left, \
    effect.left > audio_out.left, midi_player.vmidi > midi_out.vmidi";
const NOTE: [u8; 3] = [0x90, 60, 100];

struct Computer(TempDir);

impl Computer {
    fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With every file that the modules above name.
    fn with_files() -> Self {
        let computer = Self::empty();
        computer.write("patch.toml", PATCH);
        computer.write_ir("irs/first.ir", 0.5);
        computer.write_ir("irs/second.ir", -0.75);
        computer.write("takes/loop.wav", "");
        let mut writer = Writer::create(&computer.path("takes/loop.wav"), 48_000, 1).unwrap();
        writer.write(&input()).unwrap();
        writer.finish().unwrap();
        let note = Event::new(Time::ZERO, vmidi::Message::parse(&NOTE).unwrap()).unwrap();
        midi::write(&computer.path("takes/song.mid"), &[note], 48_000).unwrap();
        computer
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    fn write_ir(&self, name: &str, echo: f32) {
        self.write(name, Ir::new(vec![1.0, 0.0, echo]).unwrap().to_bytes());
    }

    fn remove(&self, folder: &str) {
        fs::remove_dir_all(self.path(folder)).unwrap();
    }

    fn rename(&self, old: &str, new: &str) {
        fs::create_dir_all(self.path(new).parent().unwrap()).unwrap();
        fs::rename(self.path(old), self.path(new)).unwrap();
    }

    fn store(&self) -> Store {
        Store::at(self.path("store"))
    }

    /// These modules, beside the rack's own inputs and outputs.
    fn rack(&self, modules: &str, cables: &str) -> Rack {
        let ends = "type = 'audio_in'\ntype = 'audio_out'\ntype = 'midi_in'\ntype = 'midi_out'";
        let mut rack = rack(&format!("{ends}\n{modules}"), cables);
        rack.folder = self.path("");
        rack
    }

    fn full_rack(&self) -> Rack {
        self.rack(&format!("{PEDAL}\n{EFFECT}\n{PLAYERS}"), THROUGH_ALL)
    }

    fn context(&self) -> Context {
        let mut context = Context::offline();
        context.store = Some(self.store());
        context
    }

    fn start(&self, rack: Rack) -> Rig {
        Rig::in_context(rack, self.context())
    }

    fn open(&self, name: &str) -> Rig {
        self.start(Rack::read(&self.path(name)).unwrap())
    }

    fn save(&self, rig: &mut Rig, name: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        rig.document.capture(&mut rig.handle);
        rig.document.save(&self.path(name)).unwrap();
    }

    fn import(&self, path: &Path) -> stomprack_files::Result<Rack> {
        Ok(Rack::from_export(&Export::read(path)?, path, &self.store())?.0)
    }

    /// Saves a rack whose preset 51 alone has the first impulse response, and gives its sound.
    fn save_with_preset(&self, name: &str) -> Vec<f32> {
        let mut rig = self.start(self.rack(PEDAL, THROUGH_PEDAL));
        view(&mut rig).run(|pedal, outlet| {
            let store = Message::StorePreset { number: 50 };
            pedal.command(&store, outlet).unwrap();
        });
        rig.play(64).send(&[0xC0, 7]).play(2_048);
        self.save(&mut rig, name);
        recalled(&mut self.open(name))
    }
}

fn view(rig: &mut Rig) -> &mut PedalView {
    rig.handle.companion("pedal").unwrap()
}

fn input() -> Vec<f32> {
    let frames = 0..4_096;
    frames.map(|frame| (frame % 7) as f32 / 20.0).collect()
}

fn sound(rig: &mut Rig) -> Vec<f32> {
    rig.left.clear();
    rig.feed(&input()).left.clone()
}

fn recalled(rig: &mut Rig) -> Vec<f32> {
    sound(rig.send(&[0xC0, 50]).play(8_192))
}

fn missing_names(rig: &mut Rig) -> Vec<String> {
    let missing = rig.document.missing(&mut rig.handle);
    missing.into_iter().map(|file| file.name).collect()
}

#[test]
fn a_stored_preset_keeps_its_file_by_the_store_alone_and_by_its_path_alone() {
    for lost in ["irs", "store"] {
        let computer = Computer::with_files();
        let expected = computer.save_with_preset("racks/saved.toml");
        computer.remove(lost);
        let mut rig = computer.open("racks/saved.toml");
        assert!(recalled(&mut rig) == expected, "{lost}");
        assert_eq!(rig.notices, []);

        computer.remove("store");
        if lost == "store" {
            computer.remove("irs");
        }
        let mut rig = computer.open("racks/saved.toml");
        assert!(recalled(&mut rig) != expected);
        assert!(rig.notices[0].text.ends_with("first.ir: is missing"));
    }
}

#[test]
fn a_stored_preset_follows_its_file_if_that_has_changed_and_no_copy_is_left() {
    let computer = Computer::with_files();
    let old = computer.save_with_preset("old.toml");
    computer.write_ir("irs/first.ir", 0.25);
    let new = computer.save_with_preset("new.toml");
    assert!(new != old && recalled(&mut computer.open("old.toml")) == old);
    computer.remove("store");
    assert!(recalled(&mut computer.open("old.toml")) == new);
}

#[test]
fn a_preset_that_knows_its_file_only_by_its_index_keeps_it() {
    let computer = Computer::with_files();
    let expected = computer.save_with_preset("right.toml");
    let mut rig = computer.start(computer.rack(PEDAL, THROUGH_PEDAL));
    let mut preset = view(&mut rig).current().patch;
    preset.slots[0].asset = None;
    view(&mut rig).run(move |pedal, _| pedal.presets_mut()[50] = Some(preset));
    rig.play(64).send(&[0xC0, 7]).play(2_048);
    computer.save(&mut rig, "saved.toml");
    assert!(recalled(&mut computer.open("saved.toml")) == expected);
}

#[test]
fn what_plays_is_saved_even_after_undo_has_gone_back_past_its_state() {
    let computer = Computer::with_files();
    let mut rig = computer.start(computer.rack(PEDAL, ""));
    rig.edit([Edit::Connect(cable("audio_in.left > pedal.left"))]);
    view(&mut rig).run(|pedal, _| pedal.set_preset_number(Some(9)));
    rig.play(2_048);
    rig.document.capture(&mut rig.handle);
    rig.edit([Edit::Remove("pedal".into())]);
    for _ in 0..2 {
        rig.document.undo();
        rig.handle.sync(rig.document.rack());
    }
    computer.save(rig.play(2_048), "saved.toml");
    let mut reopened = computer.open("saved.toml");
    assert_eq!(view(&mut reopened).remote().preset(), Some(9));
}

#[test]
fn the_preset_number_is_saved_and_opening_is_no_change() {
    let computer = Computer::with_files();
    computer.save_with_preset("saved.toml");
    let mut rig = computer.open("saved.toml");
    assert_eq!(view(&mut rig).remote().preset(), Some(7));
    rig.play(4_096);
    rig.document.capture(&mut rig.handle);
    assert!(!rig.document.is_modified());
}

#[test]
fn an_effect_is_saved_with_its_checksum_and_plays_the_copy_until_it_is_loaded_again() {
    let computer = Computer::with_files();
    let mut rig = computer.start(computer.rack(EFFECT, THROUGH_EFFECT));
    let expected = sound(&mut rig);
    rig.document.capture(&mut rig.handle);
    assert!(!rig.document.is_modified());
    computer.save(&mut rig, "saved.toml");

    computer.write_ir("irs/second.ir", 0.25);
    let mut rig = computer.open("saved.toml");
    assert!(sound(&mut rig) == expected);
    assert!(
        rig.notices[0]
            .text
            .contains("the copy that was saved plays")
    );
    rig.handle.rebuild("effect");
    computer.save(&mut rig, "changed.toml");

    computer.remove("irs");
    let mut rig = computer.open("saved.toml");
    assert!(sound(&mut rig) == expected);
    assert_eq!((missing_names(&mut rig), &rig.notices), (vec![], &vec![]));
    assert!(sound(&mut computer.open("changed.toml")) != expected);

    rig.handle.rebuild("effect");
    assert_eq!(rig.play(64).notices, []);
}

#[test]
fn another_file_for_an_effect_forgets_the_last_ones_checksum() {
    let computer = Computer::with_files();
    let mut rig = computer.start(computer.rack(EFFECT, THROUGH_EFFECT));
    rig.document.capture(&mut rig.handle);
    assert!(rig.document.rack().to_string().contains("file_checksum"));
    rig.edit([Edit::Set {
        module: "effect".into(),
        setting: "file".into(),
        text: "irs/first.ir".into(),
    }]);
    assert!(!rig.document.rack().to_string().contains("file_checksum"));
    assert_eq!(rig.play(64).notices, []);
}

#[test]
fn missing_files_stop_nothing_else_and_are_found_again_after_a_save_elsewhere() {
    let computer = Computer::with_files();
    let expected = sound(&mut computer.start(computer.full_rack()));
    computer.remove("store");
    computer.rename("irs", "away/irs");
    computer.rename("takes/song.mid", "away/song.mid");

    let mut rig = computer.start(computer.full_rack());
    let heard = sound(&mut rig);
    assert!(heard != expected && crate::support::peak(&heard) > 0.5);
    assert_eq!(
        missing_names(&mut rig),
        ["first.ir", "second.ir", "song.mid"]
    );
    assert_eq!(rig.notices.len(), 3);
    // An edit makes the Pedal write its own state.
    view(&mut rig).run(|pedal, outlet| {
        let store = Message::StorePreset { number: 50 };
        pedal.command(&store, outlet).unwrap();
    });
    computer.save(rig.play(2_048), "elsewhere/saved.toml");

    computer.rename("away/irs", "irs");
    computer.rename("away/song.mid", "takes/song.mid");
    let mut rig = computer.open("elsewhere/saved.toml");
    assert!(sound(&mut rig) == expected && missing_names(&mut rig).is_empty());
    assert_eq!(rig.sent[0].1, NOTE);
}

#[test]
fn locating_one_file_finds_those_of_every_module_that_moved_with_it() {
    for first in 0..4 {
        let computer = Computer::with_files();
        let expected = sound(&mut computer.start(computer.full_rack()));
        computer.remove("store");
        computer.rename("irs", "moved/irs");
        computer.rename("takes", "moved/takes");

        let mut rig = computer.start(computer.full_rack());
        let missing = rig.document.missing(&mut rig.handle).remove(first);
        let old_place = missing.path.as_ref().unwrap();
        let within = old_place.strip_prefix(computer.path("")).unwrap();
        let chosen = computer.path("moved").join(within);
        let found = rig.document.locate(&mut rig.handle, &missing, &chosen);
        assert_eq!((found, missing_names(&mut rig)), (Ok(4), vec![]));
        assert!(rig.document.is_modified());

        computer.save(&mut rig, "saved.toml");
        computer.remove("store");
        assert!(sound(&mut computer.open("saved.toml")) == expected);
    }
}

#[test]
fn a_file_that_cannot_be_read_locates_nothing() {
    let computer = Computer::with_files();
    computer.rename("irs", "moved");
    computer.write("moved/first.ir", "damaged");
    let mut rig = computer.start(computer.full_rack());
    let missing = rig.document.missing(&mut rig.handle).remove(0);
    let chosen = computer.path("moved/first.ir");
    let found = rig.document.locate(&mut rig.handle, &missing, &chosen);
    assert!(found.is_err() && !rig.document.is_modified());
}

#[test]
fn a_render_is_refused_for_a_file_that_it_needs_and_not_for_a_stored_presets() {
    let computer = Computer::with_files();
    computer.save_with_preset("saved.toml");
    computer.remove("irs");
    computer.remove("store");
    let worst = |rack: Rack| {
        let notices = Offline::new(&rack, computer.context(), &[], false).take_notices();
        notices.iter().map(|notice| notice.severity).max()
    };
    assert_eq!(worst(computer.rack(PEDAL, "")), Some(Severity::Error));
    assert_eq!(worst(computer.rack(EFFECT, "")), Some(Severity::Error));
    let with_preset = Rack::read(&computer.path("saved.toml")).unwrap();
    assert_eq!(worst(with_preset), Some(Severity::Warning));
}

#[test]
fn an_exported_rack_plays_on_another_computer_and_can_be_saved_there() {
    let home = Computer::with_files();
    let mut rig = home.start(home.full_rack());
    let expected = sound(&mut rig);
    // What is playing is exported, even if it is nowhere else.
    home.remove("irs");
    home.remove("store");
    let away = Computer::empty();
    let path = away.path("rack.stomprack");
    assert_eq!(rig.document.export(&mut rig.handle, &path), Ok(vec![]));
    let folder = home.path("").to_str().unwrap().to_owned();
    assert!(!Export::read(&path).unwrap().text.contains(&folder));
    drop(home);

    let mut rig = away.start(away.import(&path).unwrap());
    assert!(sound(&mut rig) == expected);
    assert_eq!((&rig.notices, &rig.sent[0].1[..]), (&vec![], &NOTE[..]));
    away.save(&mut rig, "racks/mine.toml");
    fs::remove_file(path).unwrap();
    assert!(sound(&mut away.open("racks/mine.toml")) == expected);
}

#[test]
fn an_export_has_the_files_of_stored_presets_and_needs_no_store_to_play_them() {
    let home = Computer::with_files();
    let expected = home.save_with_preset("saved.toml");
    let away = Computer::empty();
    let path = away.path("rack.stomprack");
    let rack = Rack::read(&home.path("saved.toml")).unwrap();
    rack.export(&path, &Library::new()).unwrap();
    drop(home);
    let mut rig = Rig::in_context(away.import(&path).unwrap(), Context::offline());
    assert!(recalled(&mut rig) == expected);
}

#[test]
fn a_factory_cabinet_keeps_its_name_in_an_export_and_in_another_folder() {
    let computer = Computer::empty();
    let path = computer.path("rack.stomprack");
    for cabinet in FACTORY.iter() {
        let name = cabinet.name;
        let effect = format!("type = 'effect', effect = 'cabinet_ir', file = '{name}'");
        let rack = computer.rack(&effect, "");
        rack.export(&path, &Library::new()).unwrap();
        let mut rig = computer.start(computer.import(&path).unwrap());
        computer.save(&mut rig, "other/saved.toml");
        let saved = Rack::read(&computer.path("other/saved.toml")).unwrap();
        assert_eq!(saved.module("effect").unwrap().setting("file"), name);
    }
}

#[test]
fn a_rack_with_a_missing_file_is_not_exported() {
    for (module, name) in [
        (PEDAL, "first.ir"),
        (EFFECT, "second.ir"),
        (PLAYERS, "loop.wav"),
    ] {
        let computer = Computer::empty();
        computer.write("patch.toml", PATCH);
        let path = computer.path("rack.stomprack");
        let exported = computer.rack(module, "").export(&path, &Library::new());
        assert!(exported.unwrap_err().cause().contains(name) && !path.exists());
    }
}

#[test]
fn an_export_names_a_plugin_and_a_take_but_not_their_folders() {
    let computer = Computer::empty();
    let modules = "type = 'plugin', plugin = '/opt/Fuzz.clap', state = 'AAAA'
        type = 'recorder', file = '/home/me/solo.wav'";
    let path = computer.path("rack.stomprack");
    let exported = computer.rack(modules, "").export(&path, &Library::new());
    assert!(exported.unwrap()[0].contains("the plugin `Fuzz` must be installed"));
    let rack = computer.import(&path).unwrap();
    let plugin = rack.module("plugin").unwrap();
    assert_eq!(
        (plugin.setting("plugin"), plugin.state.as_deref()),
        ("Fuzz", Some("AAAA"))
    );
    assert_eq!(rack.module("recorder").unwrap().setting("file"), "solo.wav");
}

#[test]
fn an_export_that_names_something_outside_itself_is_refused() {
    let computer = Computer::empty();
    let open = |module: &str| {
        let mut export = Export::new(Content::Rack);
        export.text = format!("module = [{{ {module} }}]");
        Rack::from_export(&export, &computer.path("x.stomprack"), &computer.store())
    };
    for module in [
        "type = 'player', file = '/home/me/private.wav'",
        "type = 'midi_player', file = 'beside.mid'",
        "type = 'effect', effect = 'neural_amp', file = '../amp.nam'",
        "type = 'stegosaurus', setup = '1/../../setup.toml'",
        "type = 'pedal', patch = 'beside.toml'",
        "type = 'recorder', file = '../take.wav'",
        "type = 'recorder', file = '.profile'",
        "type = 'plugin', plugin = 'beside.clap'",
    ] {
        let error = open(module).unwrap_err();
        assert!(error.cause().contains("is outside the export"), "{module}");
    }
    let state = "slot = [{ effect = 'neural_amp', model = '/home/me/amp.nam' }]";
    let (rack, _) = open(&format!("type = 'pedal', state = {state:?}")).unwrap();
    assert!(!rack.to_string().contains("home/me"));
}

#[test]
fn a_save_never_replaces_the_export_that_a_rack_came_from() {
    let computer = Computer::empty();
    let path = computer.path("rack.stomprack");
    let rack = computer.rack("", "");
    rack.export(&path, &Library::new()).unwrap();
    let mut document = Document::open(&path).unwrap();
    assert_eq!(document.path(), None);
    assert!(document.save(&path).is_err() && Rack::is_in(&path));
}
