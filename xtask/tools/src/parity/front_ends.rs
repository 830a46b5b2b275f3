//! Plays a case in the plugin and in the rack, with a CV and with the replies, against a bare pedal.
//!
//! The board is held to the same bare pedal, so all of them agree.

use std::cell::Cell;
use std::path::Path;

use anyhow::{Result, ensure};
use stomprack_dsp::RATE;
use stomprack_dsp::graph::Memory;
use stomprack_dsp::knob::Position;
use stomprack_files::audio::Writer;
use stomprack_files::library::Library;
use stomprack_firmware::BLOCK;
use stomprack_pedal::{Control, Message, Patch, Role, SlotControl};
use stomprack_plugin::{Input, Instance, Output, Ports, Processor};
use stomprack_rack::{Context, Rack};
use stomprack_sysex::pedal::CvMap;

use super::cases::{self, Case, slot_index};
use super::players::guitar;

/// A length that suits neither the pedal's steps nor the cues.
const HOST_BLOCK: usize = 253;
/// Time for the last replies to leave the rack by its cable.
const AFTERWARDS: usize = RATE as usize / 10;
const FIRST_CV_BUS: usize = 2;

const RACK: &str = "
module = [
    { type = 'audio_in' }, { type = 'midi_in' }, { type = 'player', file = 'cv.wav' },
    { type = 'pedal' }, { type = 'audio_out' }, { type = 'midi_out' },
]
cable = [
    { from = 'audio_in.left', to = 'pedal.left' }, { from = 'audio_in.right', to = 'pedal.right' },
    { from = 'midi_in.vmidi', to = 'pedal.vmidi' }, { from = 'player.left', to = 'pedal.cv_1' },
    { from = 'pedal.left', to = 'audio_out.left' }, { from = 'pedal.right', to = 'audio_out.right' },
    { from = 'pedal.vmidi', to = 'midi_out.vmidi' },
]";

/// What goes into a front end.
pub struct Script {
    audio: Vec<[f32; 2]>,
    /// Shares of the CV's range, each of which a voltage can hold exactly.
    cv: Vec<f32>,
    /// Each message, with the frame before which it arrives.
    messages: Vec<(usize, Vec<u8>)>,
}

/// What comes out.
#[derive(Clone, Default)]
pub struct Performance {
    pub frames: Vec<[f32; 2]>,
    pub replies: Vec<Vec<u8>>,
}

/// How many frames a message takes on a cable after its first.
fn lead(bytes: &[u8]) -> usize {
    bytes.len().div_ceil(3) - 1
}

fn message(bytes: &[u8]) -> vmidi::Message<'_> {
    vmidi::Message::parse(bytes).expect("a cue is one whole message")
}

impl Script {
    /// The case's patch, with CV 1 on a knob of its first slot; a request; and then the case's cues.
    pub fn of(case: &Case) -> Self {
        let mut opening = Case::new("", Patch::default());
        opening.cue_patch(0, &with_cv(case.patch));
        opening.cue(0, &Message::RequestFullPatch);
        let mut messages = Vec::new();
        let mut cable_free_at = 0;
        for cue in opening.cues.iter().chain(&case.cues) {
            let arrival = (cue.block * BLOCK).max(cable_free_at + lead(&cue.bytes));
            cable_free_at = arrival + 1;
            messages.push((arrival, cue.bytes.clone()));
        }
        let frames = cable_free_at.max(case.blocks * BLOCK) + AFTERWARDS;
        let share = |frame: usize| (1 + frame / 100 * 7 % 64) as f32 / 64.0;
        Self {
            audio: guitar(frames),
            cv: (0..frames).map(share).collect(),
            messages,
        }
    }

    fn channels(&self) -> (Vec<f32>, Vec<f32>) {
        self.audio.iter().map(|frame| (frame[0], frame[1])).unzip()
    }

    /// Also gives how many of the replies came in time to have left a rack.
    pub fn on_bare_pedal(&self, library: &Library, role: Role) -> (Performance, usize) {
        let mut pedal = library.new_pedal(role, Memory::on_demand(), library.inline_loader());
        // The plugin and the rack's Pedal start empty, and are heard until the first cue has arrived.
        _ = pedal.load(&Patch::default(), &mut ());
        let (mut left, mut right) = self.channels();
        let mut replies = Vec::new();
        let cues = self
            .messages
            .iter()
            .map(|(frame, bytes)| (*frame, Some(bytes)));
        let pauses = [left.len() - AFTERWARDS, left.len()].map(|frame| (frame, None));
        let mut counts = Vec::new();
        let mut start = 0;
        for (end, bytes) in cues.chain(pauses) {
            let outlet = &mut |_: usize, sysex: &[u8]| replies.push(sysex.to_vec());
            let cv = |input, offset: usize| (input == 0).then(|| self.cv[start + offset]);
            pedal.process_with_cv(&mut left[start..end], &mut right[start..end], &cv, outlet);
            match bytes {
                Some(bytes) => pedal.receive(message(bytes), outlet),
                None => counts.push(replies.len()),
            }
            start = end;
        }
        let frames = left.into_iter().zip(right).map(Into::into).collect();
        (Performance { frames, replies }, counts[0])
    }

    pub fn in_plugin(&self) -> Result<Performance> {
        let instance = Instance::new();
        instance.set_offline(true);
        cases::add_uploads(instance.library())?;
        // This also shows the pedal the library's new entries.
        ensure!(
            instance.take_warnings().is_empty(),
            "the plugin has a warning"
        );
        let mut processor = Processor::new(&instance, RATE.into())?;
        let cells = |samples: Vec<f32>| Vec::from_iter(samples.into_iter().map(Cell::new));
        let (left, right) = self.channels();
        let [left, right, cv] = [left, right, self.cv.clone()].map(cells);
        let mut messages = self.messages.iter().peekable();
        let mut replies = Vec::new();
        for start in (0..left.len()).step_by(HOST_BLOCK) {
            let end = left.len().min(start + HOST_BLOCK);
            while let Some((frame, bytes)) = messages.next_if(|(frame, _)| *frame < end) {
                processor.schedule(frame - start, Input::Midi(message(bytes)));
            }
            let mut ports = Ports::new(end - start);
            for (channel, samples) in [&left, &right].into_iter().enumerate() {
                ports.plug_input(0, channel, &samples[start..end]);
                ports.plug_output(0, channel, &samples[start..end]);
            }
            ports.plug_input(FIRST_CV_BUS, 0, &cv[start..end]);
            processor.process(&ports);
            for output in processor.outputs() {
                if let Output::SysEx(_, sysex) = output {
                    replies.push(sysex.to_vec());
                }
            }
        }
        let frames = left
            .iter()
            .zip(&right)
            .map(|(left, right)| [left.get(), right.get()]);
        Ok(Performance {
            frames: frames.collect(),
            replies,
        })
    }

    pub fn in_rack(&self, library: &Library) -> Result<Performance> {
        let folder = tempfile::tempdir()?;
        self.write_cv(&folder.path().join("cv.wav"))?;
        let mut context = Context::offline();
        context.library = Some(library.clone());
        let rack = Rack::parse(&folder.path().join("rack.toml"), RACK)?;
        let (mut engine, mut handle) = stomprack_rack::start(&rack, context);

        let (mut left, mut right) = self.channels();
        let mut replies = Vec::new();
        let departures = self
            .messages
            .iter()
            .map(|(frame, bytes)| (frame - lead(bytes), Some(bytes)));
        let mut start = 0;
        for (end, bytes) in departures.chain([(left.len(), None)]) {
            let blocks = left[start..end].chunks_mut(HOST_BLOCK);
            for (left, right) in blocks.zip(right[start..end].chunks_mut(HOST_BLOCK)) {
                engine.process(left, right, &mut |_, reply| {
                    replies.push(reply.bytes().to_vec())
                });
                handle.poll();
            }
            if let Some(bytes) = bytes {
                engine.receive(message(bytes));
            }
            start = end;
        }
        let frames = left.into_iter().zip(right).map(Into::into).collect();
        Ok(Performance { frames, replies })
    }

    /// Full scale is 5 V, and the CV's range is 10 V.
    fn write_cv(&self, path: &Path) -> Result<()> {
        let mut writer = Writer::create(path, RATE, 1)?;
        writer.write(&Vec::from_iter(self.cv.iter().map(|share| 2.0 * share)))?;
        Ok(writer.finish()?)
    }
}

/// The second knob is taken, since an amp's or a cabinet's first chooses its file.
fn with_cv(mut patch: Patch) -> Patch {
    patch.cv_maps[0] = Some(CvMap {
        input: 0,
        target: Control::Slot(slot_index(0), SlotControl::Knob(1)).target(),
        from: Position::MIN.fine(),
        to: Position::MAX.fine(),
    });
    patch
}
