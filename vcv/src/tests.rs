//! Tests of the tables, panels and menus. `tests/c` plays the modules through the C interface.

use std::path::Path;

use stomprack_dsp::effects;

use crate::audio::SampleProcessor;
use crate::controller::{Action, Controller, Item};
use crate::model::{MODELS, MOST, Model};
use crate::panel::{HEIGHT, Panel};

struct Bench {
    controller: Controller,
    processor: SampleProcessor,
    params: Vec<f32>,
    inputs: [f32; MOST],
    connected: u32,
}

impl Bench {
    fn new(slug: &str) -> Self {
        let model = Model::named(slug).unwrap();
        let (controller, processor) = Controller::new(model).unwrap();
        Self {
            controller,
            processor,
            params: model.defaults(),
            inputs: [0.0; _],
            connected: 0,
        }
    }

    /// Plays until the controller has heard of every change.
    fn settle(&mut self) {
        for sample in 0..1536 {
            if sample % 64 == 0 {
                self.processor.sync_params(&mut self.params);
            }
            self.processor
                .process(&self.inputs, self.connected, &mut [0.0; MOST]);
        }
        self.controller.poll();
    }

    fn item(&mut self, labels: &[&str]) -> Item {
        let root = Item::group("", "", self.controller.menu());
        labels.iter().fold(root, |menu, label| {
            let found = menu.items.into_iter().find(|item| item.label == *label);
            found.unwrap_or_else(|| panic!("no `{label}` in the menu"))
        })
    }

    fn act(&mut self, action: Action) {
        assert_eq!(self.controller.act(action), Ok(Vec::new()));
        self.settle();
    }

    fn choose(&mut self, labels: &[&str]) {
        let action = self.item(labels).action.unwrap();
        self.act(action);
    }

    #[track_caller]
    fn shows(&mut self, text: &str) {
        let face = self.controller.face();
        assert!(face.iter().any(|line| line.text.contains(text)), "{face:?}");
    }
}

fn data(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/data")
        .join(name)
}

#[test]
fn the_manifest_lists_the_tables() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/plugin.json");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, crate::manifest()).unwrap();
    }
    let advice = "run `UPDATE_DOCS=1 cargo test -p stomprack-vcv manifest`";
    assert_eq!(
        std::fs::read_to_string(path).unwrap(),
        crate::manifest(),
        "{advice}"
    );
}

/// Saved patches hold indexes, so a list may grow at its end and change nowhere else.
#[test]
fn params_and_jacks_keep_their_indexes() {
    let frozen = std::fs::read_to_string(data("indexes.txt")).unwrap();
    for model in MODELS.iter() {
        let lists: [(_, Vec<_>); 3] = [
            (
                "params",
                model.params.iter().map(|param| &*param.name).collect(),
            ),
            (
                "inputs",
                model.inputs.iter().map(|jack| &*jack.name).collect(),
            ),
            (
                "outputs",
                model.outputs.iter().map(|jack| &*jack.name).collect(),
            ),
        ];
        for (what, names) in lists {
            let heading = format!("{} {what}:", model.slug);
            let now = format!("{heading} {}", names.join(", "));
            let old = frozen.lines().find(|line| line.starts_with(&heading));
            assert!(old.is_some_and(|old| now.starts_with(old)), "{now}");
            assert!(names.len() <= MOST);
        }
    }
}

#[test]
fn every_part_has_room_of_its_own_on_its_panel() {
    for model in MODELS.iter() {
        let panel = Panel::of(model);
        let parts = [&*panel.params, &panel.inputs, &panel.outputs].concat();
        assert_eq!(panel.width % 15.0, 0.0);
        assert!(
            panel.screen.is_none_or(|screen| screen.height >= 44.0),
            "{panel:?}"
        );
        let top = panel
            .screen
            .map_or(38.0, |screen| screen.top + screen.height);
        for (index, part) in parts.iter().enumerate() {
            assert!((20.0..=panel.width - 20.0).contains(&part.x), "{panel:?}");
            assert!((top + 24.0..HEIGHT - 40.0).contains(&part.y), "{panel:?}");
            let is_apart =
                |other: &crate::panel::Point| (other.x - part.x).hypot(other.y - part.y) >= 30.0;
            assert!(parts[..index].iter().all(is_apart), "{panel:?}");
        }
    }
}

#[test]
fn an_effect_takes_the_names_and_defaults_of_each_effect() {
    let mut bench = Bench::new("Effect");
    for effect in effects::ALL {
        bench.choose(&["Effect", &format!("{:?}", effect.family), effect.name]);
        bench.shows(effect.name);
        for (index, knob) in (1..).zip(effect.knobs) {
            let tooltip = bench.controller.tooltip(index, bench.params[index]);
            if !matches!(knob.law, stomprack_dsp::knob::Law::Library(_)) {
                assert_eq!(tooltip.name, knob.name);
                let [now, default] = [
                    stomprack_dsp::knob::Position::from_share(bench.params[index].into()),
                    knob.default,
                ]
                .map(|at| knob.show(at).to_string());
                assert_eq!(now, default, "{} {}", effect.name, knob.name);
            }
        }
    }
}

#[test]
fn a_pedal_is_built_mapped_stored_and_saved_from_its_menu() {
    let mut bench = Bench::new("Pedal");
    bench.choose(&["Slot 1 effect", "Delay", "Delay"]);
    bench.act(Action::Open {
        path: data("amp.nam"),
    });
    bench.shows(" 2 Neural Amp");
    bench.choose(&["CV inputs", "CV 3", "1 Delay", "Time"]);
    assert_eq!(bench.item(&["CV inputs", "CV 3"]).note, "slot 1 time");
    (bench.inputs[7], bench.connected) = (10.0, 1 << 7);
    bench.settle();
    assert_eq!(bench.params[6], 1.0);

    bench.choose(&["Store as pedal preset", "113 to 128", "128 (free)"]);
    let folder = tempfile::tempdir().unwrap();
    bench.act(Action::Save {
        path: folder.path().join("mine"),
    });
    let text = std::fs::read_to_string(folder.path().join("mine.toml")).unwrap();
    assert!(
        text.contains("amp.nam") && text.contains("slot 1 time"),
        "{text}"
    );

    // Only the preset still holds the model.
    bench.params[0] = 2.0;
    bench.settle();
    bench.choose(&["Slot 2 effect", "Empty"]);
    assert!(bench.controller.save().contains(r#""name":"amp""#));
    bench.choose(&["Pedal preset", "Other", "128 Untitled"]);
    assert!(bench.item(&["Amp model", "amp"]).is_checked);
}

#[test]
fn a_pedal_opens_a_patch_whose_files_are_missing_and_one_file_brings_in_its_neighbour() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("patch.toml");
    let text = "slot = [{ effect = 'neural_amp', model = 'amp.sram' },
        { effect = 'cabinet_ir', cabinet = 'cab.ir' }, { effect = 'delay' }]";
    std::fs::write(&path, text).unwrap();
    let mut bench = Bench::new("Pedal");
    let warnings = bench.controller.act(Action::Open { path }).unwrap();
    assert!(
        warnings[0].ends_with("amp.sram: is missing"),
        "{warnings:?}"
    );
    bench.settle();
    bench.shows(" 3 Delay");
    assert!(bench.controller.save().contains("cab.ir"));

    let path = stomprack_fixtures::path("amp.sram");
    bench.act(Action::Open { path });
    let saved = bench.controller.save();
    assert!(saved.contains(r#""name":"amp""#) && saved.contains(r#""name":"cab""#));
}

#[test]
fn device_modules_show_what_their_menus_chose() {
    let mut synth = Bench::new("MS2000");
    synth.choose(&["Parameter 4", "timbre2", "cutoff"]);
    synth.shows("4 timbre2.cutoff");

    let (mut switches, mut copy) = (Bench::new("Stegosaurus"), Bench::new("Stegosaurus"));
    let folder = tempfile::tempdir().unwrap();
    switches.act(Action::Open {
        path: data("setup.toml"),
    });
    switches.act(Action::Save {
        path: folder.path().join("copy.toml"),
    });
    copy.act(Action::Open {
        path: folder.path().join("copy.toml"),
    });
    copy.shows("Preset 2");
    copy.shows("Chorus and lead");
}

#[test]
fn a_monitor_shows_messages_until_it_is_cleared() {
    let mut bench = Bench::new("Monitor");
    bench
        .processor
        .process(&[-(0xC0_05_00 as f32)], 1, &mut [0.0]);
    bench.shows("0.000 s");
    bench.choose(&["Clear"]);
    bench.shows("No messages yet");
}

#[test]
fn messages_that_a_cable_has_no_room_for_are_counted_on_the_panel() {
    let mut bench = Bench::new("MIDIIn");
    // An output's queue holds two of the longest.
    let mut sysex = vec![1; stomprack_rack::MAX_SYSEX];
    sysex[0] = 0xF0;
    sysex[stomprack_rack::MAX_SYSEX - 1] = 0xF7;
    for _ in 0..5 {
        bench.processor.port_in(&sysex);
    }
    bench.settle();
    bench.settle();
    bench.shows("3 dropped");
}
