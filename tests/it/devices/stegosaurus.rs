//! `stomprack stegosaurus`.

use stomprack_devices::stegosaurus::{Controller, Setup};
use stomprack_files::library::Library;
use stomprack_files::patch;
use stomprack_files::performance::offline_pedal;

use super::simulated::{Firmware, Writes, shared, silent, slow};
use super::{Bench, PATIENT};

const SETUP: &str = r#"version = 1

[[preset]]
number = 3
latching = ["A", "B", "C", "D"]
on = ["A"]
slots = [
  { trigger = "long_press", switch = "B", action = "control_change", channel = 2, controller = 20, value = 127 },
]
"#;

pub fn faultless() -> impl FnMut(&[u8]) -> Vec<u8> + Send {
    let mut controller = Controller::new(|_| Default::default());
    move |bytes| {
        let mut out = Vec::new();
        if let Some((id, reply)) = controller.answer(bytes) {
            reply.encode(id, &mut out);
        }
        out
    }
}

#[test]
fn what_is_pushed_is_pulled_and_shown() {
    Bench::on_both(|bench| {
        let device = bench.plug("feet", faultless());
        bench.folder.write("in.toml", SETUP);
        for changed in [1, 0] {
            let out = bench.run(&device, "stegosaurus push in.toml").out;
            assert_eq!(out, format!("presets verified: 1; changed: {changed}\n"));
        }
        bench.run(&device, "stegosaurus pull out.toml --presets 3");
        assert_eq!(bench.folder.read("out.toml"), SETUP.as_bytes());
        let shown = "preset 3\n  B long press    CC 20 = 127 or 0, channel 2; starts off\n";
        assert_eq!(
            bench.run(&device, "stegosaurus show --presets 3-3").out,
            shown
        );
        assert_eq!(bench.expect(0, "stegosaurus show in.toml").out, shown);
        assert!(bench.expect(0, "info in.toml").out.contains("stegosaurus"));
    });
}

#[test]
fn the_real_firmware_is_read_in_full_and_its_ignored_write_is_reported() {
    Bench::on_both(|bench| {
        let (firmware, answer) = shared(Firmware::new(Writes::Ignored), Firmware::answer);
        let device = bench.plug("real", answer);
        bench.run(&device, "stegosaurus pull all.toml");
        let setup = Setup::open(&bench.folder.path("all.toml")).unwrap();
        for number in 0..128 {
            let preset = setup.presets[&number].preset;
            assert_eq!(preset.slots[2].data[0], number);
            assert_eq!(
                (preset.switches.latching, preset.switches.on[0]),
                ([true; 4], true)
            );
        }
        assert!(
            bench
                .run(&device, "stegosaurus push all.toml")
                .out
                .ends_with("changed: 0\n")
        );
        bench.folder.write("in.toml", SETUP);
        bench.refuse(
            &device,
            "stegosaurus push in.toml",
            PATIENT,
            "ignored the write to slot 1 of preset 3",
        );
        assert_eq!(firmware.lock().unwrap().current, 7);
    });
}

#[test]
fn a_write_lands_in_its_own_preset_and_a_false_acknowledgement_is_caught() {
    let bench = Bench::serial();
    let (firmware, answer) = shared(Firmware::new(Writes::ToCurrent), Firmware::answer);
    let device = bench.plug("real", answer);
    bench.folder.write("in.toml", SETUP);
    bench.run(&device, "stegosaurus push in.toml");
    let mut expected = Firmware::new(Writes::ToCurrent).memory;
    (expected[2][1], expected[2][3]) = ([4, 1, 1, 2, 20, 127, 0], [0; 7]);
    assert_eq!(firmware.lock().unwrap().memory, expected);

    bench
        .folder
        .write("in.toml", SETUP.replace("on = [\"A\"]", ""));
    let cause = "acknowledged the latching of preset 3, but did not store it";
    bench.refuse(&device, "stegosaurus push in.toml", PATIENT, cause);
}

#[test]
fn a_slow_controller_is_waited_for_and_a_silent_or_refusing_one_is_reported() {
    Bench::on_both(|bench| {
        bench.folder.write("in.toml", SETUP);
        let device = bench.plug("slow", slow(faultless()));
        assert_eq!(
            bench.run(&device, "stegosaurus show --presets 9").out,
            "preset 9\n"
        );

        let device = bench.plug("mute", silent);
        bench.refuse(
            &device,
            "stegosaurus pull x.toml",
            "0.1",
            "did not answer the request for preset 1",
        );
        bench.refuse(&device, "stegosaurus push in.toml", "0.1", "did not answer");
        assert!(!bench.folder.path("x.toml").exists());

        let device = bench.plug(
            "locked",
            shared(Firmware::new(Writes::Refused), Firmware::answer).1,
        );
        bench.refuse(
            &device,
            "stegosaurus push in.toml",
            PATIENT,
            "refused to write slot 1",
        );
    });
}

#[test]
fn a_set_up_for_patches_steps_toggles_and_taps_on_a_pedal() {
    let (bench, library) = (Bench::serial(), Library::new());
    bench.folder.write("a.toml", "name = 'Dry'");
    let slots = ["overdrive", "delay", "reverb"].map(|it| format!("[[slot]]\neffect = '{it}'\n"));
    bench
        .folder
        .write("b.toml", slots.concat() + "enabled = false");
    let printed = bench.expect(
        0,
        "stegosaurus for a.toml b.toml --first 101 --out feet.toml",
    );
    assert!(printed.err.contains("presets 101 to 102"));

    let setup = Setup::open(&bench.folder.path("feet.toml")).unwrap();
    let mut feet = Controller::new(|number| setup.presets[&number.min(1)].preset);
    let mut pedal = offline_pedal(&Default::default(), &library);
    for (room, name) in pedal.presets_mut()[100..]
        .iter_mut()
        .zip(["a.toml", "b.toml"])
    {
        *room = Some(
            patch::open(&bench.folder.path(name), &library)
                .unwrap()
                .patch,
        );
    }
    // Each press starts a second after the last.
    let mut press = |switch: usize, milliseconds: usize| {
        for frame in 0..48_000 {
            let is_down = std::array::from_fn(|it| it == switch && frame < milliseconds * 48);
            feet.step(is_down, &mut |short| pedal.receive(short.into(), &mut ()));
            if frame % 64 == 0 {
                pedal.process(&mut [0.0; 64], &mut [0.0; 64], &mut ());
            }
        }
        let enabled = [0, 1, 2].map(|slot| pedal.patch().slots[slot].enabled.is_on());
        (enabled, pedal.patch().name.to_string(), pedal.tempo())
    };
    assert_eq!(press(1, 50).0, [true, true, false]);
    assert_eq!(press(2, 50).0, [false, true, false]);
    assert_eq!(press(0, 800).0, [false, true, true]);
    assert_eq!(press(1, 800).0, [false, false, true]);
    press(3, 50);
    assert_eq!(press(3, 50).2, Some(60.0));
    assert_eq!(press(0, 50).1, "Dry");
}

#[test]
fn the_examples_set_up_and_presets_are_those_of_its_patches() {
    let path = |name| format!("{}/examples/stegosaurus/{name}", env!("CARGO_MANIFEST_DIR"));
    let (patches, library) = (["clean.toml", "crunch.toml"].map(path), Library::new());
    let printed = Bench::serial()
        .folder
        .run(&["stegosaurus", "for", &patches[0], &patches[1]]);
    assert_eq!(
        printed.out,
        std::fs::read_to_string(path("feet.toml")).unwrap()
    );
    let mut pedal = offline_pedal(&Default::default(), &library);
    for event in stomprack_files::midi::read(path("presets.hex").as_ref())
        .unwrap()
        .events
    {
        pedal.receive(event.message(), &mut ());
    }
    for (stored, file) in pedal.presets_mut().iter().zip(patches) {
        assert_eq!(
            *stored,
            Some(patch::open(file.as_ref(), &library).unwrap().patch)
        );
    }
}
