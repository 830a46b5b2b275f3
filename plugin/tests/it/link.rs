//! The link to a pedal on the floor. These tests use the processor itself, as the editor does.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;

use stomprack_emulator::Emulator;
use stomprack_files::library::Library;
use stomprack_files::performance::offline_pedal;
use stomprack_link::testing::{pty, wait_until};
use stomprack_link::{Address, Port};
use stomprack_pedal::{Message, Patch, Pedal};
use stomprack_plugin::{Input, Instance, Output, Param, Ports, Processor, Route, Stage};
use stomprack_sysex::pedal::{Code, Sender, decode, header};

use crate::allocations;
use crate::support::*;

const OURS: &str = "name = 'Ours'\n[[slot]]\neffect = 'overdrive'\ndrive = 12.3";
const THEIRS: &str = "name = 'Theirs'\n[[slot]]\neffect = 'tremolo'\n[[slot]]\neffect = 'delay'";

struct Plugin {
    instance: Arc<Instance>,
    processor: Processor,
}

impl Plugin {
    fn new(state: &[u8]) -> Self {
        let instance = Instance::new();
        instance.load(state).unwrap();
        let processor = Processor::new(&instance, 48_000.0).unwrap();
        Self {
            instance,
            processor,
        }
    }

    fn linked(route: Route) -> Self {
        let plugin = Self::new(&state(OURS).to_bytes());
        plugin.instance.connect(Some(route));
        plugin
    }

    fn turn(&mut self, param: Param, value: f64) {
        self.processor.schedule(0, Input::Param(param, value));
    }

    /// Gives what went to the host's MIDI output.
    fn play(&mut self, frames: usize) -> Vec<(usize, Vec<u8>)> {
        let (samples, mut ports) = (vec![Cell::new(0.0); frames], Ports::new(frames));
        ports.plug_output(0, 0, &samples);
        assert_eq!(allocations::count(|| self.processor.process(&ports)).1, 0);
        let sysex = |output| match output {
            Output::SysEx(frame, bytes) => Some((frame, <[u8]>::to_vec(bytes))),
            _ => None,
        };
        self.processor.outputs().filter_map(sysex).collect()
    }
}

/// A pedal on the host's MIDI. Both run on the same frames, so nothing here depends on the clock.
struct Floor {
    plugin: Plugin,
    pedal: Pedal,
    /// It knows no Device Inquiry and none of Stomprack's messages.
    is_stock: bool,
    is_plugged: bool,
    frame: usize,
    /// What the plugin has sent, and when.
    sent: Vec<(usize, Vec<u8>)>,
}

impl Floor {
    fn new(is_stock: bool) -> Self {
        let mut floor = Self {
            plugin: Plugin::linked(Route::Host),
            pedal: offline_pedal(state(THEIRS).patch(), &Library::new()),
            is_stock,
            is_plugged: true,
            frame: 0,
            sent: Vec::new(),
        };
        floor.run(0.3);
        assert_eq!(floor.plugin.instance.link_stage(), Stage::Choosing);
        floor
    }

    fn on_pedal(&mut self, work: impl FnOnce(&mut Pedal, &mut dyn stomprack_pedal::Outlet)) {
        work(&mut self.pedal, &mut |_, sysex: &[u8]| {
            if self.is_plugged && (!self.is_stock || is_stock(sysex)) {
                let message = Input::Midi(vmidi::Message::SysEx(sysex));
                self.plugin.processor.schedule(0, message);
            }
        });
    }

    fn run(&mut self, seconds: f64) {
        for _ in 0..(seconds * 100.0).round() as usize {
            for (frame, sysex) in self.plugin.play(480) {
                if self.is_plugged && (!self.is_stock || is_stock(&sysex)) {
                    self.on_pedal(|pedal, out| pedal.receive(vmidi::Message::SysEx(&sysex), out));
                }
                self.sent.push((self.frame + frame, sysex));
            }
            self.on_pedal(|pedal, out| pedal.process(&mut [0.0; 480], &mut [0.0; 480], out));
            self.frame += 480;
        }
    }

    fn push(mut self) -> Self {
        self.plugin.instance.push();
        self.run(0.5);
        self.sent.clear();
        self
    }
}

fn is_stock(sysex: &[u8]) -> bool {
    header(sysex).is_ok_and(|(_, code)| !code.is_extension())
}

#[test]
fn nothing_is_overwritten_until_the_user_pulls_or_pushes() {
    for pulls in [true, false] {
        let mut floor = Floor::new(false);
        floor.plugin.turn(knob(0, 0), 1.0);
        floor.on_pedal(|pedal, out| {
            _ = pedal.command(
                &Message::SetParam {
                    slot: 0,
                    id: 1,
                    value: 9,
                },
                out,
            )
        });
        let theirs = *floor.pedal.patch();
        floor.run(0.5);
        let ours = floor.plugin.instance.patch();
        assert_eq!(floor.pedal.patch(), &theirs);
        assert_eq!(
            ours.slots[0].knobs()[1],
            state(OURS).patch().slots[0].knobs()[1]
        );
        if pulls {
            floor.plugin.instance.pull()
        } else {
            floor.plugin.instance.push()
        }
        floor.run(0.5);
        let kept = if pulls { theirs } else { ours };
        assert_eq!(
            [floor.plugin.instance.patch(), *floor.pedal.patch()],
            [kept; 2]
        );
        assert_eq!(floor.plugin.instance.link_stage(), Stage::Following);
    }
}

#[test]
fn each_follows_the_other_with_no_echo() {
    let mut floor = Floor::new(false).push();
    floor.plugin.turn(knob(0, 0), 0.4321);
    floor.on_pedal(|pedal, out| {
        _ = pedal.command(
            &Message::SetParam {
                slot: 0,
                id: 1,
                value: 127,
            },
            out,
        )
    });
    floor.run(1.0);
    assert_eq!(floor.pedal.patch().slots[0].knobs()[0].fine(), 7_079);
    assert_eq!(floor.plugin.instance.value(knob(0, 1)), 1.0);
    assert_eq!(floor.sent.len(), 1);
}

#[test]
fn a_stock_pedal_gets_one_plain_command_in_20_ms_and_ends_where_the_knobs_do() {
    let mut floor = Floor::new(true).push();
    for step in 0..=50 {
        floor.plugin.turn(knob(0, 0), f64::from(step) / 50.0);
        floor.plugin.turn(knob(0, 1), 1.0 - f64::from(step) / 50.0);
        floor.run(0.01);
    }
    floor.run(0.1);
    assert_eq!(
        floor.pedal.patch().to_dump(),
        floor.plugin.instance.patch().to_dump()
    );
    assert!(floor.sent.len() > 20 && floor.sent.iter().all(|(_, sysex)| is_stock(sysex)));
    assert!(
        floor
            .sent
            .windows(2)
            .all(|pair| pair[1].0 - pair[0].0 >= 959)
    );
}

#[test]
fn a_pedal_that_comes_back_is_followed_again_only_if_the_patches_still_agree() {
    for (is_edited, expected) in [(false, Stage::Following), (true, Stage::Choosing)] {
        let mut floor = Floor::new(false).push();
        floor.is_plugged = false;
        floor.run(3.2);
        assert_eq!(floor.plugin.instance.link_stage(), Stage::Searching);
        if is_edited {
            floor.plugin.turn(knob(0, 0), 1.0);
        }
        floor.is_plugged = true;
        floor.run(1.3);
        assert_eq!(floor.plugin.instance.link_stage(), expected);
        assert_eq!(floor.pedal.patch(), state(OURS).patch());
    }
}

#[test]
fn a_reopened_project_finds_its_pedal_and_asks_before_it_overwrites() {
    let mut floor = Floor::new(false);
    floor.plugin = Plugin::new(&floor.plugin.instance.save().to_bytes());
    floor.run(0.5);
    assert_eq!(floor.plugin.instance.link_stage(), Stage::Choosing);
    assert_eq!(floor.pedal.patch(), state(THEIRS).patch());
}

/// Its blocks are so short that the link's time runs far slower than the board's.
fn play_until(plugin: &mut Plugin, what: &str, is_so: impl Fn(&Instance) -> bool) {
    wait_until(what, || {
        plugin.play(16);
        is_so(&plugin.instance)
    });
}

fn reach(plugin: &mut Plugin, stage: Stage) {
    play_until(plugin, &format!("{stage:?}"), |it| it.link_stage() == stage);
}

#[test]
fn the_emulated_board_and_the_plugin_follow_each_other_across_a_power_cut() {
    let mut board = Emulator::start().unwrap();
    let mut plugin = Plugin::linked(Route::Port(board.port()));
    reach(&mut plugin, Stage::Choosing);
    plugin.instance.push();
    reach(&mut plugin, Stage::Following);
    plugin.turn(knob(0, 0), 0.4321);
    plugin.play(16);
    let turned = plugin.instance.patch();
    // The board's answer comes after the moves, and would undo any that it had missed.
    plugin.instance.pull();
    reach(&mut plugin, Stage::Pulling);
    reach(&mut plugin, Stage::Following);
    assert_eq!(plugin.instance.patch(), turned);

    board.switch_off();
    reach(&mut plugin, Stage::Searching);
    plugin.turn(knob(0, 1), 1.0);
    board.restart().unwrap();
    reach(&mut plugin, Stage::Choosing);
    plugin.instance.pull();
    reach(&mut plugin, Stage::Following);
    assert_eq!(plugin.instance.patch().name, turned.name);
    assert_ne!(plugin.instance.value(knob(0, 1)), 1.0);
}

/// The board takes one client, so the test sits between the two, and turns the board's knobs too.
#[test]
fn a_knob_on_the_emulated_board_shows_in_the_plugin_and_the_traffic_then_stops() {
    let board = Emulator::start().unwrap();
    let mut to_board = Port::open(&Address::both(&board.port())).unwrap();
    let (mut to_plugin, name) = pty();
    let mut plugin = Plugin::linked(Route::Port(name));
    let mut relay = |plugin: &mut Plugin, to_board: &mut Port| {
        let mut codes = Vec::new();
        plugin.play(16);
        for is_upward in [true, false] {
            let (from, to) = if is_upward {
                (&mut *to_board, &mut to_plugin)
            } else {
                (&mut to_plugin, &mut *to_board)
            };
            while let Some(message) = from.receive(Duration::ZERO).unwrap() {
                codes.extend(header(&message.bytes()).ok());
                to.send(message).unwrap();
            }
        }
        codes
    };
    for stage in [Stage::Choosing, Stage::Following] {
        wait_until("the link has moved on", || {
            relay(&mut plugin, &mut to_board);
            plugin.instance.link_stage() == stage
        });
        if stage == Stage::Choosing {
            plugin.instance.push();
        }
    }
    let is_stored = (Sender::DEVICE, Code::ACK);
    wait_until("the board has the patch", || {
        relay(&mut plugin, &mut to_board).contains(&is_stored)
    });

    // Controller 71 turns the second knob of the first slot.
    to_board.send_bytes(&[0xB0, 71, 127]).unwrap();
    plugin.turn(knob(0, 0), 1.0);
    let mut traffic = Vec::new();
    let status = (Sender::DEVICE, Code::STATUS_UPDATE);
    wait_until("a second has passed on the board", || {
        traffic.extend(relay(&mut plugin, &mut to_board));
        plugin.instance.value(knob(0, 1)) == 1.0 && traffic.ends_with(&[status; 7])
    });
    let moves = traffic.iter().filter(|(_, code)| *code == Code::SET_PARAM);
    assert_eq!(moves.count(), 2, "{traffic:?}");

    to_board
        .send_bytes(&sysex(Sender::EDITOR, &Message::RequestFullPatch))
        .unwrap();
    let theirs = to_board.wait_for(stomprack_link::testing::PATIENCE, |it| {
        match decode(&it.bytes()) {
            Ok((_, Message::FullPatch { bundle })) => Some(Patch::from_bundle(bundle)),
            _ => None,
        }
    });
    assert_eq!(theirs.unwrap(), Some(plugin.instance.patch()));
}
