//! What a module's displays say, as text in Rack's monospaced font.

use std::sync::atomic::Ordering::Relaxed;

use serde::Serialize;
use stomprack_dsp::graph::{SLOTS, SlotIndex};
use stomprack_files::text::printable;
use stomprack_rack::modules::{HardwareView, MonitorView, PedalView};

use super::Controller;
use super::menu::title;
use crate::Result;
use crate::model::Model;
use crate::panel::{Band, COLUMN, Panel};

/// The width of a letter of Share Tech Mono, for each pixel of nanovg's font size.
const ADVANCE: f32 = 0.48;
const MARGIN: f32 = 7.0;
const SMALL: f32 = 10.0;
const LARGE: f32 = 14.0;
const NOTES: [&str; 12] = [
    "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B",
];

/// A colour: red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Ink(pub [u8; 3]);

/// The yellow of Rack's own displays.
const BRIGHT: Ink = Ink([0xFF, 0xD7, 0x14]);
const WHITE: Ink = Ink([0xF0, 0xF0, 0xF0]);
const DIM: Ink = Ink([0x8A, 0x8A, 0x8A]);
const ALERT: Ink = Ink([0xFF, 0x6A, 0x55]);

/// One line, from the left end of its baseline.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[allow(missing_docs)]
pub struct Text {
    pub x: f32,
    pub y: f32,
    pub size: f32,
    pub ink: Ink,
    pub text: String,
}

/// Where the params of a module with this `saved` state stand, and what it shows.
pub fn preview(model: &'static Model, saved: Option<&str>) -> Result<(Vec<f32>, Vec<Text>)> {
    let mut params = model.defaults();
    let (mut controller, mut processor) =
        Controller::open(model, saved, &params, stomprack_rack::RATE)?;
    processor.sync_params(&mut params);
    Ok((params, controller.face()))
}

fn letters_in(width: f32, size: f32) -> usize {
    ((width / (size * ADVANCE)) as usize).max(1)
}

fn cut(text: &str, letters: usize) -> String {
    printable(text).chars().take(letters).collect()
}

/// Lines of at most `letters`, broken at spaces where there are any.
fn wrap(text: &str, letters: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < letters => {
                *line += &format!(" {word}")
            }
            _ => lines.extend(
                word.chars()
                    .collect::<Vec<_>>()
                    .chunks(letters)
                    .map(String::from_iter),
            ),
        }
    }
    lines
}

/// Writes down a display, and stops at its foot.
struct Screen {
    texts: Vec<Text>,
    width: f32,
    /// The last baseline.
    y: f32,
    foot: f32,
}

impl Screen {
    fn new(band: Band, width: f32) -> Self {
        Self {
            texts: Vec::new(),
            width: width - 2.0 * MARGIN,
            y: band.top + 3.0,
            foot: band.top + band.height - 5.0,
        }
    }

    fn lines_left(&self) -> usize {
        ((self.foot - self.y) / (SMALL + 1.0)) as usize
    }

    /// Cells of equal width, side by side.
    fn row<S: AsRef<str>>(&mut self, size: f32, cells: &[(Ink, S)]) {
        self.y += size + 1.0;
        let width = self.width / cells.len() as f32;
        for (column, (ink, text)) in cells.iter().enumerate().filter(|_| self.y <= self.foot) {
            let text = cut(text.as_ref(), letters_in(width, size));
            self.texts.push(Text {
                x: MARGIN + column as f32 * width,
                y: self.y,
                size,
                ink: *ink,
                text,
            });
        }
    }

    fn paragraph(&mut self, ink: Ink, text: &str) {
        for line in wrap(text, letters_in(self.width, SMALL)) {
            self.row(SMALL, &[(ink, line)]);
        }
    }
}

impl Controller {
    pub fn face(&mut self) -> Vec<Text> {
        self.poll();
        let panel = Panel::of(self.model);
        let mut texts = self.strips(&panel);
        let Some(band) = panel.screen else {
            return texts;
        };
        let screen = &mut Screen::new(band, panel.width);
        if let Some(message) = self.panic() {
            screen.paragraph(ALERT, &format!("Restart it from its menu. {message}"));
        }
        if let Some(trouble) = self
            .refusal()
            .or(self.notice.as_ref().map(|notice| &*notice.text))
        {
            screen.paragraph(ALERT, trouble);
        }
        self.show_ports(screen);
        match self.model.kind.key {
            "pedal" => self
                .view()
                .into_iter()
                .for_each(|view| self.show_pedal(view, screen)),
            "effect" => self.show_effect(screen),
            "monitor" => self
                .view()
                .into_iter()
                .for_each(|view| show_monitor(view, screen)),
            "hardware_pedal" => self
                .view()
                .into_iter()
                .for_each(|view| self.show_hardware(view, screen)),
            "stegosaurus" => self.show_stegosaurus(screen),
            "ms2000" => {
                for (number, setting) in (1..).zip(self.model.kind.settings) {
                    screen.paragraph(
                        BRIGHT,
                        &format!("{number} {}", self.spec.setting(setting.key)),
                    );
                }
            }
            _ => {}
        }
        if let dropped @ 1.. = self.shared.dropped.load(Relaxed) {
            screen.paragraph(ALERT, &format!("{dropped} dropped"));
        }
        texts.append(&mut screen.texts);
        texts
    }

    /// The name and the value of each soft knob, above it.
    fn strips(&self, panel: &Panel) -> Vec<Text> {
        const SIZE: f32 = 9.2;
        let mut texts = Vec::new();
        for (index, at) in self
            .params()
            .into_iter()
            .enumerate()
            .filter(|(index, _)| self.model.params[*index].is_soft)
        {
            let (tooltip, centre) = (self.tooltip(index, at), panel.params[index]);
            let strip = panel.strips.iter().rfind(|strip| strip.top < centre.y);
            let Some(strip) = strip.filter(|_| tooltip.is_used) else {
                continue;
            };
            for (text, ink, drop) in [(tooltip.name, WHITE, 10.5), (tooltip.text, BRIGHT, 18.8)] {
                let text = cut(&text, letters_in(COLUMN, SIZE));
                let x = centre.x - text.chars().count() as f32 * SIZE * ADVANCE / 2.0;
                texts.push(Text {
                    x,
                    y: strip.top + drop,
                    size: SIZE,
                    ink,
                    text,
                });
            }
        }
        texts
    }

    fn show_ports(&self, screen: &mut Screen) {
        let sides = [
            (self.model.reads_port, "From"),
            (self.model.writes_port, "To"),
        ];
        for (name, (_, side)) in self.ports.iter().zip(sides).filter(|(_, side)| side.0) {
            match name.as_str() {
                "" => screen.paragraph(DIM, &format!("{side}: no device")),
                name => screen.paragraph(BRIGHT, &format!("{side}: {name}")),
            }
        }
    }

    fn show_pedal(&self, view: &PedalView, screen: &mut Screen) {
        const ROWS: usize = 4;
        let state = view.current();
        screen.row(LARGE, &[(BRIGHT, title(&state.patch))]);
        screen.y += 2.0;
        let cell = |slot: SlotIndex| {
            let is_on = state.patch.slots[slot.get()].enabled.is_on() && !state.bypassed;
            let (mark, effect) = (
                if slot == self.slot() { '>' } else { ' ' },
                self.effect(slot),
            );
            let ink = if is_on && effect.is_some() {
                WHITE
            } else {
                DIM
            };
            (
                ink,
                format!(
                    "{mark}{:2} {}",
                    slot.get() + 1,
                    effect.map_or("-", |effect| effect.name)
                ),
            )
        };
        for row in 0..ROWS {
            let cells: Vec<_> = (row..SLOTS)
                .step_by(ROWS)
                .filter_map(SlotIndex::new)
                .map(cell)
                .collect();
            screen.row(SMALL + 1.0, &cells);
        }
        screen.y += 2.0;
        let mut facts: Vec<_> = state
            .bypassed
            .then(|| "BYPASSED".to_owned())
            .into_iter()
            .collect();
        facts.push(format!("Snapshot {}", state.patch.snapshot() + 1));
        facts.extend(state.tempo.map(|tempo| format!("{tempo:.0} BPM")));
        facts.extend(self.asset().map(|entry| entry.name.to_string()));
        facts.extend(self.readings());
        screen.row(SMALL, &[(BRIGHT, facts.join("   "))]);
    }

    /// The read-only values of the chosen slot, such as a tuner's.
    fn readings(&self) -> impl Iterator<Item = String> {
        let readouts = self
            .effect(self.slot())
            .map_or(&[][..], |effect| effect.readouts);
        let values = self.readouts[self.slot().get()].into_iter().flatten();
        readouts
            .iter()
            .zip(values)
            .map(|(readout, value)| match readout.name {
                "Note" if value < 0.0 => "Note -".into(),
                "Note" => format!("Note {}", NOTES[value as usize % NOTES.len()]),
                name => format!("{name} {value:.1} {}", readout.unit.symbol()),
            })
    }

    fn show_effect(&self, screen: &mut Screen) {
        if let Some(effect) = self.effect(self.slot()) {
            screen.row(LARGE, &[(BRIGHT, effect.name)]);
            screen.paragraph(
                DIM,
                self.asset()
                    .as_ref()
                    .map_or(effect.about, |entry| &entry.name),
            );
        }
    }

    /// What each CV input moves, once the pedal has said what it holds.
    fn show_hardware(&self, view: &HardwareView, screen: &mut Screen) {
        let params = self.params();
        let at = |key: String| {
            let index = self
                .model
                .kind
                .knobs
                .iter()
                .position(|knob| knob.key == key)?;
            (params[index] as u8).checked_sub(1)
        };
        for input in 1..=4 {
            let name = at(format!("slot_{input}"))
                .zip(at(format!("knob_{input}")))
                .and_then(|(slot, id)| {
                    let (effect, knobs) = view.slot(slot)?;
                    Some(format!(
                        "{effect}: {}",
                        knobs.iter().find(|knob| knob.id == id)?.name
                    ))
                });
            if let Some(name) = name {
                screen.row(SMALL, &[(WHITE, format!("{input} {name}"))]);
            }
        }
    }

    fn show_stegosaurus(&mut self, screen: &mut Screen) {
        self.capture_state();
        if self.caption.is_none() {
            let setup = self.setup().unwrap_or_default();
            let current = setup.current.unwrap_or(0);
            let name = setup
                .presets
                .get(&current)
                .map_or("", |preset| &preset.name);
            self.caption = Some((current, name.into()));
        }
        if let Some((number, name)) = &self.caption {
            screen.row(2.0 * LARGE, &[(BRIGHT, format!("Preset {}", number + 1))]);
            screen.y += 4.0;
            screen.paragraph(WHITE, name);
        }
    }
}

/// The latest messages, with the newest at the foot. A long one keeps its first lines.
fn show_monitor(view: &MonitorView, screen: &mut Screen) {
    let (letters, room) = (
        letters_in(screen.width, SMALL),
        screen.lines_left().saturating_sub(1),
    );
    let messages = view.lines().iter().rev().flat_map(|message| {
        let lines = wrap(message, letters).into_iter().take(3).enumerate().rev();
        lines.map(|(index, line)| (if index == 0 { BRIGHT } else { DIM }, line))
    });
    let lines: Vec<_> = messages.take(room).collect();
    if lines.is_empty() {
        screen.paragraph(DIM, "No messages yet");
    }
    for line in lines.into_iter().rev() {
        screen.row(SMALL, &[line]);
    }
}
