//! A graph to play signals through.

use assert_no_alloc::{assert_no_alloc, permit_alloc, violation_count};
use stomprack_dsp::graph::{Graph, Memory, Plan, SlotIndex, SlotPlan};
use stomprack_dsp::{Asset, AssetOptions, Delivery, Engine, Loader, Role, Voicing, effects};
use stomprack_simd::Width;

/// Multiplies by its asset's checksum, and by twice its first control.
struct Gain(f32, f32);

impl Engine for Gain {
    fn process(&mut self, samples: &mut [f32]) {
        samples
            .iter_mut()
            .for_each(|sample| *sample *= self.0 * self.1);
    }

    fn has_controls(&self) -> bool {
        true
    }

    fn set_controls(&mut self, controls: [f32; 2]) {
        self.1 = 2.0 * controls[0];
    }

    fn tail(&self) -> u32 {
        0
    }
}

/// Makes a [`Gain`] at once, but fails for the checksum 0.
struct Gains(Vec<Delivery>);

impl Loader for Gains {
    fn request(&mut self, slot: SlotIndex, asset: Asset) {
        permit_alloc(|| {
            let engine =
                (asset.checksum > 0).then(|| Box::new(Gain(asset.checksum as f32, 1.0)) as _);
            self.0.push(Delivery { slot, engine });
        });
    }

    fn poll(&mut self) -> Option<Delivery> {
        self.0.pop()
    }

    fn retire(&mut self, engine: Box<dyn Engine>) {
        permit_alloc(|| drop(engine));
    }
}

pub fn index(slot: usize) -> SlotIndex {
    SlotIndex::new(slot).unwrap()
}

/// Sets knobs from text such as `time=100, mix=50`.
pub fn turn(slot: &mut SlotPlan, knobs: &str) {
    let table = slot.effect.unwrap().knobs;
    for (key, value) in knobs
        .split(',')
        .filter_map(|pair| pair.trim().split_once('='))
    {
        let id = table.iter().position(|knob| knob.key == key).expect(key);
        slot.knobs[id] = table[id].parse(value).expect(value);
    }
}

/// A studio patch of effects in series, each written like `delay time=100, mix=50`.
pub fn series(slots: &[&str]) -> Plan {
    let mut plan = Plan::default();
    for (place, text) in slots.iter().enumerate() {
        let (key, knobs) = text.split_once(' ').unwrap_or((text, ""));
        let info = effects::by_key(key).expect(key);
        let slot = &mut plan.slots[place];
        *slot = SlotPlan::new(index(place), Some(info));
        turn(slot, knobs);
        if let Role::Engine(kind) = info.role {
            slot.asset = Some(Asset {
                kind,
                checksum: 1,
                options: AssetOptions::default(),
                cost: 500,
            });
        }
    }
    plan
}

pub fn stock(slots: &[&str]) -> Plan {
    let mut plan = series(slots);
    plan.voicing = Voicing::Stock;
    plan
}

pub struct Rig {
    pub graph: Graph,
    /// The block sizes that it goes round.
    pub blocks: &'static [usize],
}

impl Rig {
    pub fn new(plan: &Plan) -> Self {
        Self::with(plan, Memory::on_heap(), Width::best())
    }

    pub fn with(plan: &Plan, memory: Memory, width: Width) -> Self {
        let mut graph = Graph::new(memory, Box::new(Gains(Vec::new())), width);
        graph.load(plan);
        Self {
            graph,
            blocks: &[64],
        }
    }

    /// The left and right output. Fails if the graph allocates or frees.
    pub fn stereo(&mut self, left: &[f32], right: &[f32]) -> [Vec<f32>; 2] {
        let (mut left, mut right, mut start) = (left.to_vec(), right.to_vec(), 0);
        assert_no_alloc(|| {
            for block in self.blocks.iter().cycle() {
                let end = left.len().min(start + block);
                self.graph
                    .process(&mut left[start..end], &mut right[start..end]);
                start = end;
                if start == left.len() {
                    break;
                }
            }
        });
        assert_eq!(violation_count(), 0, "the graph allocated");
        [left, right]
    }

    /// The left output for a mono input.
    pub fn play(&mut self, input: &[f32]) -> Vec<f32> {
        let [left, _] = self.stereo(input, input);
        left
    }

    /// The left output, with `change` made at `frame`.
    pub fn play_with(
        &mut self,
        input: &[f32],
        frame: usize,
        change: impl FnOnce(&mut Self),
    ) -> Vec<f32> {
        let before = self.play(&input[..frame]);
        change(self);
        [before, self.play(&input[frame..])].concat()
    }

    pub fn edit(&mut self, slot: usize, edit: impl FnOnce(&mut SlotPlan)) {
        let mut plan = self.graph.plan().slots[slot];
        edit(&mut plan);
        self.graph.set_slot(index(slot), plan);
    }

    /// Turns knobs of the first slot.
    pub fn turn(&mut self, knobs: &str) {
        self.edit(0, |slot| turn(slot, knobs));
    }

    pub fn readouts(&self) -> [f32; 2] {
        self.graph.readouts(index(0)).unwrap()
    }
}

/// The left output of one effect in studio voicing.
pub fn play(effect: &str, input: &[f32]) -> Vec<f32> {
    Rig::new(&series(&[effect])).play(input)
}
