//! The 12-slot graph.
//!
//! Its owner says what it should play, as a [`Plan`], and it finds a way there that does not click.
//! Knobs and gains glide, routes crossfade, and an effect fades out before the next fades in. On a
//! change of patch the old chain fades out but for its delays and reverbs, which ring on beside the
//! new one as long as the pedal could run both.

mod alignment;
mod blocker;
mod chain;
mod memory;
mod order;
mod pass;
mod plan;
mod resources;
mod slot;
mod timing;
mod voice;
mod wiring;

use alloc::boxed::Box;

pub use memory::Memory;
pub use plan::{Load, Plan, Route, SLOTS, SlotIndex, SlotPlan};
use stomprack_simd::Width;

use crate::block::{Block, Span};
use crate::glide::Fade;
use crate::{Loader, MAX_READOUTS};
use alignment::{Alignment, CAN_ALIGN};
use chain::SlotChain;
use order::Progress;
use pass::{Pass, Workspace};
use resources::Resources;
use slot::Course;
use timing::Timing;
use voice::Voice;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// No frame has been played, so nothing needs a fade.
    Unstarted,
    Playing,
    /// The old patch plays on until the new one's engines and memory are ready.
    Preparing,
    /// The old patch is fading out.
    Leaving,
}

/// The highest sample sizes over some time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Peaks {
    /// After the input gain.
    pub input: f32,
    /// After the output gain.
    pub output: f32,
}

/// Twelve slots of effects at 48 kHz. Only [`new`](Self::new) allocates.
pub struct Graph {
    plan: Plan,
    tempo: Option<f32>,
    bypassed: bool,
    /// The patch that is playing, and the tails of the one before.
    chains: [SlotChain; 2],
    /// One for each chain, if [`CAN_ALIGN`].
    alignments: Option<Box<[Alignment; 2]>>,
    current: usize,
    phase: Phase,
    /// Something was asked for since the last frame.
    asked: bool,
    /// Something is under way, and needs a look after each step.
    busy: bool,
    resources: Resources,
    width: Width,
    frame: u64,
    peaks: Peaks,
    input: Block,
    output: Block,
    workspace: Workspace,
}

impl Graph {
    /// A graph with every slot Off. What it is given before its first frame is in force at once.
    pub fn new(memory: Memory, loader: Box<dyn Loader>, width: Width) -> Self {
        Self {
            plan: Plan::default(),
            tempo: None,
            bypassed: false,
            chains: [SlotChain::IDLE; 2],
            alignments: CAN_ALIGN.then(|| Box::new([Alignment::new(), Alignment::new()])),
            current: 0,
            phase: Phase::Unstarted,
            asked: true,
            busy: false,
            resources: Resources::new(memory, loader),
            width,
            frame: 0,
            peaks: Peaks::default(),
            input: Block::SILENT,
            output: Block::SILENT,
            workspace: [Block::SILENT; _],
        }
    }

    /// What it was last asked to play.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Changes to another patch.
    pub fn load(&mut self, plan: &Plan) {
        self.plan = *plan;
        self.asked = true;
        if self.phase == Phase::Playing {
            self.phase = Phase::Preparing;
        }
    }

    /// Changes one slot, and leaves the others untouched.
    pub fn set_slot(&mut self, index: SlotIndex, slot: SlotPlan) {
        self.plan.slots[index.get()] = slot;
        self.asked = true;
    }

    /// Changes the input and output gains, which are factors.
    pub fn set_gains(&mut self, input: f32, output: f32) {
        self.plan.input_gain = input;
        self.plan.output_gain = output;
        self.asked = true;
    }

    /// Sets the tempo that synced effects follow, in beats a minute.
    pub fn set_tempo(&mut self, tempo: Option<f32>) {
        self.tempo = tempo;
        self.asked = true;
    }

    /// In bypass only the two gains are heard, and the tails of slots that have trails.
    pub fn set_bypass(&mut self, bypassed: bool) {
        self.bypassed = bypassed;
        self.asked = true;
    }

    /// Forgets all sound, and then gives the samples of a new graph with the same plan. Memory is
    /// kept, and so is each engine that can [reset](crate::Engine::reset), so nothing is loaded anew.
    pub fn reset(&mut self) {
        // A slot holds one thing for its next voice, so the patch that is playing comes first.
        for index in [self.current, 1 - self.current] {
            self.chains[index].reset(&mut self.resources);
        }
        self.phase = Phase::Unstarted;
        self.asked = true;
        self.frame = 0;
    }

    /// Orders the engines and the memory that a patch needs before its first frame, and says whether
    /// all are here. A front end that can wait calls this until they are, so that its output repeats.
    pub fn prepare(&mut self) -> bool {
        if self.phase != Phase::Unstarted {
            return true;
        }
        self.order_all();
        // A disabled slot's engine counts too, since the latency depends on it.
        !self.resources.is_waiting()
    }

    /// Replaces the input with the output. The two channels are equally long.
    pub fn process(&mut self, mut left: &mut [f32], mut right: &mut [f32]) {
        assert_eq!(left.len(), right.len(), "the channels differ in length");
        while !left.is_empty() {
            let span = Span::new(self.frame, left.len());
            if span.offset() == 0 {
                for chain in &mut self.chains {
                    self.asked |= chain.drop_blown_up(&mut self.resources);
                }
            }
            if self.asked || self.busy && span.offset() == 0 {
                self.steer();
            }
            let (left_now, left_later) = left.split_at_mut(span.len());
            let (right_now, right_later) = right.split_at_mut(span.len());
            self.width.run(Pass(self, left_now, right_now, span));
            (left, right) = (left_later, right_later);
            self.frame += span.len() as u64;
        }
    }

    /// The peaks since the last call.
    pub fn take_peaks(&mut self) -> Peaks {
        core::mem::take(&mut self.peaks)
    }

    /// A slot whose engine could not be made, once.
    pub fn take_failure(&mut self) -> Option<SlotIndex> {
        self.resources.take_failure()
    }

    /// A slot that gets no delay memory, once. It passes its input on until another slot frees some.
    pub fn take_shortage(&mut self) -> Option<SlotIndex> {
        self.resources.take_shortage()
    }

    /// The read-only values of the effect that `slot` is asked to play, while it plays.
    pub fn readouts(&self, slot: SlotIndex) -> Option<[f32; MAX_READOUTS]> {
        let voice = self.chains[self.current].voice(slot)?;
        (Some(voice.info) == self.plan.slots[slot.get()].playing()).then(|| voice.readouts())
    }

    /// For how many frames the output can be silent and then come back with no new input.
    pub fn longest_gap(&self) -> u32 {
        let gap = |chain: &SlotChain| chain.voices().map(Voice::longest_gap).sum();
        self.chains.iter().map(gap).max().unwrap_or(0) + self.latency()
    }

    /// The delay from the input to the output, in frames, which all paths share. Only a resampled
    /// amp model causes any, enabled or not. It is known as soon as [`prepare`](Self::prepare) is true.
    pub fn latency(&self) -> u32 {
        let chain = &self.chains[self.current];
        match &self.alignments {
            None => chain.voices().map(Voice::latency).sum(),
            Some(_) if self.phase == Phase::Unstarted => {
                let none = Timing::default();
                chain.timing(&self.plan, &self.resources, &none).latency
            }
            Some(alignments) => alignments[self.current].timing().latency,
        }
    }

    /// Takes the next step toward the plan.
    fn steer(&mut self) {
        self.asked = false;
        self.busy = false;
        let unmuted = !self.plan.is_muted();
        if self.phase == Phase::Preparing {
            let is_ready = self.order_all();
            if is_ready {
                self.leave();
            }
        }
        let old = &mut self.chains[1 - self.current];
        if old.entry.is_shut() {
            old.wind_down(&mut self.resources);
        }
        let has_left = self.phase == Phase::Leaving && self.make_way();
        if has_left || self.phase == Phase::Unstarted {
            self.start(has_left, unmuted);
        }
        for chain in &mut self.chains {
            chain.unmuted.set(unmuted);
            chain.bypass.set(self.bypassed);
        }
        if self.phase == Phase::Playing {
            self.follow();
        }
        let ringing = !self.chains[1 - self.current].exit.is_shut();
        self.busy |= ringing || self.phase != Phase::Playing || self.resources.is_waiting();
    }

    /// Makes the current chain, which is empty, play the plan.
    fn start(&mut self, fades_in: bool, unmuted: bool) {
        let chain = &mut self.chains[self.current];
        *chain = SlotChain::IDLE;
        chain.start(&self.plan, self.tempo, &mut self.resources);
        chain.entry = Fade::new(!fades_in);
        chain.entry.set(true);
        chain.exit = chain.entry;
        chain.unmuted = Fade::new(unmuted);
        chain.bypass = Fade::new(self.bypassed);
        if CAN_ALIGN && let Some(alignments) = &mut self.alignments {
            let timing = chain.timing(&self.plan, &self.resources, &Timing::default());
            alignments[self.current].start(timing);
        }
        self.phase = Phase::Playing;
    }

    /// The current chain, and the other one.
    fn chains(chains: &mut [SlotChain; 2], current: usize) -> (&mut SlotChain, &mut SlotChain) {
        let [first, second] = chains;
        if current == 0 {
            (first, second)
        } else {
            (second, first)
        }
    }

    /// Says whether all that the enabled slots need is here, or will never be.
    fn order_all(&mut self) -> bool {
        let mut ready = true;
        for (index, slot) in SlotIndex::all().zip(&self.plan.slots) {
            let progress = self.resources.order(index, Some(slot));
            ready &= progress != Progress::Waiting || !slot.enabled;
        }
        ready
    }

    /// Starts to fade the current patch out. Its tails, or else the older ones, ring on if they can.
    fn leave(&mut self) {
        let (chain, older) = Self::chains(&mut self.chains, self.current);
        let next = self.plan.load();
        let can_run = |tails: Load| next.plus(tails).fits_pedal() || !next.fits_pedal();
        let tails = chain.tails();
        let rings = tails.contains(&true) && can_run(chain.load(tails));
        chain.leave(tails.map(|tail| tail && rings));
        if rings || !can_run(older.load([true; SLOTS])) {
            older.exit.set(false);
        }
        self.phase = Phase::Leaving;
    }

    /// Once the fade-out is over, makes an emptied chain the current one.
    fn make_way(&mut self) -> bool {
        let (chain, older) = Self::chains(&mut self.chains, self.current);
        if !chain.entry.is_shut() {
            return false;
        }
        chain.wind_down(&mut self.resources);
        if chain.exit.is_shut() {
            return true;
        }
        let older_is_done = older.exit.is_shut();
        if older_is_done {
            self.current = 1 - self.current;
        }
        older_is_done
    }

    fn follow(&mut self) {
        let (chain, old) = Self::chains(&mut self.chains, self.current);
        let beside = if old.exit.is_shut() {
            Load::default()
        } else {
            old.load([true; SLOTS])
        };
        // A shortage ends every tail. Once those are gone, no more memory will come free.
        let was_short = self.resources.start_attempt();
        let is_last_attempt =
            was_short && old.exit.is_shut() && !chain.voices().any(Voice::is_leaving);
        let course = chain.follow(&self.plan, self.tempo, beside, &mut self.resources);
        self.resources.end_attempt(is_last_attempt);
        if course == Course::NeedsRoom {
            old.exit.set(false);
            chain.cut_trails(&self.plan);
        }
        self.busy = course != Course::Arrived;

        if CAN_ALIGN
            && self.resources.has_seen_latency()
            && let Some(alignments) = &mut self.alignments
        {
            let alignment = &mut alignments[self.current];
            let timing = chain.timing(&self.plan, &self.resources, alignment.timing());
            alignment.follow(timing);
        }
    }
}
