//! The main loop.

mod inputs;
mod load;
mod panel;
mod router;
mod saving;

use alloc::boxed::Box;

use ringbuf::HeapCons;
use ringbuf::traits::{Consumer, Observer, Producer};
use stomprack_dsp::graph::SlotIndex;
use stomprack_pedal::{Message, Pedal};
use stomprack_sysex::pedal::{self as wire, Code, Sender, Switch};

use crate::queues::{Job, JobSender, Packet, Port};
use crate::socket::{DECODED_PATCH_MARK, DecodedPatch, Outbox, Plug};
use crate::{BLOCK, Board};
use router::Router;

/// The part that keeps time with the audio. It never allocates, waits or touches the flash.
pub struct Player {
    pedal: Box<Pedal>,
    arrivals: [Outbox; 2],
    patches: [HeapCons<DecodedPatch>; 2],
    /// The port that is heard first, so that a flood on one cannot shut out the other.
    favoured: Port,
    router: Router,
    keeper: JobSender,
    panel: panel::Panel,
    right_input: inputs::RightInput,
    meter: load::Meter,
}

impl Player {
    pub(crate) fn new(pedal: Box<Pedal>, [first, second]: [Plug; 2], keeper: JobSender) -> Self {
        Self {
            router: Router::new([first.departures, second.departures], pedal.revision()),
            arrivals: [first.arrivals, second.arrivals],
            patches: [first.patches, second.patches],
            favoured: 0,
            pedal,
            keeper,
            panel: Default::default(),
            right_input: Default::default(),
            meter: Default::default(),
        }
    }

    /// One pass of the loop. It replaces a block of input with the output.
    pub fn play(
        &mut self,
        board: &mut impl Board,
        left: &mut [f32; BLOCK],
        right: &mut [f32; BLOCK],
    ) {
        let start = board.cycles();
        self.panel.read(board.controls());
        // One piece of work to a block keeps the worst block short, and is still 1,500 a second.
        _ = self.take_press() || self.take_reply() || self.hand_over() || self.take_message();

        self.right_input.fill_in(left, right);
        let expression = self.panel.expression();
        let cv = |input, _| expression.filter(|_| input == 0);
        self.pedal
            .process_with_cv(left, right, &cv, &mut self.router);
        self.router.follow_lists(self.pedal.lists_waiting());

        self.router.unsaved.watch(self.pedal.revision());
        board.show(self.panel.lights(&self.pedal));
        self.meter.add(board.cycles().wrapping_sub(start));
        self.pedal
            .set_cpu_load(self.meter.mean(), self.meter.peak());
        if self.meter.take_overload() {
            self.shed_load();
        }
    }

    /// The pedal that it plays.
    pub fn pedal(&self) -> &Pedal {
        &self.pedal
    }

    #[inline(never)]
    fn take_press(&mut self) -> bool {
        let Some(button) = self.panel.take_press() else {
            return false;
        };
        let press = Message::PressButton { button };
        _ = self.pedal.command(&press, &mut self.router);
        true
    }

    #[inline(never)]
    fn take_reply(&mut self) -> bool {
        let Some(reply) = self.keeper.replies.try_pop() else {
            return false;
        };
        if let Some(change) = reply.change {
            self.pedal.change_catalogue(|list| change.apply(list));
        }
        self.router.send_to(reply.port, &reply.sysex);
        true
    }

    /// Gives the keeper the next thing to save. Messages wait behind this, and behind a full queue.
    fn hand_over(&mut self) -> bool {
        self.keeper.jobs.is_full() || self.router.unsaved.hand_over(&self.pedal, &mut self.keeper)
    }

    #[inline(never)]
    fn take_message(&mut self) -> bool {
        for port in [self.favoured, 1 - self.favoured] {
            let Some(message) = self.arrivals[port].pop() else {
                continue;
            };
            self.favoured = 1 - port;
            match message {
                DECODED_PATCH_MARK => {
                    if let Some(decoded) = &self.patches[port].try_pop() {
                        self.router.answering(port, |router| {
                            self.pedal.receive_patch(
                                decoded.sender,
                                decoded.number,
                                &decoded.patch,
                                router,
                            );
                        });
                    }
                }
                vmidi::Message::SysEx(sysex) if is_for_keeper(sysex) => {
                    forward(port, sysex, &self.pedal, &mut self.keeper);
                }
                vmidi::Message::SysEx(_) => {
                    self.router
                        .answering(port, |router| self.pedal.receive(message, router));
                    self.router.follow_lists(self.pedal.lists_waiting());
                }
                vmidi::Message::Short(_) => self.pedal.receive(message, &mut self.router),
            }
            return true;
        }
        false
    }

    /// Turns off the costliest slot. Costs are estimates, and a processor with no time left would
    /// never hear the command that puts things right.
    #[inline(never)]
    fn shed_load(&mut self) {
        let plan = self.pedal.patch().plan(self.pedal.catalogue());
        let cost = |slot: &SlotIndex| plan.slots[slot.get()].load(plan.voicing).instructions;
        if let Some(slot) = SlotIndex::all()
            .max_by_key(cost)
            .filter(|slot| cost(slot) > 0)
        {
            let command = Message::SetEnabled {
                slot: slot.get() as u8,
                enabled: Switch::OFF,
            };
            _ = self.pedal.command(&command, &mut self.router);
        }
    }
}

fn is_for_keeper(sysex: &[u8]) -> bool {
    const CODES: [Code; 5] = [
        Code::UPLOAD_BEGIN,
        Code::UPLOAD_CHUNK,
        Code::UPLOAD_END,
        Code::REQUEST_ASSET_CHUNK,
        Code::ERASE_ASSET,
    ];
    // The pedal refuses one that is too long, as it does any other that it cannot read.
    sysex.len() <= crate::queues::PACKET_BYTES
        && wire::header(sysex)
            .is_ok_and(|(sender, code)| sender != Sender::DEVICE && CODES.contains(&code))
}

#[inline(never)]
fn forward(port: Port, sysex: &[u8], pedal: &Pedal, keeper: &mut JobSender) {
    let packet = Packet::from_slice(sysex).unwrap_or_default();
    _ = keeper
        .jobs
        .try_push(Job::Request(port, packet, *pedal.patch()));
}
