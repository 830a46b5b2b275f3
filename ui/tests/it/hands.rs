//! What a user does with a mouse and keys. The tests of the rack's window use this file too.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

pub trait Hands {
    type App: 'static;

    fn window(&self) -> &Harness<'static, Self::App>;

    fn window_mut(&mut self) -> &mut Harness<'static, Self::App>;

    /// Lets the window and the sound behind it catch up.
    fn settle(&mut self);

    fn shows(&self, text: &str) -> bool {
        let mut all = self.window().query_all_by_label_contains(text);
        all.next().is_some()
    }

    /// The middle of the uppermost thing with this name.
    fn place(&self, name: &str) -> Pos2 {
        let uppermost = self.window().get_all_by_label(name).last();
        uppermost.unwrap().rect().center()
    }

    fn press_at(&mut self, pos: Pos2, button: PointerButton, times: usize) {
        self.window().hover_at(pos);
        for pressed in [true, false].repeat(times) {
            let modifiers = Modifiers::NONE;
            self.window().event(Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers,
            });
        }
        self.settle();
    }

    fn click(&mut self, name: &str) {
        self.press_at(self.place(name), PointerButton::Primary, 1);
    }

    fn menu(&mut self, at: Pos2, item: &str) {
        self.press_at(at, PointerButton::Secondary, 1);
        self.click(item);
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        let window = self.window();
        window.hover_at(from);
        window.drag_at(from);
        for way in [0.5, 1.0] {
            window.hover_at(from.lerp(to, way));
        }
        window.drop_at(to);
        self.settle();
    }

    fn drop_file(&mut self, at: Pos2, path: &Path) {
        let window = self.window_mut();
        window.hover_at(at);
        window.step();
        let file = Arc::new(Dropped(path.into()));
        window.input_mut().dropped_files.push(file);
        self.settle();
    }

    fn key(&mut self, modifiers: Modifiers, key: Key) {
        self.window().key_press_modifiers(modifiers, key);
        self.settle();
    }

    /// Types `text`, and presses Enter.
    fn enter(&mut self, text: &str) {
        self.window().event(Event::Text(text.into()));
        self.settle();
        self.key(Modifiers::NONE, Key::Enter);
    }
}
