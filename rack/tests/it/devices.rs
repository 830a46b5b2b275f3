//! The Stegosaurus, MS2000 and GMBoop modules.

use std::path::Path;

use stomprack_rack::Rack;

use crate::support::{Rig, SECOND, amplitude, rack};

fn press(rig: &mut Rig, switch: &str) -> Vec<Vec<u8>> {
    rig.turn("it", switch, 1.0).play(256);
    rig.turn("it", switch, 0.0).messages()
}

#[test]
fn a_stegosaurus_steps_through_the_programs_by_button_or_gate() {
    let mut rig = Rig::new(
        "type = 'audio_in'\ntype = 'midi_out'\nid = 'it', type = 'stegosaurus'",
        "audio_in.left > it.a, it.vmidi > midi_out.vmidi",
    );
    assert!(rig.play(4096).messages().is_empty());
    assert_eq!(press(&mut rig, "b"), [[0xC0, 1]]);
    assert_eq!(press(&mut rig, "d"), [[0xB0, 82, 127]]);
    assert_eq!(
        rig.feed(&[1.0, 0.0, 1.0]).messages(),
        [[0xC0, 0], [0xC0, 127]]
    );
}

#[test]
fn a_stegosaurus_is_programmed_by_sysex_and_saved_with_the_rack() {
    let sysex = |body: &[u8]| [b"\xF0\x00SM\x01\x00", body, b"\xF7"].concat();
    let mut rig = Rig::through("stegosaurus", "a = 'off'");
    assert_eq!(rig.handle.state("it"), None);
    for body in [
        &[0, 0, 9, 0, 0x10, 0, 0, 0, 0, 0, 0][..],
        &[0, 0, 9, 5, 0, 0, 0, 0, 0, 0, 0],
        &[0, 0, 9, 12, 3, 1, 3, 2, 64, 100, 7],
        &[0, 2, 0, 9],
    ] {
        assert_eq!(rig.send(&sysex(body)).messages(), [sysex(&[1, body[1]])]);
    }
    assert_eq!(press(&mut rig, "d"), [[0xB1, 64, 100]]);
    let preset = rig.send(&sysex(&[0, 4, 9])).messages();

    rig.document.capture(&mut rig.handle);
    let saved = rig.document.rack().to_string();
    let mut rig = Rig::of(Rack::parse(Path::new("saved.toml"), &saved).unwrap());
    assert_eq!(rig.send(&sysex(&[0, 4, 9])).messages(), preset);
    assert_eq!(press(&mut rig, "d"), [[0xB1, 64, 7]]);
}

#[test]
fn a_stegosaurus_plays_its_set_up_file_and_shows_its_latches() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("feet.toml");
    std::fs::write(
        &path,
        "current = 2\n[[preset]]\nnumber = 2\nlatching = 'B'\non = 'B'",
    )
    .unwrap();
    let modules = format!(
        "type = 'audio_out'\nid = 'it', type = 'stegosaurus', setup = '{}'",
        path.display()
    );
    let mut rig = Rig::new(&modules, "it.b_on > audio_out.left");
    assert!(rig.play(4096).left[4095] > 4.0);
    press(&mut rig, "b");
    assert_eq!(rig.left.last(), Some(&0.0));
}

#[test]
fn in_the_example_footswitches_change_the_pedals_preset_and_toggle_its_overdrive() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/stegosaurus.toml");
    let mut rig = Rig::of(Rack::read(path.as_ref()).unwrap());
    rig.engine.set_has_input(true);
    let cycle = |frame| (std::f32::consts::TAU * (frame % 120) as f32 / 120.0).sin();
    rig.feed(&Vec::from_iter(
        (0..8 * SECOND).map(|frame| 0.3 * cycle(frame)),
    ));
    assert_eq!(
        rig.messages(),
        [&[0xC0, 1][..], &[0xB0, 20, 127], &[0xB0, 20, 127]]
    );
    // In the second half of a bar: the 400 Hz tone's third harmonic, and a 4 Hz tremolo's sideband.
    let heard = |bar: usize| {
        let samples = &rig.left[(2 * bar + 1) * SECOND..][..SECOND];
        [1200.0, 404.0].map(
            |hertz| match amplitude(samples, hertz) / amplitude(samples, 400.0) {
                0.05.. => true,
                ..0.005 => false,
                share => panic!("bar {bar} has {share} at {hertz} Hz"),
            },
        )
    };
    assert_eq!(
        [0, 1, 2, 3].map(heard),
        [[false, false], [true, true], [false, true], [true, true]]
    );
}

fn ms2000(settings: &str, more: &str, cables: &str) -> Rig {
    Rig::new(
        &format!(
            "type = 'midi_in'\ntype = 'midi_out'\n{more}\nid = 'it', type = 'ms2000', {settings}"
        ),
        &format!("midi_in.vmidi > it.vmidi, it.vmidi > midi_out.vmidi, {cables}"),
    )
}

#[test]
fn an_ms2000_sends_each_new_value_once_by_sysex_or_nrpn() {
    let mut rig = ms2000(
        "channel = 3, cv_range = 'bipolar', parameter_1 = 'Timbre2.Transpose'",
        "type = 'audio_in'",
        "audio_in.left > it.cv_1, audio_in.left > it.cv_4",
    );
    let mut sent_at = |sample| {
        rig.feed(&[sample; 4096]);
        Vec::from_iter(rig.sent.drain(..).flat_map(|(_, bytes)| bytes))
    };
    let change = |low, high| [0xF0, 0x42, 0x32, 0x58, 0x41, 0x54, 1, low, high, 0xF7];
    let gate = |value| [0xB2, 99, 0, 0xB2, 98, 0x0A, 0xB2, 6, value];
    assert_eq!(sent_at(-1.0), [&change(0x68, 0x7F)[..], &gate(0)].concat());
    assert_eq!(sent_at(0.0), [&change(0, 0)[..], &gate(0x40)].concat());
    assert!(sent_at(0.0).is_empty());
    assert_eq!(sent_at(1.0), [&change(24, 0)[..], &gate(127)].concat());
}

#[test]
fn an_ms2000_never_outruns_a_midi_cable_and_starves_neither_notes_nor_voltages() {
    let play = |block| {
        let mut rig = ms2000(
            "rate = 750, nrpn = 'off'",
            "type = 'lfo', rate = 7",
            "lfo.out > it.cv_1, lfo.out > it.cv_2, lfo.out > it.cv_3, lfo.out > it.cv_4",
        );
        rig.block = block;
        rig.play(SECOND / 2);
        (0..100).for_each(|key| _ = rig.send(&[0x90, key, 1]));
        rig.play(SECOND / 2);
        rig.sent
    };
    let sent = play(256);
    assert_eq!(play(37), sent);
    // A message is seen when its last word arrives, which for a SysEx is three frames late.
    let start = |(frame, bytes): &(usize, Vec<u8>)| frame + 1 - bytes.len().div_ceil(3);
    for pair in sent.windows(2) {
        assert!((start(&pair[1]) - start(&pair[0])) * 3125 >= pair[0].1.len() * SECOND);
    }
    assert_eq!(sent.iter().filter(|it| it.1[0] == 0x90).count(), 100);
    for number in [0x55, 0x56, 0x17, 0x20] {
        assert!(
            sent.iter()
                .filter(|it| it.1.get(5) == Some(&number))
                .count()
                > 25
        );
    }
}

#[test]
fn an_ms2000_names_the_nearest_parameter_to_a_wrong_one() {
    let rig = Rig::of(rack(
        "id = 'it', type = 'ms2000', parameter_2 = 'timbre1.cutof'",
        "",
    ));
    assert!(
        rig.handle
            .fault("it")
            .unwrap()
            .text
            .ends_with("the nearest is `timbre1.cutoff`")
    );
}

#[test]
fn a_gmboop_discovers_the_pedal_over_cables_in_either_version_and_fits_notes_to_it() {
    use stomprack_pedal::Message::SetSetting;
    use stomprack_sysex::pedal::{Sender, Setting};
    for version in [1, 2] {
        let mut rig = Rig::new(
            "type = 'midi_in'\ntype = 'midi_out'\ntype = 'pedal'\nid = 'it', type = 'gmboop'",
            "midi_in.vmidi > it.vmidi, it.vmidi > pedal.vmidi, it.vmidi > midi_out.vmidi, pedal.vmidi > it.reply",
        );
        rig.play(4096).messages();
        assert_eq!(rig.send(&[0x90, 30, 9]).messages(), [[0x90, 42, 9]]);
        // The Pedal's instrument becomes a bass, from E1.
        for (key, value) in [(Setting::GmboopVersion, version), (Setting::Tuning, 7)] {
            let mut bytes = Vec::new();
            SetSetting { key, value }.encode(Sender::EDITOR, &mut bytes);
            rig.send(&bytes).play(4096);
        }
        if version == 1 {
            rig.turn("it", "probe", 1.0);
        }
        rig.play(4096).messages();
        rig.send(&[0x80, 30, 0])
            .send(&[0x90, 30, 9])
            .send(&[0xB0, 2, 1])
            .send(&[0xB0, 7, 1]);
        assert_eq!(rig.messages(), [[0x80, 42, 0], [0x90, 30, 9], [0xB0, 7, 1]]);
        assert!(rig.notices.last().unwrap().text.contains("bass"));
    }
}

#[test]
fn a_gmboop_keeps_asking_for_the_identity_and_gives_up_on_another_block() {
    let mut rig = Rig::new(
        "type = 'midi_in'\ntype = 'midi_out'\ntype = 'audio_out'\nid = 'it', type = 'gmboop'",
        "midi_in.vmidi > it.reply, it.vmidi > midi_out.vmidi, it.ready > audio_out.left",
    );
    assert_eq!(
        rig.play(4 * SECOND).messages(),
        [b"\xF0\x7D\x00\x01\x00\xF7"; 5]
    );
    assert_eq!(rig.left.last(), Some(&0.0));
    rig.send(
        &[
            &b"\xF0\x7D\x00\x01\x01\x01"[..],
            &[0; 40],
            &[0x10, 0, 0, 0, 0, 0xF7],
        ]
        .concat(),
    );
    assert_eq!(
        rig.play(5 * SECOND).messages(),
        [b"\xF0\x7D\x00\x06\x00\x00\xF7"; 3]
    );
    assert!(rig.left.last() > Some(&4.0));
}
