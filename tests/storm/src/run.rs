//! The storm from start to end, and what must hold.

use std::process::Command;
use std::time::Duration;
use std::{env, thread};

use stomprack_files::library::Library;
use stomprack_pedal::Patch;

use crate::model::PRESETS;
use crate::{Dice, Gust, Model, Seen, files};

/// Set in the process that the storm has to itself.
const ALONE: &str = "STOMPRACK_STORM_ALONE";
/// Queues and lists keep the room that their fullest moment took.
const HEAP_SLACK: usize = 32 << 10;

/// A front end with an empty pedal in it. Each call fails if its audio thread allocates.
pub trait Subject {
    /// Its frames a second, for now.
    fn rate(&self) -> u32;
    /// Plays `gust` in blocks of any size, and gives the output.
    fn play(&mut self, gust: &Gust, dice: &mut Dice) -> [Vec<f32>; 2];
    /// Does between two gusts what only this front end can have done to it.
    fn meddle(&mut self, dice: &mut Dice);
    /// Gives the pedal `patch`, and its files from `library`. `model` is told of all else that changes.
    fn open(&mut self, patch: &Patch, library: &Library, model: &mut Model);
    /// What the pedal holds.
    fn look(&mut self) -> Seen;
    /// Undoes all meddling.
    fn tidy(&mut self);
    /// The bytes that the whole process has allocated and not freed.
    fn heap() -> usize;
}

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

/// Plays the storm through what `make` gives, and then drops that. Other tests would share the
/// heap, so the test with the full name `test`, which calls this, is run again in a process of its own.
pub fn run<S: Subject>(test: &str, make: impl FnOnce() -> S) {
    if env::var_os(ALONE).is_some() {
        let seed = setting("STOMPRACK_STORM_SEED", 1);
        return Storm::new(make(), seed).blow(setting("STOMPRACK_STORM_SECONDS", 15) as f64);
    }
    let mut alone = Command::new(env::current_exe().unwrap());
    alone.args([test, "--exact", "--nocapture"]).env(ALONE, "");
    let output = alone.output().unwrap();
    let [out, errors] = [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
    print!("{out}");
    assert!(out.contains("ok. 1 passed"), "{}\n{errors}", output.status);
}

#[derive(Debug, Default)]
struct Tally {
    gusts: usize,
    /// Those that came out above −60 dBFS.
    heard: usize,
    frames: usize,
    messages: usize,
    damaged: usize,
    program_changes: usize,
    file_loads: usize,
    inputs_not_finite: usize,
}

struct Storm<S> {
    subject: S,
    model: Model,
    dice: Dice,
    library: Library,
    patches: Vec<Patch>,
    seconds: f64,
    tally: Tally,
}

impl<S: Subject> Storm<S> {
    fn new(subject: S, seed: u64) -> Self {
        let (library, mut dice) = (Library::new(), Dice(seed));
        Self {
            subject,
            model: Model::new(),
            patches: files::patches(&library, &mut dice),
            dice,
            library,
            seconds: 0.0,
            tally: Tally::default(),
        }
    }

    fn blow(mut self, seconds: f64) {
        // A library keeps its files, so the heap is first measured once all are in.
        for index in 0..self.patches.len() {
            self.open(index);
            self.gust(1);
        }
        let first = self.heap_at_rest();
        let mut lull = 1;
        while self.seconds < seconds {
            if self.dice.one_in(8) {
                lull = [1, 1, 3, 50][self.dice.below(4)];
            }
            if self.dice.one_in(4 * lull + 12) {
                let index = self.dice.below(self.patches.len());
                self.open(index);
            }
            self.gust(lull);
        }
        for number in 0..PRESETS as u8 {
            self.play(&Gust::quiet([vec![0xC0, number]]));
        }
        // Another thread frees the engines, and may be slow to.
        let is_level = |heap: &usize| *heap <= first + HEAP_SLACK;
        let mut last = self.heap_at_rest();
        for _ in 0..20 {
            last = if is_level(&last) {
                break;
            } else {
                self.heap_at_rest()
            };
        }
        let Self { seconds, tally, .. } = self;
        println!("{seconds:.0} s, {tally:?}, heap from {first} to {last} bytes");
        assert!(is_level(&last), "the heap grew by {} bytes", last - first);
        assert!(tally.heard > tally.gusts / 4, "silence proves nothing");
    }

    fn open(&mut self, index: usize) {
        let patch = &self.patches[index];
        self.subject.open(patch, &self.library, &mut self.model);
        self.model.open(patch);
        self.tally.file_loads += 2;
    }

    fn gust(&mut self, lull: usize) {
        self.subject.meddle(&mut self.dice);
        let gust = Gust::new(&mut self.dice, lull, &self.model.lists);
        let (peak, tally) = (self.play(&gust), &mut self.tally);
        self.seconds += gust.audio[0].len() as f64 / f64::from(self.subject.rate());
        let programs = gust.messages.iter().filter(|it| it.1[0] >> 4 == 0xC);
        tally.gusts += 1;
        tally.heard += usize::from(peak > 1e-3);
        tally.frames += gust.audio[0].len();
        tally.messages += gust.messages.len();
        tally.damaged += gust.damaged;
        tally.program_changes += programs.count();
        tally.inputs_not_finite += gust.faults;
    }

    /// Gives the output's peak.
    fn play(&mut self, gust: &Gust) -> f32 {
        let (when, mut peak) = (format!("after {:.2} s", self.seconds), 0.0_f32);
        for side in self.subject.play(gust, &mut self.dice) {
            assert_eq!(side.len(), gust.audio[0].len());
            for sample in side {
                assert!(sample.is_finite(), "{sample} came out, {when}");
                peak = peak.max(sample.abs());
            }
        }
        for (_, bytes) in &gust.messages {
            self.model.receive(bytes);
        }
        self.model.check(&self.subject.look(), &when);
        peak
    }

    /// What is in use depends on what plays, so both measurements are of an empty pedal.
    fn heap_at_rest(&mut self) -> usize {
        self.subject.tidy();
        let empty = Patch::default();
        self.subject.open(&empty, &self.library, &mut self.model);
        self.model.open(&empty);
        for _ in 0..16 {
            self.play(&Gust::quiet([]));
        }
        thread::sleep(Duration::from_millis(100));
        S::heap() - self.model.size_of_presets()
    }
}
