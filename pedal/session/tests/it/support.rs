use std::path::Path;

use assert_no_alloc::{assert_no_alloc, violation_count};
use stomprack_dsp::graph::{Memory, SlotIndex};
use stomprack_files::library::Library;
use stomprack_files::patch;
use stomprack_pedal::{Control, Message, Patch, Role, SlotControl};
use stomprack_session::{Backend, News, Notice, Remote, Session, Watcher};
use stomprack_sysex::pedal::Sender;

/// A tremolo whose depth follows CV 1, and which CV 2 turns on and off.
pub const TREMOLO: &str = "[[slot]]\neffect = 'tremolo'
[[cv]]\ninput = 1\ntarget = 'slot 1 depth'
[[cv]]\ninput = 2\ntarget = 'slot 1 toggle'";
pub const RATE_KNOB: Control = Control::Slot(SlotIndex::new(0).unwrap(), SlotControl::Knob(0));

/// Both ends of a session, whose own requests are numbers.
pub struct Bench {
    pub session: Session<u32>,
    pub remote: Remote<u32>,
    pub cv: [Option<f32>; 2],
    pub own_requests: Vec<u32>,
    pub holds: Vec<(Control, bool)>,
}

impl Bench {
    pub fn new(text: &str) -> Self {
        let library = Library::new();
        let loaded = patch::from_toml(text, Path::new("patch.toml"), &library).unwrap();
        Self::playing(&loaded.patch, library)
    }

    pub fn playing(patch: &Patch, library: Library) -> Self {
        let loader = library.background_loader();
        let mut pedal = library.new_pedal(Role::Device, Memory::on_demand(), loader);
        pedal.load(patch, &mut ()).unwrap();
        let (session, remote) = stomprack_session::open(pedal, library);
        Self {
            session,
            remote,
            cv: [None; 2],
            own_requests: Vec::with_capacity(10_000),
            holds: Vec::with_capacity(100),
        }
    }

    /// One block of a steady 0.25, in which nothing may be allocated or freed.
    pub fn play(&mut self) -> &mut Self {
        let [mut left, mut right] = [[0.25; 1_024]; 2];
        without_allocating(|| {
            self.session
                .take_requests(&mut (), |notice, _, _| match notice {
                    Notice::Own(number) => self.own_requests.push(*number),
                    Notice::Hold(control, is_held) => self.holds.push((control, is_held)),
                    _ => {}
                });
            let cv = |input: usize, _| *self.cv.get(input)?;
            self.session.process(&mut left, &mut right, &cv, &mut ());
            self.session.publish();
        });
        self
    }

    pub fn receive(&mut self, bytes: &[u8]) -> &mut Self {
        let message = vmidi::Message::parse(bytes).unwrap();
        without_allocating(|| self.session.receive(message, &mut ()));
        self
    }
}

pub fn without_allocating<T>(work: impl FnOnce() -> T) -> T {
    let before = violation_count();
    let result = assert_no_alloc(work);
    assert_eq!(
        violation_count(),
        before,
        "the audio thread allocated or freed"
    );
    result
}

pub fn sysex(message: &Message<'_>) -> Vec<u8> {
    message
        .encode_into(Sender::EDITOR, &mut [0; 4_096])
        .unwrap()
        .to_vec()
}

pub fn news_of(watcher: &mut Watcher<u32>) -> News {
    let mut news = News::default();
    watcher.poll(&mut news);
    news
}
