//! The stock firmware, which takes a plain dump and acknowledges nothing.

use stomprack_dsp::Voicing;
use stomprack_dsp::graph::SlotIndex;
use stomprack_pedal::{Message, Patch};
use stomprack_sysex::pedal::Q16;

use super::Client;
use crate::Result;

/// It loses a command that comes while it is busy.
const TRIES: usize = 3;
/// The types from here on are Stomprack's own.
const FIRST_OWN_EFFECT: u8 = 64;

impl Client {
    fn dump(&mut self) -> Result<Patch> {
        let what = "the request for its patch";
        self.ask(what, &Message::RequestPatch, |reply| match reply {
            Message::PatchDump { patch } => Some(Patch::from_dump(&patch, Default::default())),
            _ => None,
        })
    }

    pub(super) fn pull_from_stock(&mut self) -> Result<Patch> {
        let patch = self.dump()?;
        if patch.to_dump().slots == Patch::power_on().to_dump().slots {
            let warning = "this is the power-on patch, which the stock firmware also reports \
                after a footswitch has toggled a slot, whatever it is playing";
            self.warnings.push(warning.to_owned());
        }
        Ok(patch)
    }

    pub(super) fn push_to_stock(&mut self, patch: &Patch) -> Result<()> {
        let losses = losses(patch).into_iter();
        self.warnings
            .extend(losses.map(|loss| format!("the stock firmware {loss}")));
        let dump = patch.to_dump();
        let mut outcome = Ok(());
        for _ in 0..TRIES {
            self.send(&Message::LoadPatch { patch: dump })?;
            let (mut sent, held) = (Patch::from_dump(&dump, patch.gains()), self.dump()?);
            // It clears the footswitches, and rounds the gains on their way through a float.
            sent.buttons = held.buttons;
            let is_near = |ours: Q16, theirs: Q16| ours.0.abs_diff(theirs.0) <= 2;
            let (ours, theirs) = (sent.gains(), held.gains());
            if is_near(ours.input, theirs.input) && is_near(ours.output, theirs.output) {
                sent.set_input_gain(theirs.input);
                sent.set_output_gain(theirs.output);
            }
            outcome = self.compare("the patch", &sent, &held);
            if outcome.is_ok() {
                break;
            }
        }
        outcome
    }
}

/// What will not be as `patch` says, each as what follows "the stock firmware".
fn losses(patch: &Patch) -> Vec<String> {
    let mut losses = Vec::new();
    for (index, slot) in SlotIndex::all().zip(&patch.slots) {
        if let Some(info) = slot.info().filter(|info| info.id >= FIRST_OWN_EFFECT) {
            losses.push(format!(
                "has no {}, so slot {index} does nothing",
                info.name
            ));
        }
        if let Some(asset) = slot.asset {
            let (name, number) = (asset.name, slot.knobs()[0].wire());
            losses.push(format!(
                "plays its own number {number} in slot {index}, and not `{name}`"
            ));
        }
    }
    if patch.voicing == Voicing::Studio {
        losses.push("has no studio voicing".to_owned());
    }
    let mut lacks = Vec::new();
    patch.extras(&mut |command| {
        let lack = match command {
            Message::SetParamFine { .. } => "knob values finer than 128 steps",
            Message::SetTempo { .. } => "a patch's tempo",
            Message::SetTrails { .. } => "trails",
            Message::SetCvMap { .. } => "CV mappings",
            Message::SetSnapshot { .. } => "snapshots",
            _ => return,
        };
        if !lacks.contains(&lack) {
            lacks.push(lack);
        }
    });
    if patch.buttons != Patch::default().buttons {
        lacks.push("footswitch assignments");
    }
    if !lacks.is_empty() {
        losses.push(format!("does not load {}", lacks.join(", ")));
    }
    losses
}
