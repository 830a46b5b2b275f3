//! Looper: a mono loop in two layers, so that the last overdub can be undone.
//!
//! The tape is a row of pieces, each a step long. A piece holds both layers and the number of the
//! overdub that its top layer belongs to. An older top layer is merged or thrown away only when its
//! piece next comes round, so no action costs more than any other.

use stomprack_simd::{Lanes, Simd};

use crate::RATE;
use crate::block::{Block, STEP, Span};
use crate::effect::{
    Cost, Effect, EffectInfo, Family, Lent, MAX_READOUTS, Readout, Role, Settings,
};
use crate::glide::{Fade, Glide};
use crate::knob::{Knob, Unit};

const KNOBS: [Knob; 3] = [
    Knob {
        repeats_from: 2,
        ..Knob::list(
            "Action",
            "action",
            &["Stop", "Record", "Play", "Overdub"],
            0,
        )
    }
    .about("Record starts a new loop, and Overdub adds to it"),
    Knob::percent("Level", "level", 127).about("Level of the loop"),
    Knob::switch("Undo", "undo", false)
        .about("On takes the last overdub away, and Off brings it back"),
];

const SECONDS: usize = 60;
const MOST_PIECES: usize = SECONDS * RATE as usize / STEP;
/// A loop is at least as long as two fades.
const FEWEST_PIECES: usize = 16;
const PIECE: usize = 2 * STEP + 1;

const PLACE: Readout = Readout {
    name: "Position",
    unit: Unit::Seconds,
    range: (0.0, SECONDS as f32),
};
const LENGTH: Readout = Readout {
    name: "Length",
    ..PLACE
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    Stop,
    Record,
    Play,
    Overdub,
}

pub struct Looper {
    action: Action,
    /// A new loop, or a new overdub, is asked for and has not started.
    is_due: bool,
    undo_knob: bool,
    is_undone: bool,
    is_recording: bool,
    /// In pieces. The length is 0 until a loop is closed.
    place: usize,
    length: usize,
    /// The number of the latest overdub. Bit n says that the one n + 1 before it was thrown away.
    overdub: u16,
    discarded: u64,
    /// What goes into the base and into the top layer, and what is heard of the top and of both.
    to_base: Fade,
    to_top: Fade,
    top: Fade,
    playing: Fade,
    level: Glide,
}

impl Effect for Looper {
    const INFO: EffectInfo = EffectInfo {
        id: 74,
        name: "Looper",
        short: "LOP",
        key: "looper",
        about: "Records a loop of up to a minute, with overdub and undo",
        family: Family::Utility,
        role: Role::Loop,
        knobs: &KNOBS,
        readouts: &[PLACE, LENGTH],
        memory: MOST_PIECES * PIECE,
        cost: Cost::both(50),
    };

    fn new(settings: &Settings) -> Self {
        let mut looper = Self {
            action: Action::Stop,
            is_due: false,
            undo_knob: false,
            is_undone: false,
            is_recording: false,
            place: 0,
            length: 0,
            overdub: 0,
            discarded: 0,
            to_base: Fade::new(false),
            to_top: Fade::new(false),
            top: Fade::new(true),
            playing: Fade::new(false),
            level: Glide::new(settings.values(&KNOBS)[1]),
        };
        looper.update(settings);
        looper
    }

    fn update(&mut self, settings: &Settings) {
        let [action, level, undo] = settings.values(&KNOBS);
        let action = [Action::Stop, Action::Record, Action::Play, Action::Overdub][action as usize];
        if action != self.action {
            (self.action, self.is_due) =
                (action, matches!(action, Action::Record | Action::Overdub));
        }
        if self.undo_knob != (undo > 0.0) {
            self.undo_knob = undo > 0.0;
            self.is_undone = self.undo_knob;
        }
        self.level.set(level);
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, block: &mut Block, span: Span, lent: Lent<'_>) {
        if span.offset() == 0 {
            self.act();
        }
        if self.is_running() {
            let piece = &mut lent.memory[self.place * PIECE..][..PIECE];
            if span.offset() == 0 {
                self.bring_up_to_date(piece);
            }
            self.play::<S::Wide>(piece, block, span);
            self.place += usize::from(span.ends_step());
        }
        for fade in [
            &mut self.to_base,
            &mut self.to_top,
            &mut self.top,
            &mut self.playing,
        ] {
            fade.advance(span);
        }
        self.level.advance(span);
    }

    fn readouts(&self) -> [f32; MAX_READOUTS] {
        [self.place, self.length.max(self.place)].map(|pieces| (pieces * STEP) as f32 / RATE as f32)
    }
}

impl Looper {
    fn is_running(&self) -> bool {
        !(self.to_base.is_shut() && self.to_top.is_shut() && self.playing.is_shut())
    }

    /// Follows the knobs, as far as the fades under way allow.
    fn act(&mut self) {
        let is_over = self.action != Action::Record && self.place >= FEWEST_PIECES;
        if self.is_recording && (is_over || self.place == MOST_PIECES) {
            // The input fades out over the loop's start, where it faded in. That hides the seam.
            (self.is_recording, self.length) = (false, self.place);
        }
        if self.place == self.length || !self.is_running() {
            self.place = 0;
        }
        let starts_anew = self.is_due && self.action == Action::Record;
        if starts_anew && (self.is_recording || !self.is_running()) {
            (self.is_due, self.is_recording, self.length) = (false, true, 0);
        }
        self.top.set(!self.is_undone);
        let overdubs = self.action == Action::Overdub && self.length > 0;
        if overdubs && self.is_due && self.to_top.is_shut() && self.top.is_still() {
            self.discarded = self.discarded << 1 | u64::from(self.is_undone);
            self.overdub = self.overdub.wrapping_add(1);
            (self.is_due, self.is_undone, self.top) = (false, false, Fade::new(true));
        }
        self.to_base.set(self.is_recording);
        self.to_top.set(overdubs && !self.is_due && !self.is_undone);
        self.playing
            .set(self.length > 0 && self.action != Action::Stop && !starts_anew);
    }

    fn bring_up_to_date(&self, piece: &mut [f32]) {
        if self.is_recording {
            piece.fill(0.0);
        } else if let Some(age) = self
            .overdub
            .wrapping_sub(piece[2 * STEP] as u16)
            .checked_sub(1)
        {
            let is_kept = self.discarded.unbounded_shr(age.into()) & 1 == 0;
            let (base, top) = piece[..2 * STEP].split_at_mut(STEP);
            if is_kept {
                base.iter_mut()
                    .zip(&*top)
                    .for_each(|(base, top)| *base += top);
            }
            top.fill(0.0);
        }
        piece[2 * STEP] = self.overdub.into();
    }

    #[inline(always)]
    fn play<L: Lanes>(&self, piece: &mut [f32], block: &mut Block, span: Span) {
        let starts = [span.offset(), STEP + span.offset()];
        let mut layers = Block::SILENT;
        for (layer, start) in layers.channels().into_iter().zip(starts) {
            layer[..span.len()].copy_from_slice(&piece[start..][..span.len()]);
        }
        for frame in span.vectors::<L>() {
            let ((base, top), (left, right), input) = (
                layers.load::<L>(frame),
                block.load::<L>(frame),
                block.mono::<L>(frame),
            );
            let heard = top.mul_add(self.top.at(frame), base)
                * self.playing.at(frame)
                * self.level.at(frame);
            block.store(frame, left + heard, right + heard);
            layers.store(
                frame,
                input.mul_add(self.to_base.at(frame), base),
                input.mul_add(self.to_top.at(frame), top),
            );
        }
        for (layer, start) in layers.channels().into_iter().zip(starts) {
            piece[start..][..span.len()].copy_from_slice(&layer[..span.len()]);
        }
    }
}
