//! A bug in one module, or in its companion, costs no more than that module.

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use stomprack_rack::module::{Built, Companion, Io, Module, Plugins, Setup};
use stomprack_rack::{Context, Document, Engine, FULL_SCALE, Handle, Notice, Severity, start};

use crate::support::{SECOND, rack};

const BLOCK: usize = 1_024;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Build,
    Process,
    Poll,
    State,
    Finish,
    /// No panic: it asks to be built again.
    Restless,
}

/// A plugin that gives half of full scale, and goes wrong at one place a number of times.
#[derive(Clone)]
struct Buggy {
    place: Place,
    times_left: Arc<AtomicU32>,
    builds: Arc<AtomicU32>,
    /// Whether it was built with no state, and so has an edit to save.
    is_edited: bool,
}

impl Buggy {
    fn strikes_at(&self, place: Place) -> bool {
        let take_one = |left: u32| left.checked_sub(1);
        place == self.place
            && self
                .times_left
                .fetch_update(Relaxed, Relaxed, take_one)
                .is_ok()
    }

    fn pass(&self, place: Place) {
        assert!(!self.strikes_at(place), "on purpose");
    }
}

impl Plugins for Buggy {
    fn load(&self, setup: &Setup<'_>) -> Result<Built, String> {
        self.builds.fetch_add(1, Relaxed);
        self.pass(Place::Build);
        let companion = Self {
            is_edited: setup.spec.state.is_none(),
            ..self.clone()
        };
        Ok(Built::new(self.clone()).with(companion))
    }
}

impl Module for Buggy {
    fn process(&mut self, io: &mut Io<'_>) {
        io.output(0).fill(FULL_SCALE / 2.0);
        self.pass(Place::Process);
    }
}

impl Companion for Buggy {
    fn poll(&mut self, _: &mut dyn FnMut(Severity, String)) {
        self.pass(Place::Poll);
    }

    fn state(&mut self) -> Option<String> {
        self.pass(Place::State);
        self.is_edited.then(|| "edited".into())
    }

    fn wants_rebuild(&self) -> bool {
        self.strikes_at(Place::Restless)
    }

    fn finish(&mut self, _: &mut dyn FnMut(Severity, String)) {
        self.pass(Place::Finish);
    }
}

/// The plugin feeds the left output, and the input goes straight to the right.
struct Bench {
    engine: Engine,
    handle: Handle,
    document: Document,
    builds: Arc<AtomicU32>,
    notices: Vec<Notice>,
}

impl Bench {
    fn new(place: Place, times: u32) -> Self {
        let builds = Arc::<AtomicU32>::default();
        let mut context = Context::live();
        context.plugins = Some(Rc::new(Buggy {
            place,
            times_left: Arc::new(times.into()),
            builds: builds.clone(),
            is_edited: false,
        }));
        let rack = rack(
            "type = 'audio_in'\ntype = 'plugin', plugin = 'buggy'\ntype = 'audio_out'",
            "plugin.left > audio_out.left, audio_in.right > audio_out.right",
        );
        let (mut engine, handle) = start(&rack, context);
        engine.set_has_input(true);
        Self {
            engine,
            handle,
            document: Document::new(rack),
            builds,
            notices: Vec::new(),
        }
    }

    /// Plays a second, through which the right side must never stop. Gives the last left sample.
    fn play(&mut self) -> f32 {
        let mut last = f32::NAN;
        for _ in 0..SECOND / BLOCK {
            let (mut left, mut right) = ([0.0; BLOCK], [0.25; BLOCK]);
            self.engine.process(&mut left, &mut right, &mut |_, _| {});
            assert_eq!(right, [0.25; BLOCK]);
            self.notices.extend(self.handle.poll());
            last = left[BLOCK - 1];
        }
        last
    }

    fn saved_state(&mut self) -> Option<&str> {
        self.document.capture(&mut self.handle);
        self.document.rack().modules()[1].state.as_deref()
    }
}

#[track_caller]
fn assert_one_panic(notices: &[Notice]) {
    let [notice] = notices else {
        panic!("{notices:?}");
    };
    assert_eq!(
        (&*notice.module, notice.severity),
        ("plugin", Severity::Error)
    );
    assert!(notice.text.contains("on purpose"), "{notice}");
}

#[test]
fn a_module_that_panics_once_is_reported_and_plays_again_with_its_state() {
    for place in [Place::Process, Place::Poll] {
        let mut bench = Bench::new(place, 1);
        assert_eq!(bench.play(), 0.5);
        assert_one_panic(&bench.notices);
        assert_eq!(bench.builds.load(Relaxed), 2);
        assert_eq!(bench.saved_state(), Some("edited"));
    }
}

#[test]
fn a_module_that_always_panics_is_stopped_and_keeps_its_state() {
    let mut bench = Bench::new(Place::Process, u32::MAX);
    assert_eq!(bench.play(), 0.0);
    assert!(
        bench
            .handle
            .fault("plugin")
            .unwrap()
            .text
            .contains("not started again")
    );
    let builds = bench.builds.load(Relaxed);
    bench.play();
    assert_eq!(bench.builds.load(Relaxed), builds);
    assert_eq!(bench.saved_state(), Some("edited"));
}

#[test]
fn a_module_that_panics_as_it_is_built_is_silent_and_reported() {
    let mut bench = Bench::new(Place::Build, 1);
    assert_eq!(bench.play(), 0.0);
    assert_one_panic(&bench.notices);
}

#[test]
fn a_panic_in_saving_is_told_once_and_the_module_plays_on() {
    let mut bench = Bench::new(Place::State, 2);
    assert_eq!(bench.saved_state(), None);
    assert_eq!(bench.saved_state(), None);
    assert_eq!(bench.saved_state(), Some("edited"));
    assert_eq!(bench.play(), 0.5);
    assert_one_panic(&bench.notices);
}

#[test]
fn a_panic_in_the_last_block_or_in_finishing_is_still_told() {
    for place in [Place::Process, Place::Finish] {
        let mut bench = Bench::new(place, 1);
        bench.engine.process(&mut [0.0], &mut [0.0], &mut |_, _| {});
        drop(bench.engine);
        assert_one_panic(&bench.handle.finish());
    }
}

#[test]
fn a_module_that_never_stops_asking_for_a_restart_plays_on_with_a_warning() {
    let mut bench = Bench::new(Place::Restless, u32::MAX);
    assert_eq!(bench.play(), 0.5);
    let [notice] = &bench.notices[..] else {
        panic!("{:?}", bench.notices);
    };
    assert_eq!(notice.severity, Severity::Warning);
}
