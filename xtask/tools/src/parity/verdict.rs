//! What a case came to.

use std::fmt;

use stomprack_dsp::Role;
use stomprack_emulator::Recording;
use stomprack_firmware::BLOCK;
use stomprack_simd::Width;

use super::cases::{Case, SETTLING};
use super::front_ends::Performance;
use super::players::Rig;

/// No block may take this many instructions a frame.
const CEILING: u32 = 8_000;
/// By how much a patch may exceed its estimate, which leaves room for another compiler's code.
const TOLERANCE_PERCENT: u32 = 5;
/// A different one for each vector width.
const DESKTOP_BLOCKS: [usize; 3] = [61, 512, 7];

pub struct Verdict {
    name: String,
    pub compared: usize,
    pub differing: usize,
    pub replies: usize,
    pub stack: u32,
    // In instructions a frame.
    mean: u32,
    worst: u32,
    still: Option<u32>,
    estimate: u32,
    budget: Option<u32>,
    faults: Vec<String>,
}

impl Verdict {
    pub const HEADING: &str =
        "case                                    mean  budget   worst   still  estimate";

    pub fn new(rig: &Rig, case: &Case, recording: &Recording) -> Self {
        let a_frame = |instructions: u32| instructions.div_ceil(BLOCK as u32);
        let counts = &recording.instructions;
        let total: u64 = counts.iter().copied().map(u64::from).sum();
        let still = (0..counts.len()).filter(|block| is_still(case, *block));
        let mut verdict = Self {
            name: case.name.clone(),
            compared: 0,
            differing: 0,
            replies: 0,
            stack: recording.stack,
            mean: a_frame(total.div_ceil(counts.len().max(1) as u64) as u32),
            worst: a_frame(counts.iter().copied().max().unwrap_or(0)),
            still: still.map(|block| a_frame(counts[block])).max(),
            estimate: case
                .patch
                .plan(&rig.library.catalogue())
                .load()
                .instructions,
            budget: case.budget,
            faults: Vec::new(),
        };
        for (width, block) in Width::available().zip(DESKTOP_BLOCKS.into_iter().cycle()) {
            verdict.compare(
                width.name(),
                &rig.on_desktop(case, width, block),
                &recording.frames,
            );
        }
        verdict.check_sound(case, &recording.frames);
        verdict.check_budgets(counts);
        verdict
    }

    /// The first `due` of the wanted replies must have come, and any more must be the next ones.
    pub fn compare_front_end(
        &mut self,
        name: &str,
        played: &Performance,
        wanted: &Performance,
        due: usize,
    ) {
        self.compare(name, &played.frames, &wanted.frames);
        let count = due.max(played.replies.len());
        self.replies += count;
        let differs = |index: &usize| played.replies.get(*index) != wanted.replies.get(*index);
        if let Some(index) = (0..count).find(differs) {
            let start = |side: &Performance| {
                let reply = side.replies.get(index).map_or(&[][..], Vec::as_slice);
                format!("{:02X?}", &reply[..reply.len().min(12)])
            };
            let (ours, theirs) = (start(played), start(wanted));
            self.faults.push(format!(
                "{name} differs in reply {index}: {ours}, not {theirs}"
            ));
        }
        if count == 0 {
            self.faults.push(format!("{name} had no reply to compare"));
        }
    }

    fn compare(&mut self, name: &str, played: &[[f32; 2]], wanted: &[[f32; 2]]) {
        let (played, wanted) = (played.as_flattened(), wanted.as_flattened());
        let bits = |samples: &[f32], index| samples.get(index).copied().map(f32::to_bits);
        let all = 0..played.len().max(wanted.len());
        self.compared += all.len();
        let differing: Vec<_> = all
            .filter(|index| bits(played, *index) != bits(wanted, *index))
            .collect();
        self.differing += differing.len();
        if let Some(&first) = differing.first() {
            let [ours, theirs] = [played, wanted].map(|side| side.get(first).unwrap_or(&f32::NAN));
            self.faults.push(format!(
                "{name} differs in {} samples, first at frame {}, {}: {ours:e}, not {theirs:e}",
                differing.len(),
                first / 2,
                ["left", "right"][first % 2],
            ));
        }
    }

    /// Two silences would agree, and prove nothing.
    fn check_sound(&mut self, case: &Case, frames: &[[f32; 2]]) {
        let mut effects = case.patch.slots.iter().filter_map(|slot| slot.info());
        let is_muted = effects.any(|info| info.role == Role::TakeOver);
        let sounding = frames.iter().filter(|frame| **frame != [0.0; 2]).count();
        if !is_muted && sounding < frames.len() / 5 {
            self.faults.push("it is mostly silent".to_owned());
        }
    }

    fn check_budgets(&mut self, counts: &[u32]) {
        let (mean, worst, estimate) = (self.mean, self.worst, self.estimate);
        if let Some(budget) = self.budget.filter(|budget| mean > *budget) {
            let fault = format!("it takes {mean}, and its budget is {budget}");
            self.faults.push(fault);
        }
        if worst >= CEILING {
            let block = (0..counts.len())
                .max_by_key(|block| counts[*block])
                .unwrap_or(0);
            let fault = format!(
                "its worst block takes {worst} (block {block}), and must stay under {CEILING}"
            );
            self.faults.push(fault);
        }
        let allowed = estimate + estimate * TOLERANCE_PERCENT / 100;
        if let Some(still) = self.still.filter(|still| *still > allowed) {
            let short = still - estimate;
            let fault = format!("it takes {still}, so its costs add up to {short} too little");
            self.faults.push(fault);
        }
    }

    pub fn faults(&self) -> Vec<String> {
        let named = |fault| format!("{}: {fault}", self.name);
        self.faults.iter().map(named).collect()
    }
}

/// Whether `block` plays the case's own patch, with the last change long past.
fn is_still(case: &Case, block: usize) -> bool {
    let cues = case.cues.iter().map(|cue| cue.block);
    match cues.take_while(|cue| *cue <= block).last() {
        Some(last) => case.keeps_its_effects && block >= last + SETTLING,
        None => block > 0,
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |count: Option<u32>| count.map(|it| it.to_string()).unwrap_or_default();
        let (budget, still) = (shown(self.budget), shown(self.still));
        write!(out, "{:<36}{:>8}{budget:>8}", self.name, self.mean)?;
        write!(out, "{:>8}{still:>8}{:>10}", self.worst, self.estimate)
    }
}
