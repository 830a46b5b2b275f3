//! The running plugin, as the editor sees it.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ringbuf::traits::Consumer;
use stomprack_pedal::Control;
use stomprack_ui::{Backend, Command, Direction, Link, LinkCommand, LinkStage, News, State};

use super::Host;
use crate::feed::{self, Watch};
use crate::rig::Request;
use crate::snapshot::Status;
use crate::{Instance, Param, Report, Route, Stage};

/// A longer gap between polls is a stalled window, and must not make the link give up its pedal.
const LONGEST_TICK: Duration = Duration::from_millis(100);

pub struct Remote {
    instance: Arc<Instance>,
    host: Arc<dyn Host>,
    watch: Watch,
    held: HashSet<Control>,
    polled_at: Instant,
    seen: ([f64; Param::COUNT], Status),
}

impl Remote {
    pub fn new(instance: Arc<Instance>, host: Arc<dyn Host>) -> Self {
        let (feed, watch) = feed::channel();
        instance.send(Request::Watch(Some(feed)));
        Self {
            seen: instance.view(|now| (now.values, now.status)),
            instance,
            host,
            watch,
            held: HashSet::new(),
            polled_at: Instant::now(),
        }
    }

    fn send_to_link(&self, command: LinkCommand) {
        match command {
            LinkCommand::Connect(port) => {
                self.instance
                    .connect(Some(port.map_or(Route::Host, Route::Port)));
            }
            LinkCommand::Disconnect => self.instance.connect(None),
            LinkCommand::Pull => self.instance.pull(),
            LinkCommand::Push => self.instance.push(),
        }
    }
}

/// What the host should hear of `command` as it happens.
fn edit_in(command: &Command) -> Option<Report> {
    let (Command::Begin(control) | Command::Set(control, _) | Command::End(control)) = command
    else {
        return None;
    };
    let param = Param::from_id(Param::Pedal(*control).id())?;
    Some(match command {
        Command::Set(_, position) => Report::Played(param, param.value(*position)),
        Command::Begin(_) => Report::Begin(param),
        _ => Report::End(param),
    })
}

impl Backend for Remote {
    fn state(&mut self) -> State {
        self.instance.view(|now| State {
            patch: now.sound.patch,
            setup: now.sound.setup,
            bypassed: now.sound.effects_off,
            volume: now.sound.volume,
            tempo: now.tempo,
            learning: now.learning,
        })
    }

    fn send(&mut self, command: Command) {
        let edit = edit_in(&command);
        self.instance.send(match command {
            Command::Begin(control) => {
                self.held.insert(control);
                Request::Hold(control, true)
            }
            Command::End(control) => {
                self.held.remove(&control);
                Request::Hold(control, false)
            }
            Command::Set(control, position) => Request::Set(control, position),
            Command::Message(message) => Request::Command(*message),
            Command::Load(patch) => Request::Load(*patch),
            Command::LibraryChanged => Request::Catalogue(self.instance.library().catalogue()),
            Command::Link(command) => return self.send_to_link(command),
        });
        self.instance.tick(Duration::ZERO);
        self.host.note_change(edit);
    }

    fn poll(&mut self, news: &mut News) {
        let since = std::mem::replace(&mut self.polled_at, Instant::now()).elapsed();
        self.instance.tick(since.min(LONGEST_TICK));
        for (peaks, readouts) in self.watch.meters.pop_iter() {
            news.peaks.input = news.peaks.input.max(peaks.input);
            news.peaks.output = news.peaks.output.max(peaks.output);
            news.readouts = Some(readouts);
        }
        news.samples.extend(self.watch.samples.pop_iter());
        while let Some((went_out, bytes)) = self.watch.next_message() {
            let direction = if went_out {
                Direction::Out
            } else {
                Direction::In
            };
            news.traffic.push((direction, bytes));
        }
        let faults = self.watch.faults.pop_iter().map(|fault| fault.to_string());
        news.errors
            .extend(faults.chain(self.instance.take_refusal()));

        // With no audio running, nothing else would tell the host.
        let now = self.instance.view(|now| (now.values, now.status));
        let (values, status) = std::mem::replace(&mut self.seen, now);
        if values != now.0 {
            self.host.note_change(None);
        }
        if status != now.1 {
            self.host.wake();
        }
    }

    fn link(&mut self) -> Option<Link> {
        let (route, error) = self.instance.link_route();
        let stage = match (&route, self.instance.link_stage()) {
            (None, _) => LinkStage::Off,
            (_, Stage::Off | Stage::Searching) => LinkStage::Searching,
            (_, Stage::Choosing) => LinkStage::Choosing,
            (_, Stage::Pulling | Stage::Following) => LinkStage::Following,
        };
        let detail = match (&route, stage) {
            (Some(Route::Host), LinkStage::Searching) => {
                "Route MIDI both ways between the pedal and the plugin, with audio running. If the \
                 host strips SysEx, choose a port."
                    .into()
            }
            _ => error.map(|error| error.to_string()).unwrap_or_default(),
        };
        let port = match route {
            Some(Route::Port(name)) => Some(name),
            _ => None,
        };
        Some(Link {
            port,
            stage,
            detail,
        })
    }

    fn link_ports(&mut self) -> Vec<String> {
        let devices = stomprack_link::list().into_iter();
        let two_way = devices.filter(|device| device.input.is_some() && device.output.is_some());
        let names = two_way.map(|device| device.to_string());
        let lines = stomprack_link::serial_lines().into_iter();
        names
            .chain(lines.map(|line| format!("serial:{}", line.display())))
            .collect()
    }
}

impl Drop for Remote {
    /// The window may close in the middle of a drag.
    fn drop(&mut self) {
        for control in std::mem::take(&mut self.held) {
            self.send(Command::End(control));
        }
        self.instance.send(Request::Watch(None));
    }
}
