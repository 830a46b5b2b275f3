//! A window, and the things that a user does to it.

use std::path::Path;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use stomprack_host::Settings;
use stomprack_rack::{Document, Rack};
use stomprack_ui::shell::App;
use stomprack_window::{RackWindow, SIZE};

pub struct Rig {
    pub window: Harness<'static, RackWindow>,
}

impl Rig {
    /// Opens the rack file's `text`, with `folder` as the user's data folder.
    pub fn new(text: &str, folder: &Path) -> Self {
        let document = Document::new(Rack::parse(&folder.join("rack.toml"), text).unwrap());
        let devices = Settings {
            output: Some("no such device".into()),
            input: Some("none".into()),
            ..Settings::default()
        };
        let window = Harness::builder()
            .with_size(SIZE.map(|side| side as f32))
            .with_step_dt(0.05)
            .with_context_setup(stomprack_ui::theme::install)
            .build_ui_state(
                |ui, window: &mut RackWindow| window.show(ui),
                RackWindow::new(document, Some(devices), folder.into()),
            );
        Self { window }
    }

    pub fn rack(&self) -> &Rack {
        self.window.state().document().rack()
    }

    pub fn cables(&self) -> Vec<String> {
        let cables = self.rack().cables().iter();
        cables.map(|it| format!("{} {}", it.from, it.to)).collect()
    }

    pub fn knob(&self, module: &str, key: &str) -> f32 {
        let spec = self.rack().module(module).unwrap();
        spec.knob(spec.layout().knobs.iter().find(|it| it.key == key).unwrap())
    }

    /// With no device, each poll plays one step.
    pub fn wait(&mut self, polls: usize) {
        (0..polls).for_each(|_| _ = self.window.state_mut().poll());
    }

    pub fn settle(&mut self) {
        self.window.step();
        self.wait(2);
        self.window.run_steps(3);
    }

    pub fn shows(&self, text: &str) -> bool {
        self.window
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }

    /// The middle of the uppermost thing with this name.
    pub fn place(&self, name: &str) -> Pos2 {
        self.window
            .get_all_by_label(name)
            .last()
            .unwrap()
            .rect()
            .center()
    }

    /// A module's title.
    pub fn title(&self, module: &str) -> Pos2 {
        self.window
            .get_by_label(&format!("Module {module}"))
            .rect()
            .center_top()
            + vec2(0.0, 15.0)
    }

    pub fn press_at(&mut self, pos: Pos2, button: PointerButton) {
        self.window.hover_at(pos);
        for pressed in [true, false] {
            let modifiers = Modifiers::NONE;
            self.window.event(Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers,
            });
        }
        self.settle();
    }

    pub fn click(&mut self, name: &str) {
        self.press_at(self.place(name), PointerButton::Primary);
    }

    pub fn menu(&mut self, at: Pos2, item: &str) {
        self.press_at(at, PointerButton::Secondary);
        self.click(item);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.window.hover_at(from);
        self.window.drag_at(from);
        for way in [0.5, 1.0] {
            self.window.hover_at(from.lerp(to, way));
        }
        self.window.drop_at(to);
        self.settle();
    }

    pub fn patch(&mut self, from: &str, to: &str) {
        self.drag(self.place(from), self.place(to));
    }

    pub fn key(&mut self, modifiers: Modifiers, key: Key) {
        self.window.key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Types `text` over what a field holds, and presses Enter.
    pub fn enter(&mut self, text: &str) {
        self.window.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.window.event(Event::Text(text.into()));
        self.key(Modifiers::NONE, Key::Enter);
    }
}
