//! From baseview's events to egui's.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use baseview::dpi::PhysicalPosition;
use baseview::{
    DropData, DropEffect, Event, EventStatus, MouseButton, MouseCursor, MouseEvent, ScrollDelta,
    WindowEvent,
};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{CursorIcon, Key, MouseWheelUnit, PointerButton, Pos2, RawInput, pos2, vec2};
use keyboard_types::{KeyState, KeyboardEvent};

pub struct Input {
    raw: RawInput,
    pointer: Pos2,
    modifiers: egui::Modifiers,
    clipboard: Option<ClipboardContext>,
}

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

impl Input {
    pub fn new() -> Self {
        Self {
            raw: RawInput::default(),
            pointer: Pos2::ZERO,
            modifiers: egui::Modifiers::NONE,
            clipboard: None,
        }
    }

    /// All that was added since the last call.
    pub fn take(&mut self) -> RawInput {
        self.raw.take()
    }

    pub fn copy(&mut self, text: String) {
        if let Some(clipboard) = self.clipboard() {
            _ = clipboard.set_contents(text);
        }
    }

    /// On X11 the clipboard starts a thread, so it is opened only when it is used.
    fn clipboard(&mut self) -> Option<&mut ClipboardContext> {
        if self.clipboard.is_none() {
            self.clipboard = ClipboardContext::new().ok();
        }
        self.clipboard.as_mut()
    }

    pub fn add(&mut self, event: &Event, scale: f32) -> EventStatus {
        match event {
            Event::Mouse(event) => return self.add_mouse(event, scale),
            Event::Keyboard(event) => self.add_key(event),
            Event::Window(event @ (WindowEvent::Focused | WindowEvent::Unfocused)) => {
                self.raw.focused = matches!(event, WindowEvent::Focused);
                self.push(egui::Event::WindowFocused(self.raw.focused));
            }
            _ => {}
        }
        EventStatus::Captured
    }

    fn push(&mut self, event: egui::Event) {
        self.raw.events.push(event);
    }

    fn hold(&mut self, held: keyboard_types::Modifiers) {
        let is_mac = cfg!(target_os = "macos");
        let modifiers = egui::Modifiers {
            alt: held.alt(),
            ctrl: held.ctrl(),
            shift: held.shift(),
            mac_cmd: is_mac && held.meta(),
            command: if is_mac { held.meta() } else { held.ctrl() },
        };
        if self.modifiers != modifiers {
            self.modifiers = modifiers;
            self.push(egui::Event::ModifiersChanged(modifiers));
        }
    }

    fn point_at(&mut self, position: PhysicalPosition<f64>, scale: f32) {
        self.pointer = pos2(position.x as f32, position.y as f32) / scale;
        self.push(egui::Event::PointerMoved(self.pointer));
    }

    fn add_mouse(&mut self, event: &MouseEvent, scale: f32) -> EventStatus {
        match *event {
            MouseEvent::CursorMoved {
                position,
                modifiers,
            } => {
                self.hold(modifiers);
                self.point_at(position, scale);
            }
            MouseEvent::ButtonPressed { button, modifiers }
            | MouseEvent::ButtonReleased { button, modifiers } => {
                self.hold(modifiers);
                self.push(egui::Event::PointerButton {
                    pos: self.pointer,
                    button: match button {
                        MouseButton::Left => PointerButton::Primary,
                        MouseButton::Right => PointerButton::Secondary,
                        MouseButton::Middle => PointerButton::Middle,
                        _ => return EventStatus::Ignored,
                    },
                    pressed: matches!(event, MouseEvent::ButtonPressed { .. }),
                    modifiers: self.modifiers,
                });
            }
            MouseEvent::WheelScrolled { delta, modifiers } => {
                self.hold(modifiers);
                let (unit, delta) = match delta {
                    ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, vec2(x, y)),
                    ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, vec2(x, y)),
                };
                self.push(egui::Event::MouseWheel {
                    unit,
                    delta,
                    modifiers: self.modifiers,
                    phase: egui::TouchPhase::Move,
                    source: egui::MouseWheelSource::Unknown,
                });
            }
            MouseEvent::CursorLeft => self.push(egui::Event::PointerGone),
            MouseEvent::DragLeft => self.raw.hovered_files.clear(),
            MouseEvent::DragEntered {
                position, ref data, ..
            }
            | MouseEvent::DragMoved {
                position, ref data, ..
            }
            | MouseEvent::DragDropped {
                position, ref data, ..
            } => {
                self.point_at(position, scale);
                return self.add_files(data, matches!(event, MouseEvent::DragDropped { .. }));
            }
            _ => {}
        }
        EventStatus::Captured
    }

    fn add_files(&mut self, data: &DropData, dropped: bool) -> EventStatus {
        self.raw.hovered_files.clear();
        let DropData::Files(paths) = data else {
            return EventStatus::Ignored;
        };
        for path in paths.iter().cloned() {
            if dropped {
                self.raw.dropped_files.push(Arc::new(Dropped(path)));
            } else {
                self.raw.hovered_files.push(egui::HoveredFile {
                    path: Some(path),
                    ..Default::default()
                });
            }
        }
        EventStatus::AcceptDrop(DropEffect::Copy)
    }

    pub fn add_key(&mut self, event: &KeyboardEvent) {
        // No control takes keys in a window without the focus, and a host may pass some to one.
        self.raw.focused = true;
        self.hold(event.modifiers);
        let pressed = event.state == KeyState::Down;
        let modifiers = self.modifiers;
        // AltGr, which types characters, shows as Ctrl and Alt on Windows.
        let is_shortcut = (modifiers.command || modifiers.ctrl) && !modifiers.alt;
        let key = Key::from_name(&event.key.to_string());
        if let Some(key) = key {
            self.push(egui::Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: event.repeat,
                modifiers,
            });
        }
        match (&event.key, key, is_shortcut) {
            _ if !pressed => {}
            (_, Some(Key::X), true) => self.push(egui::Event::Cut),
            (_, Some(Key::C), true) => self.push(egui::Event::Copy),
            (_, Some(Key::V), true) => {
                let text = self
                    .clipboard()
                    .and_then(|clipboard| clipboard.get_contents().ok());
                self.raw.events.extend(text.map(egui::Event::Paste));
            }
            (keyboard_types::Key::Character(text), _, false) => {
                self.push(egui::Event::Text(text.clone()));
            }
            _ => {}
        }
    }
}

pub fn cursor(icon: CursorIcon) -> MouseCursor {
    match icon {
        CursorIcon::PointingHand | CursorIcon::Grab => MouseCursor::Hand,
        CursorIcon::Grabbing => MouseCursor::HandGrabbing,
        CursorIcon::Text => MouseCursor::Text,
        CursorIcon::ResizeVertical => MouseCursor::NsResize,
        CursorIcon::ResizeHorizontal => MouseCursor::EwResize,
        CursorIcon::ResizeNwSe | CursorIcon::ResizeSouthEast => MouseCursor::NwseResize,
        _ => MouseCursor::Default,
    }
}
