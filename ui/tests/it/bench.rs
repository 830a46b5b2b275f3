//! A real session as the editor's backend, with no sound card.

use std::sync::{Arc, Mutex, MutexGuard};

use stomprack_files::library::{Found, Library};
use stomprack_files::performance::offline_pedal;
use stomprack_pedal::{Message, Patch, Pedal};
use stomprack_session::{Session, Watcher};
use stomprack_ui::{Backend, Command, Link, News, State};

#[derive(Clone)]
pub struct Bench(Arc<Mutex<Inside>>);

pub struct Inside {
    pub session: Session,
    watcher: Watcher,
    /// Every command, in order.
    pub sent: Vec<Command>,
    /// While this is set, commands wait, as they do for a late audio thread.
    pub is_late: bool,
    pub link: Option<Link>,
}

impl Inside {
    pub fn pedal(&self) -> &Pedal {
        self.session.pedal()
    }
}

impl Bench {
    pub fn new(patch: &Patch, library: &Library) -> Self {
        let pedal = offline_pedal(patch, library);
        let (session, remote) = stomprack_session::open(pedal, library.clone());
        Self(Arc::new(Mutex::new(Inside {
            session,
            watcher: remote.watch(),
            sent: Vec::new(),
            is_late: false,
            link: Some(Link::default()),
        })))
    }

    /// The session, once it has had the commands that are due.
    pub fn lock(&self) -> MutexGuard<'_, Inside> {
        let mut inside = self.0.lock().unwrap();
        if !inside.is_late {
            inside.session.take_requests(&mut (), |_, _, _| {});
        }
        inside.session.publish();
        inside
    }

    pub fn play(&self, mut left: Vec<f32>) {
        let mut right = left.clone();
        self.lock()
            .session
            .process(&mut left, &mut right, &|_, _| None, &mut ());
    }

    pub fn receive(&self, bytes: &[u8]) {
        let message = vmidi::Message::parse(bytes).unwrap();
        self.lock().session.receive(message, &mut ());
    }
}

impl Backend for Bench {
    fn state(&mut self) -> State {
        self.lock().watcher.state()
    }

    fn send(&mut self, command: Command) {
        let mut inside = self.lock();
        inside.sent.push(command.clone());
        inside.watcher.send(command);
    }

    fn send_together(&mut self, messages: Vec<Message<'static>>) {
        let mut inside = self.lock();
        let commands = messages
            .iter()
            .map(|message| Command::Message(Box::new(*message)));
        inside.sent.extend(commands);
        inside.watcher.send_together(messages);
    }

    fn supply_presets(&mut self, found: Vec<Found>) {
        self.lock().watcher.supply_presets(found);
    }

    fn poll(&mut self, news: &mut News) {
        self.lock().watcher.poll(news);
    }

    fn link(&mut self) -> Option<Link> {
        self.lock().link.clone()
    }

    fn link_ports(&mut self) -> Vec<String> {
        vec!["Stomprack Pedal".into()]
    }
}
