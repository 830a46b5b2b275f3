//! New, Open and Save, none of which loses a change unasked.

use std::path::PathBuf;

use egui::Ui;
use stomprack_rack::{Document, Rack};
use stomprack_ui::widgets::{Picker, dialog, primary};

use super::{Dialog, FilePurpose};
use crate::RackWindow;

const EXTENSIONS: &[&str] = &["toml"];

/// What takes the place of the rack in the window.
#[derive(Clone)]
pub enum Next {
    Empty,
    /// A file that the user has yet to choose.
    Browse,
    Open(PathBuf),
}

impl RackWindow {
    pub(crate) fn leave_for(&mut self, next: Next) {
        match self.is_modified() {
            true => self.dialog = Some(Dialog::Leave(next)),
            false => self.go_to(next),
        }
    }

    pub(super) fn go_to(&mut self, next: Next) {
        match next {
            Next::Empty => self.replace(Document::default()),
            Next::Browse => {
                let picker = Picker::open("Open a rack", EXTENSIONS);
                self.dialog = Some(Dialog::File(FilePurpose::Open, Box::new(picker)));
            }
            Next::Open(path) => {
                let opened = Document::open_with_warning(&path);
                if let Some((document, warning)) = self.notices.check(opened) {
                    self.replace(document);
                    self.notices.add_all(warning);
                }
            }
        }
    }

    pub(crate) fn save(&mut self, next: Option<Next>) {
        match self.path.clone() {
            Some(path) => self.write(path, next),
            None => self.save_as(next),
        }
    }

    pub(crate) fn save_as(&mut self, next: Option<Next>) {
        let picker = Picker::save("Save the rack", EXTENSIONS, &self.title());
        self.dialog = Some(Dialog::File(FilePurpose::Save(next), Box::new(picker)));
    }

    pub(super) fn write(&mut self, path: PathBuf, next: Option<Next>) {
        self.capture();
        if self.notices.check(self.document.save(&path)).is_some() {
            (self.path, self.has_other_changes) = (Some(path), false);
            self.autosave.clear();
            next.into_iter().for_each(|next| self.go_to(next));
        }
    }

    pub(super) fn ask_to_leave(&mut self, ui: &Ui, next: &Next) -> bool {
        dialog(ui, "Save your changes?", 380.0, |ui| {
            ui.label(format!("{} has changes that are not saved.", self.title()));
            ui.horizontal(|ui| {
                let saves = ui.add(primary("Save them")).clicked();
                let discards = ui.button("Discard them").clicked();
                if saves {
                    self.save(Some(next.clone()));
                } else if discards {
                    self.go_to(next.clone());
                }
                if ui.button("Cancel").clicked() || saves || discards {
                    ui.close();
                }
            });
        })
    }

    /// Closing the dialog leaves the copy for the next start.
    pub(super) fn offer_recovery(&mut self, ui: &Ui, offer: Dialog) {
        let Dialog::Recover(copy) = offer else {
            return;
        };
        let (mut recovers, mut discards) = (false, false);
        let stays = dialog(ui, "Recover your rack?", 380.0, |ui| {
            ui.label("Stomprack was closed with changes that were not saved.");
            ui.horizontal(|ui| {
                recovers = ui.add(primary("Recover")).clicked();
                discards = ui.button("Discard").clicked();
            });
        });
        self.view.has_changed |= recovers || discards || !stays;
        if recovers && let Some((mut rack, path)) = self.notices.check(copy.read()) {
            rack.start_no_recording(&Rack::default());
            self.replace(Document::new(rack));
            (self.path, self.has_other_changes) = (path, true);
            self.autosave.adopt(copy);
        } else if discards {
            copy.discard();
            self.dialog = self.autosave.orphan().map(Dialog::Recover);
        } else if stays && !recovers {
            self.dialog = Some(Dialog::Recover(copy));
        }
    }
}
