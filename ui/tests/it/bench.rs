//! A real pedal as the editor's backend, with no sound card.

use std::sync::{Arc, Mutex, MutexGuard};

use stomprack_dsp::graph::SlotIndex;
use stomprack_files::library::Library;
use stomprack_files::performance::offline_pedal;
use stomprack_pedal::{Patch, Pedal};
use stomprack_ui::{Backend, Command, Direction, Link, News, State};

#[derive(Clone)]
pub struct Bench(Arc<Mutex<Inside>>);

pub struct Inside {
    pub pedal: Pedal,
    pub library: Library,
    /// Every command, in order.
    pub sent: Vec<Command>,
    /// While this is set, commands wait, as they do for a late audio thread.
    pub is_late: bool,
    pub link: Option<Link>,
    pub news: News,
    done: usize,
}

impl Bench {
    pub fn new(patch: &Patch, library: &Library) -> Self {
        Self(Arc::new(Mutex::new(Inside {
            pedal: offline_pedal(patch, library),
            library: library.clone(),
            sent: Vec::new(),
            is_late: false,
            link: Some(Link::default()),
            news: News::default(),
            done: 0,
        })))
    }

    /// The pedal, once it has had the commands that are due.
    pub fn lock(&self) -> MutexGuard<'_, Inside> {
        let mut guard = self.0.lock().unwrap();
        let it = &mut *guard;
        while let Some(command) = it.sent.get(it.done).filter(|_| !it.is_late) {
            match command {
                Command::Set(control, value) => it.pedal.set(*control, *value, &mut ()),
                Command::Message(message) => it.pedal.command(message, &mut ()).unwrap(),
                Command::Load(patch) => it.pedal.load(patch, &mut ()).unwrap(),
                Command::LibraryChanged => {
                    (it.pedal).change_catalogue(|old| *old = it.library.catalogue());
                }
                _ => {}
            }
            it.done += 1;
        }
        guard
    }

    pub fn play(&self, mut left: Vec<f32>) {
        let it = &mut *self.lock();
        let mut right = left.clone();
        it.pedal.process(&mut left, &mut right, &mut ());
        it.news.peaks = it.pedal.take_peaks();
        let readouts = |index| it.pedal.readouts(SlotIndex::new(index)?);
        it.news.readouts = Some(std::array::from_fn(readouts));
        it.news.samples.extend(left);
    }

    pub fn receive(&self, bytes: &[u8]) {
        let it = &mut *self.lock();
        (it.pedal).receive(vmidi::Message::parse(bytes).unwrap(), &mut ());
        it.news.traffic.push((Direction::In, bytes.into()));
    }
}

impl Backend for Bench {
    fn state(&mut self) -> State {
        State::of(&self.lock().pedal)
    }

    fn send(&mut self, command: Command) {
        self.lock().sent.push(command);
    }

    fn poll(&mut self, news: &mut News) {
        *news = std::mem::take(&mut self.lock().news);
    }

    fn link(&mut self) -> Option<Link> {
        self.lock().link.clone()
    }

    fn link_ports(&mut self) -> Vec<String> {
        vec!["Stomprack Pedal".into()]
    }
}
