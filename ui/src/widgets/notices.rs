//! Errors and warnings, shown over the window until they are dismissed.

use egui::{Align2, Frame, Order, Rect, Ui, vec2};

use crate::theme;

const MOST: usize = 4;

/// The notices that the user has not dismissed.
#[derive(Debug, Default)]
pub struct Notices(Vec<String>);

impl Notices {
    /// Adds one, unless it is there already. The oldest makes room.
    pub fn add(&mut self, text: impl ToString) {
        let text = text.to_string();
        if !self.contains(&text) {
            self.0.drain(..(self.0.len() + 1).saturating_sub(MOST));
            self.0.push(text);
        }
    }

    /// Adds each of `texts`.
    pub fn add_all(&mut self, texts: impl IntoIterator<Item = impl ToString>) {
        for text in texts {
            self.add(text);
        }
    }

    pub(crate) fn contains(&self, text: &str) -> bool {
        self.0.iter().any(|notice| notice == text)
    }

    /// The value of `result`. Its error becomes a notice.
    pub fn check<T>(&mut self, result: Result<T, impl ToString>) -> Option<T> {
        result.map_err(|error| self.add(error)).ok()
    }

    /// Shows them at the bottom of `rect`.
    pub fn show(&mut self, ui: &Ui, rect: Rect) {
        if self.0.is_empty() {
            return;
        }
        let area = egui::Area::new(ui.scope_id().with("notices")).order(Order::Foreground);
        let area = area.pivot(Align2::CENTER_BOTTOM);
        let area = area.fixed_pos(rect.center_bottom() - vec2(0.0, 12.0));
        area.show(ui.ctx(), |ui| self.0.retain(|text| !notice(ui, text)));
    }
}

/// Returns true when it is dismissed.
fn notice(ui: &mut Ui, text: &str) -> bool {
    let fill = theme::PANEL.lerp_to_gamma(theme::BAD, 0.14);
    let frame = Frame::popup(ui.style())
        .fill(fill)
        .stroke((1.0, theme::BAD));
    let content = |ui: &mut Ui| {
        ui.allocate_ui(vec2(560.0, 0.0), |ui| {
            ui.set_width(560.0);
            ui.add(egui::Label::new(text).wrap());
        });
        ui.button("Dismiss").clicked()
    };
    let frame = frame.inner_margin(10);
    frame.show(ui, |ui| ui.horizontal(content).inner).inner
}
