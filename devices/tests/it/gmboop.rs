use stomprack_devices::gmboop::{Discovery, Fit, Fitter, Found};
use stomprack_files::messages;
use stomprack_sysex::gmboop::{Handshake, Kind, Message};
use vmidi::{Channel, Short};

use crate::without_allocating;

const DESCRIPTOR: &str = r#"{"gmb_descriptor": 2, "revision": 4,
  "device": {"name": "Fl\u00fbte", "model": null},
  "instruments": [
    {"channel": 2, "type": "pipe", "subtype": "flute", "timing": {"prepare": [1.5, {"a": "],"}]},
     "notes": {"mode": "range", "min": 60, "max": 83}, "polyphony": {"max": 2},
     "expression": {"cc": [1]}},
    {"channel": 9, "type": "drums", "notes": {"mode": "discrete", "list": [38, 36]}},
    {"channel": 4, "notes": {"mode": "discrete", "list": [60, 67]}},
    {"channel": 9},
    {"channel": 5, "configured": false, "notes": {"min": 1, "max": 2}}]}"#;

fn discover(descriptor: &str) -> Discovery {
    let mut discovery = Discovery::new();
    let pieces: Vec<_> = descriptor.as_bytes().chunks(200).collect();
    without_allocating(|| {
        while let Some(request) = discovery.request() {
            assert!(
                discovery.hear(match request {
                    Message::DescriptorRequest { index } => Message::Descriptor {
                        total: pieces.len() as u16,
                        index,
                        text: pieces[usize::from(index)]
                            .iter()
                            .map(|it| char::from(*it))
                            .collect(),
                    },
                    _ => Message::Handshake(Handshake {
                        descriptor_size: descriptor.len() as u32,
                        ..Handshake::default()
                    }),
                })
            );
        }
    });
    discovery
}

#[test]
fn a_descriptor_gives_its_instruments_whatever_else_it_holds() {
    let discovery = discover(DESCRIPTOR);
    assert_eq!(discovery.fault(), None);
    assert_eq!(discovery.greeting().unwrap().name, "Flûte");
    let [flute, drums, _, unconfigured] = discovery.instruments() else {
        panic!("a channel has one instrument");
    };
    let it = &flute.capabilities;
    assert_eq!(
        (it.kind, it.subtype, it.lowest, it.highest),
        (Kind::Pipe, 2, 60, 83)
    );
    assert!(drums.knows_notes && !drums.knows_controllers && !unconfigured.knows_notes);
}

#[test]
fn a_descriptor_is_read_however_its_json_is_written() {
    let name = format!(
        "{} [[[[[[[[[[[[[[[[[[[[ \"left\" 🎸",
        "A very long name".repeat(3)
    );
    let written = name.replace('"', "\\\"").replace('🎸', "\\ud83c\\uDFB8");
    let notes = "x".repeat(3_000);
    let descriptor = format!(
        "\r\n{{\t\"instruments\" : [ null, {{\"ch\\u0061nnel\": 2.0, \"name\": \"{written}\",
            \"notes\": {{\"min\": 1, \"min\": 4E1, \"max\": 7.6e+1, \"list\": null}},
            \"polyphony\": {{\"max\": 256}}, \"gm_program\": -1, \"physical\": null,
            \"remarks\": [\"{notes}\\\\\", -0.5e-3, {{}}, [], true]}} ],
          \"device\": {{\"name\": \"{written}\"}}, \"gmb_descriptor\": 2.0 }}\n"
    );
    let discovery = discover(&descriptor);
    assert_eq!(discovery.fault(), None);
    assert_eq!(discovery.greeting().unwrap().full_name, *name);
    let [found] = discovery.instruments() else {
        panic!("there is one instrument");
    };
    let limits = &found.capabilities;
    assert_eq!(found.full_name, *name);
    assert_eq!((limits.channel, limits.lowest, limits.highest), (2, 40, 76));
    assert_eq!((limits.polyphony, limits.program), (127, 127));
}

/// The layouts are those of glloq/Stepper-Plucked-Strings-GMB.
#[test]
fn a_long_name_and_version_2_of_the_strings_are_read() {
    let name = "Stepper ukulele on the left of the stage";
    let identity = [
        &[1, 9, 0, 0, 0, 0][..],
        &[0; 32],
        &[1, 0, 0, 0x30, 0, 0, 0, 0],
    ]
    .concat();
    let limits = [1, 0, 24, 4, 0, 0, 60, 84, 4, 0, 0, name.len() as u8];
    let neck = [2, 0, 4, 15, 0, 0, 1, 20, 21, 1, 4, 64, 0, 15, 64, 2, 0];
    let strings = [67, 60, 64, 69, 15, 15, 15, 12, 0, 1, 2, 3];
    let mut discovery = Discovery::new();
    for (block, payload) in [
        (1, identity),
        (6, [&limits[..], name.as_bytes()].concat()),
        (7, [&neck[..], &strings].concat()),
    ] {
        let sysex = [&[0xF0, 0x7D, 0, block, 1][..], &payload, &[0xF7]].concat();
        without_allocating(|| assert!(discovery.hear(Message::decode(&sysex).unwrap())));
        let object = messages::to_json(vmidi::Message::SysEx(&sysex)).unwrap();
        assert_eq!(object["device"], "gmboop");
        assert_eq!(messages::from_json(&object), Ok(sysex));
    }
    let found = &discovery.instruments()[0];
    assert_eq!(found.full_name, name);
    let strings = found.strings.as_ref().unwrap();
    assert_eq!(
        (&*strings.tuning, strings.frets),
        (&[67, 60, 64, 69][..], 15)
    );
}

#[test]
fn a_bad_descriptor_leaves_one_instrument_with_no_limits() {
    for (descriptor, fault) in [
        (DESCRIPTOR[..300].into(), "not JSON"),
        (DESCRIPTOR.replacen('2', "3", 1), "not of version 2"),
        (format!("{{\"a\":{}", "[".repeat(50_000)), "nested"),
        (" ".repeat(70_000), "over 64 KiB"),
    ] {
        let discovery = discover(&descriptor);
        assert!(discovery.fault().unwrap().contains(fault));
        assert_eq!(discovery.instruments(), [Found::default()]);
    }
}

fn fitter() -> Fitter {
    let mut fitter = Fitter::default();
    fitter.set_instruments(discover(DESCRIPTOR).instruments());
    fitter
}

fn play(fitter: &mut Fitter, fit: Fit, messages: &[[u8; 3]]) -> Vec<[u8; 3]> {
    let mut sent = Vec::with_capacity(16);
    without_allocating(|| {
        for bytes in messages {
            let message = Short::parse(bytes).unwrap();
            fitter.fit(message, fit, &mut |short| sent.push(short.to_array()));
        }
    });
    sent
}

#[test]
fn a_note_moves_by_octaves_or_else_to_the_nearest_but_never_to_another_drum() {
    let notes = [
        [0x90, 38, 9],
        [0xA0, 38, 7],
        [0x92, 100, 9],
        [0x94, 66, 9],
        [0x99, 48, 9],
        [0x80, 38, 3],
    ];
    assert_eq!(
        play(&mut fitter(), Fit::default(), &notes),
        [
            [0x92, 62, 9],
            [0xA2, 62, 7],
            [0x92, 76, 9],
            [0x94, 67, 9],
            [0x82, 62, 3]
        ]
    );
    let strict = Fit {
        channel: Some(Channel::new(9)),
        drops: true,
    };
    assert_eq!(
        play(&mut fitter(), strict, &notes),
        [[0x99, 38, 9], [0xA9, 38, 7], [0x89, 38, 3]]
    );
}

#[test]
fn the_oldest_note_gives_way_and_is_ended_only_once() {
    let notes = [
        [0x92, 60, 1],
        [0x92, 62, 1],
        [0x92, 64, 1],
        [0x92, 60, 0],
        [0x92, 52, 1],
        [0x82, 64, 0],
    ];
    assert_eq!(
        play(&mut fitter(), Fit::default(), &notes),
        [
            [0x92, 60, 1],
            [0x92, 62, 1],
            [0x82, 60, 0],
            [0x92, 64, 1],
            [0x82, 64, 0],
            [0x92, 64, 1]
        ]
    );
}

#[test]
fn only_the_listed_controllers_pass_and_all_notes_off_ends_each_note() {
    let messages = [
        [0xB0, 1, 5],
        [0xB0, 7, 5],
        [0xB9, 7, 5],
        [0x90, 60, 1],
        [0xB0, 123, 0],
    ];
    assert_eq!(
        play(&mut fitter(), Fit::default(), &messages),
        [
            [0xB2, 1, 5],
            [0xB9, 7, 5],
            [0x92, 60, 1],
            [0x82, 60, 0],
            [0xB2, 123, 0]
        ]
    );
}

#[test]
fn a_note_ends_where_it_began_after_the_instruments_change() {
    let fitter = &mut Fitter::default();
    assert_eq!(
        play(fitter, Fit::default(), &[[0x90, 20, 1]]),
        [[0x90, 20, 1]]
    );
    fitter.set_instruments(discover(DESCRIPTOR).instruments());
    assert_eq!(
        play(fitter, Fit::default(), &[[0x80, 20, 0]]),
        [[0x80, 20, 0]]
    );
}
