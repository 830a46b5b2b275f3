//! Plays a rack, and fails if its engine allocates.

use std::path::Path;

use assert_no_alloc::{assert_no_alloc, permit_alloc, violation_count};
use stomprack_rack::{Cable, Context, Document, Edit, Engine, Handle, Jack, Notice, Rack, start};
use vmidi::Message;

pub const SECOND: usize = 48_000;

/// `modules` holds the inside of an inline table on each line, and `cables` holds `from > to`.
pub fn rack(modules: &str, cables: &str) -> Rack {
    let tables: Vec<_> = modules
        .lines()
        .filter(|line| !line.trim().is_empty())
        .map(|line| format!("{{ {line} }}"))
        .collect();
    let mut rack = Rack::parse(
        Path::new("test.toml"),
        &format!("module = [{}]", tables.join(",")),
    )
    .unwrap();
    cables
        .split(',')
        .filter(|text| !text.is_empty())
        .for_each(|text| rack.connect(&cable(text)).unwrap());
    rack
}

pub fn cable(text: &str) -> Cable {
    let jack = |text: &str| {
        text.split_once('.')
            .map(|(module, port)| Jack::new(module, port))
            .unwrap()
    };
    let (from, to) = text.split_once('>').unwrap();
    Cable {
        from: jack(from),
        to: jack(to),
    }
}

pub struct Rig {
    pub engine: Engine,
    pub handle: Handle,
    pub document: Document,
    /// Offline, the engine prepares its own models, so it may allocate.
    is_live: bool,
    pub block: usize,
    /// The output in volts.
    pub left: Vec<f32>,
    pub right: Vec<f32>,
    pub sent: Vec<(usize, Vec<u8>)>,
    pub notices: Vec<Notice>,
}

impl Rig {
    pub fn new(modules: &str, cables: &str) -> Self {
        Self::of(rack(modules, cables))
    }

    pub fn of(rack: Rack) -> Self {
        Self::in_context(rack, Context::live())
    }

    pub fn in_context(rack: Rack, context: Context) -> Self {
        let is_live = context.is_live;
        let (engine, handle) = start(&rack, context);
        let (left, right, sent, notices) = Default::default();
        Self {
            engine,
            handle,
            document: Document::new(rack),
            is_live,
            block: 256,
            left,
            right,
            sent,
            notices,
        }
    }

    /// The module `kind` between the rack's MIDI input and output.
    pub fn through(kind: &str, knobs: &str) -> Self {
        let modules =
            format!("type = 'midi_in'\ntype = 'midi_out'\nid = 'it', type = '{kind}', {knobs}");
        Self::new(
            &modules,
            "midi_in.vmidi > it.vmidi, it.vmidi > midi_out.vmidi",
        )
    }

    pub fn play(&mut self, frames: usize) -> &mut Self {
        self.feed(&vec![0.0; frames])
    }

    /// Plays samples into both inputs.
    pub fn feed(&mut self, input: &[f32]) -> &mut Self {
        self.feed_stereo(input, input)
    }

    pub fn feed_stereo(&mut self, left: &[f32], right: &[f32]) -> &mut Self {
        for (left, right) in left.chunks(self.block).zip(right.chunks(self.block)) {
            let (mut left, mut right, now) = (left.to_vec(), right.to_vec(), self.left.len());
            let mut process = || {
                self.engine
                    .process(&mut left, &mut right, &mut |frame, message| {
                        permit_alloc(|| self.sent.push((now + frame, message.bytes().to_vec())));
                    });
            };
            if self.is_live {
                assert_no_alloc(process);
            } else {
                process();
            }
            assert_eq!(violation_count(), 0, "the audio thread allocated");
            self.left.extend(left.iter().map(|sample| sample * 5.0));
            self.right.extend(right.iter().map(|sample| sample * 5.0));
            self.notices.extend(self.handle.poll());
        }
        self
    }

    pub fn send(&mut self, bytes: &[u8]) -> &mut Self {
        assert_no_alloc(|| self.engine.receive(Message::parse(bytes).unwrap()));
        self
    }

    pub fn edit(&mut self, edits: impl IntoIterator<Item = Edit>) -> &mut Self {
        self.document.edit(edits).unwrap();
        self.handle.sync(self.document.rack());
        self
    }

    pub fn turn(&mut self, module: &str, knob: &str, value: f32) -> &mut Self {
        self.edit([Edit::Turn {
            module: module.into(),
            knob: knob.into(),
            value,
        }])
    }

    /// What was sent since the last call.
    pub fn messages(&mut self) -> Vec<Vec<u8>> {
        self.play(256)
            .sent
            .drain(..)
            .map(|(_, bytes)| bytes)
            .collect()
    }
}

pub fn peak(samples: &[f32]) -> f32 {
    samples
        .iter()
        .fold(0.0, |peak, sample| peak.max(sample.abs()))
}

/// The frames at which a signal rises through `level`.
pub fn rises(samples: &[f32], level: f32) -> Vec<usize> {
    (0..samples.len())
        .filter(|&at| samples[at] > level && (at == 0 || samples[at - 1] <= level))
        .collect()
}

/// The size of one frequency in `samples`.
pub fn amplitude(samples: &[f32], hertz: f64) -> f32 {
    let step = std::f64::consts::TAU * hertz / SECOND as f64;
    let sum = |wave: fn(f64) -> f64| {
        (0..)
            .zip(samples)
            .map(|(at, sample)| wave(step * f64::from(at)) * f64::from(*sample))
            .sum::<f64>()
    };
    (2.0 * sum(f64::sin).hypot(sum(f64::cos)) / samples.len() as f64) as f32
}

#[track_caller]
pub fn assert_near(value: f32, wanted: f32, margin: f32) {
    assert!(
        (value - wanted).abs() <= margin,
        "{value} is not {wanted} ± {margin}"
    );
}

/// A SysEx of `length` bytes, with runs of zeros as real dumps have.
pub fn dump(length: usize) -> Vec<u8> {
    let data = (0..length - 3).map(|at| if at % 50 < 9 { 0 } else { (at % 127) as u8 });
    [0xF0, 0x42].into_iter().chain(data).chain([0xF7]).collect()
}
