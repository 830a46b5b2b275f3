//! Delay memory that comes from a loader.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use assert_no_alloc::{assert_no_alloc, violation_count};
use stomprack_dsp::graph::{Memory, SlotIndex};
use stomprack_dsp::{Loader, NoEngines};
use stomprack_files::library::Library;
use stomprack_files::patch::factory_bank;
use stomprack_files::performance::offline_pedal;
use stomprack_pedal::{Event, Outlet, Patch, Pedal, Role, Slot};

use super::{chord, play, read};

const ECHO: &str = "[[slot]]\neffect = 'delay'\ntime = '10 ms'\nfeedback = 0\nmix = 100\n";

/// The slots that were said to have no memory.
#[derive(Default)]
struct Shortages(Vec<SlotIndex>);

impl Outlet for Shortages {
    fn send(&mut self, _: usize, _: &[u8]) {}

    fn notify(&mut self, event: Event) {
        if let Event::NoMemory(slot) = event {
            self.0.push(slot);
        }
    }
}

fn shortages(pedal: &mut Pedal) -> Vec<SlotIndex> {
    let mut shortages = Shortages::default();
    pedal.process(&mut [0.0; 4_800], &mut [0.0; 4_800], &mut shortages);
    shortages.0
}

#[cfg(target_os = "linux")]
#[test]
fn ten_empty_pedals_play_in_2_gib_of_address_space() {
    if !super::is_alone("playing::memory::ten_empty_pedals_play_in_2_gib_of_address_space") {
        return;
    }
    let library = Library::new();
    let start = |_| offline_pedal(&Patch::default(), &library);
    let mut pedals: Vec<_> = (0..10).map(start).collect();
    for pedal in &mut pedals {
        assert_eq!(play(pedal, &chord(64))[0], chord(64));
    }
}

#[test]
fn offline_every_change_of_preset_sounds_as_with_reserved_memory() {
    let library = Library::new();
    let tour = |memory: Memory, loader: Box<dyn Loader>| {
        let mut pedal = library.new_pedal(Role::Device, memory, loader);
        let mut heard = Vec::new();
        for patch in factory_bank().iter().flatten() {
            pedal.load(patch, &mut ()).unwrap();
            heard.extend(play(&mut pedal, &chord(2_001)));
        }
        heard
    };
    let reserved = tour(Memory::on_heap(), library.inline_loader());
    assert!(tour(Memory::on_demand(), library.inline_loader()) == reserved);
    let waiting = library.waiting_loader(Arc::new(AtomicBool::new(true)));
    assert!(tour(Memory::on_demand(), waiting) == reserved);
}

#[test]
fn live_a_delay_gets_its_memory_from_another_thread_and_gives_it_back_there() {
    let library = Library::new();
    let echo = read(ECHO, &library);
    let loader = library.background_loader();
    let mut pedal = library.new_pedal(Role::Device, Memory::on_demand(), loader);
    // Where a click at frame 0 comes out.
    let place_of_click = |pedal: &mut Pedal| {
        let mut left = [0.0; 1_024];
        left[0] = 0.5;
        let mut right = left;
        pedal.process(&mut left, &mut right, &mut ());
        left.iter().position(|sample| *sample > 0.4)
    };
    for (patch, place) in [(Patch::default(), 0), (echo, 480), (Patch::default(), 0)] {
        let is_heard = assert_no_alloc(|| {
            pedal.load(&patch, &mut ()).unwrap();
            (0..60_000).any(|_| {
                std::thread::sleep(Duration::from_millis(1));
                place_of_click(&mut pedal) == Some(place)
            })
        });
        assert!(is_heard, "no click at frame {place}");
    }
    assert_eq!(violation_count(), 0);
}

#[test]
fn a_twelfth_looper_is_warned_of_once_and_plays_when_another_goes() {
    let library = Library::new();
    let mut patch = read(&"[[slot]]\neffect = 'looper'\n".repeat(12), &library);
    let last = SlotIndex::new(11).unwrap();
    let mut pedal = offline_pedal(&patch, &library);
    assert_eq!(shortages(&mut pedal), [last]);
    assert_eq!(shortages(&mut pedal), []);
    assert_eq!(pedal.readouts(last), None);

    patch.slots[0] = Slot::off(SlotIndex::default());
    pedal.load(&patch, &mut ()).unwrap();
    assert_eq!(shortages(&mut pedal), []);
    assert!(pedal.readouts(last).is_some());
}

#[test]
fn a_looper_that_only_waits_for_another_to_fade_is_not_warned_of() {
    let library = Library::new();
    let mut patch = read(&"[[slot]]\neffect = 'looper'\n".repeat(12), &library);
    patch.slots[0].enabled = false.into();
    let mut pedal = offline_pedal(&patch, &library);
    assert_eq!(shortages(&mut pedal), []);
    for (slot, is_on) in [(11, false), (0, true)] {
        patch.slots[slot].enabled = is_on.into();
        pedal.load(&patch, &mut ()).unwrap();
    }
    assert_eq!(shortages(&mut pedal), []);
    assert!(pedal.readouts(SlotIndex::default()).is_some());
}

#[test]
fn a_delay_whose_memory_is_refused_is_warned_of_and_passes_its_input() {
    let library = Library::new();
    let loader = Box::new(NoEngines::default());
    let mut pedal = library.new_pedal(Role::Device, Memory::on_demand(), loader);
    pedal.load(&read(ECHO, &library), &mut ()).unwrap();
    assert!(pedal.prepare());
    assert_eq!(shortages(&mut pedal), [SlotIndex::default()]);
    assert_eq!(play(&mut pedal, &chord(640))[0], chord(640));
}
