//! The pedal's editor, over a Pedal module.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use egui::{Rect, Ui, UiBuilder, vec2};
use stomprack_rack::modules::PedalView;
use stomprack_ui::widgets::{caption, row};
use stomprack_ui::{Backend, Command, Direction, Editor, News, SIZE, State, theme, zoom_to_fit};

use crate::RackWindow;

const BAR: f32 = 38.0;

pub struct OpenPedal {
    module: String,
    editor: Box<Editor>,
    mailbox: Mailbox,
}

/// Stands between the editor and the rack's handle, which the editor cannot own.
#[derive(Clone)]
struct Mailbox(Arc<Mutex<Mail>>);

struct Mail {
    state: State,
    news: News,
    commands: Vec<Command>,
}

impl Mailbox {
    fn open(&self) -> MutexGuard<'_, Mail> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Backend for Mailbox {
    fn state(&mut self) -> State {
        self.open().state
    }

    fn send(&mut self, command: Command) {
        self.open().commands.push(command);
    }

    fn poll(&mut self, news: &mut News) {
        *news = std::mem::take(&mut self.open().news);
    }
}

fn state_of(view: &PedalView) -> State {
    let it = view.current();
    State {
        patch: it.patch,
        setup: it.setup,
        bypassed: it.bypassed,
        volume: it.volume,
        tempo: it.tempo,
        learning: it.learning,
    }
}

fn news_of(view: &mut PedalView) -> News {
    let news = view.take_news();
    let direction = |is_sent| {
        if is_sent {
            Direction::Out
        } else {
            Direction::In
        }
    };
    News {
        peaks: news.peaks,
        readouts: news.readouts,
        samples: news.samples.into(),
        traffic: (news.traffic.into_iter())
            .map(|it| (direction(it.0), it.1))
            .collect(),
        errors: news.errors.into(),
    }
}

/// A refusal comes back with the news.
fn deliver(view: &mut PedalView, command: Command) {
    match command {
        Command::Set(control, value) => view.run(move |it, outlet| it.set(control, value, outlet)),
        Command::Message(message) => view.run(move |it, outlet| _ = it.command(&message, outlet)),
        Command::Load(patch) => view.run(move |it, outlet| _ = it.load(&patch, outlet)),
        Command::LibraryChanged => view.library_changed(),
        Command::Begin(_) | Command::End(_) | Command::Link(_) => {}
    }
}

impl RackWindow {
    pub(crate) fn open_pedal(&mut self, module: &str) {
        let presets = self.folder.join("presets");
        let Some(view) = self.live().handle().companion::<PedalView>(module) else {
            return;
        };
        // What happened before the editor opened is no news.
        view.take_news();
        let mailbox = Mailbox(Arc::new(Mutex::new(Mail {
            state: state_of(view),
            news: News::default(),
            commands: Vec::new(),
        })));
        let editor = Editor::new(Box::new(mailbox.clone()), view.library().clone());
        self.pedal = Some(OpenPedal {
            module: module.into(),
            editor: Box::new(editor.with_preset_folder(presets)),
            mailbox,
        });
        self.view.has_changed = true;
    }

    /// Calls `work` with the open editor and its pedal. The editor closes if its pedal has gone.
    fn with_pedal<T>(
        &mut self,
        work: impl FnOnce(&mut OpenPedal, &mut PedalView) -> T,
    ) -> Option<T> {
        let mut open = self.pedal.take()?;
        let view = self.live().handle().companion(&open.module)?;
        let result = work(&mut open, view);
        self.pedal = Some(open);
        Some(result)
    }

    pub(crate) fn poll_pedal(&mut self) -> bool {
        let has_news = self.with_pedal(|open, view| {
            open.mailbox.open().state = state_of(view);
            open.mailbox.open().news = news_of(view);
            open.editor.poll()
        });
        has_news.unwrap_or(true)
    }

    pub(crate) fn show_pedal(&mut self, ui: &mut Ui, rect: Rect) {
        zoom_to_fit(ui, vec2(SIZE[0] as f32, SIZE[1] as f32 + BAR), f32::MAX);
        let (bar, body) = rect.split_top_bottom_at_y(rect.top() + BAR);
        ui.painter().rect_filled(bar, 0, theme::WELL);
        let shown = self.with_pedal(|open, view| {
            let is_done = row(ui, bar.shrink2(vec2(16.0, 0.0)), |ui| {
                let is_done = ui.button("‹ Back to the rack").clicked();
                ui.label(caption(format!("Editing {}", open.module)));
                is_done
            });
            open.editor
                .show(&mut ui.new_child(UiBuilder::new().max_rect(body)));
            let commands = std::mem::take(&mut open.mailbox.open().commands);
            let has_edited = !commands.is_empty();
            commands
                .into_iter()
                .for_each(|command| deliver(view, command));
            (is_done, has_edited)
        });
        let (is_done, has_edited) = shown.unwrap_or((true, false));
        self.has_other_changes |= has_edited;
        if is_done {
            (self.pedal, self.view.has_changed) = (None, true);
        }
    }
}
