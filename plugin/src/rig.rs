//! The pedal and all that is wired to it. Nothing here allocates, but for making one.

use std::mem;
use std::time::Duration;

use ringbuf::traits::{Consumer, Producer};
use ringbuf::{HeapCons, HeapProd};
use stomprack_dsp::RATE;
use stomprack_dsp::knob::Position;
use stomprack_link::Bridge;
use stomprack_pedal::{Catalogue, Control, Message, Patch, Pedal};
use stomprack_sysex::pedal::Q16;

use crate::feed::Feed;
use crate::link::is_from_pedal;
use crate::outbox::{Outbox, To};
use crate::reports::Report;
use crate::snapshot::{Bank, Snapshot, Sound, Status, effects_of};
use crate::{Param, Stage};

/// What another thread asks for. It goes back there to be dropped, with whatever it replaced.
#[expect(clippy::large_enum_variant, reason = "it travels in a box")]
pub enum Request {
    Hold(Control, bool),
    Set(Control, Position),
    Command(Message<'static>),
    Load(Patch),
    Catalogue(Catalogue),
    Restore(Sound, Bank, Catalogue),
    /// Without a bridge, the link uses the host's MIDI.
    Connect(Option<Bridge>),
    Disconnect(Option<Bridge>),
    Pull,
    Push,
    Watch(Option<Feed>),
}

/// Where a MIDI message came from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    Host,
    Cable,
    Port,
}

/// The rig's ends of its queues.
pub struct Wires {
    pub requests: HeapCons<Box<Request>>,
    pub spent: HeapProd<Box<Request>>,
    pub snapshot: triple_buffer::Input<Snapshot>,
    pub bank: triple_buffer::Input<Bank>,
}

pub struct Rig {
    pub pedal: Pedal,
    pub outbox: Outbox,
    pub bypassed: bool,
    pub raw_vmidi: bool,
    bridge: Option<Bridge>,
    connections: u32,
    wires: Wires,
    handled: u64,
    lists: u64,
    latency: u32,
    shown: Snapshot,
    /// The pedal's revision in `shown`, unless something else is known to have changed.
    shown_revision: Option<u32>,
    needs_main_thread: bool,
}

impl Rig {
    pub fn new(pedal: Pedal, wires: Wires, first: Snapshot) -> Self {
        Self {
            pedal,
            outbox: Outbox::new(),
            bypassed: false,
            raw_vmidi: false,
            bridge: None,
            connections: 0,
            wires,
            handled: 0,
            lists: 0,
            latency: 0,
            shown: first,
            shown_revision: None,
            needs_main_thread: false,
        }
    }

    pub fn take_requests(&mut self) {
        while let Some(mut request) = self.wires.requests.try_pop() {
            self.carry_out(&mut request);
            self.handled += 1;
            // The sender empties this queue before each request, so it has room.
            _ = self.wires.spent.try_push(request);
        }
    }

    fn carry_out(&mut self, request: &mut Request) {
        let (pedal, outbox) = (&mut self.pedal, &mut self.outbox);
        pedal.settle(outbox);
        match request {
            Request::Hold(control, held) => outbox.reports.hold(Param::Pedal(*control), *held),
            Request::Set(control, position) => pedal.set(*control, *position, outbox),
            Request::Command(message) => _ = pedal.command(message, outbox),
            Request::Load(patch) => _ = pedal.load(patch, outbox),
            Request::Catalogue(catalogue) => self.swap_catalogue(catalogue),
            Request::Restore(sound, bank, catalogue) => {
                self.swap_catalogue(catalogue);
                self.restore(sound, bank);
            }
            Request::Connect(bridge) => {
                outbox.link.start(bridge.is_none());
                mem::swap(&mut self.bridge, bridge);
            }
            Request::Disconnect(bridge) => {
                outbox.link.stop();
                pedal.set_peer_is_stomprack(false);
                mem::swap(&mut self.bridge, bridge);
            }
            Request::Pull => outbox.link.pull(),
            Request::Push => outbox.link.push(),
            Request::Watch(feed) => mem::swap(&mut outbox.feed, feed),
        }
    }

    fn swap_catalogue(&mut self, new: &mut Catalogue) {
        self.pedal.change_catalogue(|old| mem::swap(old, new));
        self.lists += 1;
    }

    /// Tells no pedal of it: opening a project must not overwrite one.
    fn restore(&mut self, sound: &Sound, bank: &Bank) {
        let pedal = &mut self.pedal;
        pedal.presets_mut().copy_from_slice(&bank[..]);
        pedal.set_setup(sound.setup);
        _ = pedal.load(&sound.patch, &mut ());
        pedal.set(Control::Volume, sound.volume, &mut ());
        let bypass = sound.effects_off.into();
        _ = pedal.command(&Message::SetGlobalBypass { bypass }, &mut ());
        pedal.set_preset_number(sound.preset);
        (self.bypassed, self.raw_vmidi) = (sound.bypassed, sound.raw_vmidi);
        self.outbox.presets_have_changed = true;
        self.outbox.said.clear();
        self.outbox.link.search();
        // A host reads every value after it loads a state.
        for param in Param::all() {
            let value = self.value(param);
            self.outbox.reports.assume(param, value);
        }
    }

    fn position(&self, param: Param) -> Position {
        match param {
            Param::Bypass => param.position(u8::from(self.bypassed).into()),
            Param::RawVmidi => param.position(u8::from(self.raw_vmidi).into()),
            Param::Pedal(Control::Preset) => {
                Position::from_wire(self.pedal.preset().unwrap_or(Param::NO_PRESET))
            }
            Param::Pedal(control) => self.pedal.get(control),
        }
    }

    fn value(&self, param: Param) -> f64 {
        param.value(self.position(param))
    }

    /// Takes a value from the host. One that the host only repeats changes nothing, not even a gain
    /// that lies between two positions. Nor does one for a knob that the user is holding.
    pub fn set(&mut self, param: Param, value: f64) {
        let position = param.position(value);
        if value.is_nan() || self.outbox.reports.is_held(param) || position == self.position(param)
        {
            return;
        }
        match param {
            Param::Bypass => self.bypassed = position == Position::MAX,
            Param::RawVmidi => self.raw_vmidi = position == Position::MAX,
            Param::Pedal(control) => self.pedal.set(control, position, &mut self.outbox),
        }
        self.shown_revision = None;
        let value = self.value(param);
        self.outbox.reports.assume(param, value);
    }

    pub fn receive(&mut self, message: vmidi::Message<'_>, source: Source) {
        let (pedal, outbox) = (&mut self.pedal, &mut self.outbox);
        if let Some(feed) = &mut outbox.feed {
            feed.traffic(false, &message.bytes());
        }
        match message {
            vmidi::Message::SysEx(sysex)
                if outbox.link.stage() != Stage::Off && is_from_pedal(sysex) =>
            {
                // A host may pass on a copy of what comes to the link's own port.
                let linked = match outbox.link.is_on_host() {
                    true => Source::Host,
                    false => Source::Port,
                };
                if source != linked {
                    return;
                }
                let verdict = outbox.link.hear(sysex, pedal);
                pedal.set_peer_is_stomprack(outbox.link.is_stomprack());
                verdict.fault.into_iter().for_each(|it| outbox.fault(it));
                if !verdict.is_followed {
                    return;
                }
            }
            // Another maker's device can only be behind the MIDI output.
            vmidi::Message::SysEx(sysex @ [_, ..0x7D, ..]) if source == Source::Cable => {
                return outbox.said.push((outbox.now, To::Midi), sysex);
            }
            _ => {}
        }
        pedal.receive(message, outbox);
    }

    /// Takes what has come to the link's port.
    pub fn listen(&mut self) {
        let Some(mut bridge) = self.bridge.take() else {
            return;
        };
        let (status, link) = (bridge.status(), &mut self.outbox.link);
        let is_new = mem::replace(&mut self.connections, status.connections()) != self.connections;
        if is_new || !status.is_connected() && link.stage() != Stage::Searching {
            link.search();
        }
        while let Some(message) = bridge.receive() {
            self.receive(message, Source::Port);
        }
        self.bridge = Some(bridge);
    }

    /// Sends what the link has for the next `time`.
    pub fn talk(&mut self, time: Duration) {
        if self.outbox.link.take_need_for_patch() {
            self.pedal.announce(&mut self.outbox);
            let (link, bypass) = (&mut self.outbox.link, self.pedal.is_bypassed().into());
            link.tell(&Message::SetGlobalBypass { bypass });
            if let Some(bpm) = self.pedal.tempo().map(Q16::from_f32) {
                link.tell(&Message::SetTempo { bpm });
            }
        }
        let Outbox {
            link, said, now, ..
        } = &mut self.outbox;
        link.run(time, |delay, sysex| match &mut self.bridge {
            Some(bridge) => _ = bridge.send(vmidi::Message::SysEx(sysex)),
            None => {
                let frames = delay.as_secs_f64() * f64::from(RATE);
                said.push((*now + frames.round() as u64, To::Midi), sysex);
            }
        });
    }

    /// The pedal's latency when it last played, in frames at 48 kHz.
    pub fn latency(&self) -> u32 {
        self.latency
    }

    /// The pedal knows its latency only after it has played a frame.
    pub fn measure_latency(&mut self) {
        self.latency = self.pedal.latency();
    }

    /// Shows the other threads what has changed.
    pub fn publish(&mut self) {
        if mem::take(&mut self.outbox.presets_have_changed) {
            let bank = self.wires.bank.input_buffer_mut();
            bank.copy_from_slice(self.pedal.presets());
            self.wires.bank.publish();
            self.lists += 1;
        }
        let status = Status {
            latency: self.latency,
            stage: self.outbox.link.stage(),
            handled: self.handled,
            edits: self.outbox.edits,
            lists: self.lists,
        };
        let revision = Some(self.pedal.revision());
        if mem::replace(&mut self.shown_revision, revision) == revision
            && status == self.shown.status
        {
            return;
        }
        let cause = |it: &Snapshot| {
            let status = it.status;
            let counts = (status.latency, status.edits, status.lists);
            (effects_of(&it.sound.patch), counts)
        };
        let old = cause(&self.shown);
        self.shown = self.snapshot(status);
        self.needs_main_thread |= cause(&self.shown) != old;
        self.outbox.reports.note_change();
        self.wires.snapshot.write(self.shown);
    }

    fn snapshot(&self, status: Status) -> Snapshot {
        let pedal = &self.pedal;
        Snapshot {
            sound: Sound {
                patch: *pedal.patch(),
                setup: *pedal.setup(),
                volume: pedal.get(Control::Volume),
                preset: pedal.preset(),
                effects_off: pedal.is_bypassed(),
                bypassed: self.bypassed,
                raw_vmidi: self.raw_vmidi,
            },
            values: std::array::from_fn(|index| Param::at(index).map_or(0.0, |it| self.value(it))),
            tempo: pedal.tempo(),
            learning: pedal.learning(),
            status,
        }
    }

    /// Gives the changes of parameters that were published and that the host did not make.
    pub fn report(&mut self, each: impl FnMut(Report)) {
        self.outbox.reports.give(&self.shown.values, each);
    }

    /// Whether something has changed that only the main thread may tell the host, once.
    pub fn take_need_for_main_thread(&mut self) -> bool {
        mem::take(&mut self.needs_main_thread)
    }
}
