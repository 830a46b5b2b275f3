//! The audio thread's side of a rack.
//!
//! Time is cut into steps of [`STEP`](crate::STEP) frames, counted from the start, and a block never crosses from
//! one into the next. Each output keeps this step and the last, which is what a feedback cable reads.

mod cord;
mod handle;
mod io;
mod lights;
mod node;
mod order;
mod patchbay;
mod restarts;
mod running_module;
mod solo;

use std::mem::{swap, take};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub use handle::{Handle, start};
pub use io::Io;
pub use lights::Lights;
use ringbuf::traits::{Consumer, Observer, Producer};
use ringbuf::{HeapCons, HeapProd};
pub use solo::Solo;
use vmidi::Message;

use cord::Cord;
use io::{Block, Outside, Span};
use node::Node;

/// A cord as the schedule lists it.
#[derive(Clone, Copy, Debug)]
struct InputCable {
    cord: usize,
    /// The node and the output that it comes from.
    source: (usize, usize),
    input: usize,
    /// It reads the step before this one.
    is_late: bool,
    is_leaving: bool,
}

/// A node in the schedule, and the cables into it, sorted by input.
struct ScheduledNode {
    node: usize,
    /// A bit for each input that has a cable.
    connected: u64,
    volts: Vec<InputCable>,
    words: Vec<InputCable>,
}

/// A new schedule and what it needs. It goes back holding all that it replaced, to be freed.
#[derive(Default)]
struct Change {
    nodes: Vec<(usize, Option<Box<Node>>)>,
    cords: Vec<(usize, Option<Box<Cord>>)>,
    schedule: Vec<ScheduledNode>,
}

enum Command {
    Change(Change),
    SetKnob {
        node: usize,
        knob: usize,
        value: f32,
    },
}

/// How far the engine has come.
#[derive(Default)]
struct Clock {
    frame: AtomicU64,
}

/// Plays a rack at 48 kHz. It never allocates, frees, locks or waits.
pub struct Engine {
    nodes: Box<[Option<Box<Node>>]>,
    cords: Box<[Option<Box<Cord>>]>,
    schedule: Vec<ScheduledNode>,
    commands: HeapCons<Command>,
    spent: HeapProd<Change>,
    clock: Arc<Clock>,
    frame: u64,
    has_input: bool,
}

impl Engine {
    /// Says that the user has chosen an audio input, which then replaces each Audio In's stand-in.
    pub fn set_has_input(&mut self, has_input: bool) {
        self.has_input = has_input;
    }

    /// Replaces the rack's input with its output. The two channels are equally long, and full scale
    /// is 1. `sent` gets what leaves by the rack's own MIDI output, with its frame in the block.
    pub fn process(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        sent: &mut dyn FnMut(usize, Message<'_>),
    ) {
        assert_eq!(left.len(), right.len(), "the channels differ in length");
        self.take_commands();
        let first = self.frame;
        let mut outside = Outside::new(first, sent);
        outside.has_input = self.has_input;
        let mut done = 0;
        while done < left.len() {
            let span = Span::new(self.frame, left.len() - done);
            let frames = done..done + span.len();
            for (channel, samples) in [&*left, &*right].into_iter().enumerate() {
                outside.input[channel].0[span.range()].copy_from_slice(&samples[frames.clone()]);
            }
            outside.output = [Block::SILENT; 2];
            self.run(span, &mut outside);
            left[frames.clone()].copy_from_slice(&outside.output[0].0[span.range()]);
            right[frames].copy_from_slice(&outside.output[1].0[span.range()]);
            done += span.len();
            self.frame = span.end();
        }
        self.clock.frame.store(self.frame, Relaxed);
    }

    /// Takes a message at the rack's own MIDI input, before the next frame.
    pub fn receive(&mut self, message: Message<'_>) {
        let mut unsent = |_: usize, _: Message<'_>| {};
        let mut outside = Outside::new(self.frame, &mut unsent);
        for scheduled in &self.schedule {
            if let Some(node) = &mut self.nodes[scheduled.node] {
                node.receive_outside(message, self.frame, &mut outside);
            }
        }
    }

    fn take_commands(&mut self) {
        while !self.spent.is_full() {
            match self.commands.try_pop() {
                Some(Command::SetKnob { node, knob, value }) => {
                    if let Some(node) = &mut self.nodes[node] {
                        node.knobs[knob] = value;
                    }
                }
                Some(Command::Change(mut change)) => {
                    self.apply(&mut change);
                    let _ = self.spent.try_push(change);
                }
                None => break,
            }
        }
    }

    fn apply(&mut self, change: &mut Change) {
        for (slot, node) in &mut change.nodes {
            if let Some(node) = node {
                node.start_at(self.frame);
            }
            swap(&mut self.nodes[*slot], node);
        }
        for (slot, cord) in &mut change.cords {
            // What is connected before the first frame is in force from it.
            if self.frame == 0
                && let Some(cord) = cord
            {
                cord.skip_fade();
            }
            swap(&mut self.cords[*slot], cord);
        }
        swap(&mut self.schedule, &mut change.schedule);
        for scheduled in &self.schedule {
            if let Some(node) = &mut self.nodes[scheduled.node] {
                node.set_connected(scheduled.connected);
            }
        }
    }

    fn run(&mut self, span: Span, outside: &mut Outside<'_>) {
        for scheduled in &self.schedule {
            let Some(node) = &mut self.nodes[scheduled.node] else {
                continue;
            };
            // The inputs leave their node for a moment, since it may be its own source.
            let mut inputs = take(&mut node.inputs);
            cord::gather(
                &scheduled.volts,
                &mut self.cords,
                &self.nodes,
                &mut inputs,
                span,
            );
            let has_words = cord::listen(&scheduled.words, &mut self.cords, &self.nodes, span);
            let Some(node) = &mut self.nodes[scheduled.node] else {
                continue;
            };
            node.inputs = inputs;
            let mut done = span.start();
            if has_words {
                cord::deliver(
                    &scheduled.words,
                    &mut self.cords,
                    span,
                    &node.lights.clone(),
                    |frame, port, message| {
                        if node.must_stop_for(port, message, frame - done) {
                            node.process(Span::between(done, frame), outside);
                            done = frame;
                        }
                        node.receive(port, message, frame, outside);
                    },
                );
            }
            node.process(Span::between(done, span.end()), outside);
            node.finish(span);
        }
    }
}
