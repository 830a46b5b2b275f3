//! A module of the rack, tied to Rack's params.

use stomprack_dsp::knob::{Law, Position};
use stomprack_pedal::{Control, Outlet, Pedal};
use stomprack_rack::{Knob, ModuleSpec, Solo};

use crate::model::{Job, Model, Param, SLOT_PARAM, slot_at};

pub struct Core {
    pub solo: Solo,
    /// How many inputs the module has. An Effect may have fewer than its panel.
    pub inputs: usize,
    /// The module's own, in frames. A Pedal's changes with its patch.
    pub latency: u32,
    knobs: Vec<Knob>,
    ties: Vec<Tie>,
    /// Whether the params must first be moved to where the module was built.
    overrules: bool,
}

/// Where a param and its control stood when they last agreed.
struct Tie {
    at: f32,
    position: Option<Position>,
}

impl Core {
    /// `solo` was built from `spec`, with its params at `params`.
    pub fn new(solo: Solo, spec: &ModuleSpec, params: &[f32], overrules: bool) -> Box<Self> {
        let layout = spec.layout();
        Box::new(Self {
            latency: solo.latency(),
            solo,
            inputs: layout.inputs.len(),
            knobs: layout.knobs,
            ties: params
                .iter()
                .map(|&at| Tie { at, position: None })
                .collect(),
            overrules,
        })
    }

    pub fn turn(&mut self, model: &Model, params: &mut [f32]) -> u32 {
        let mut moved = 0;
        if std::mem::take(&mut self.overrules) {
            for (index, (at, tie)) in params.iter_mut().zip(&self.ties).enumerate() {
                moved |= u32::from(std::mem::replace(at, tie.at) != tie.at) << index;
            }
        }
        for ((param, tie), &at) in model.params.iter().zip(&mut self.ties).zip(&*params) {
            if let Job::Knob(index) = param.job
                && let Some(knob) = self.knobs.get(index)
                && std::mem::replace(&mut tie.at, at) != at
            {
                self.solo.set_knob(index, param.value(knob, at));
            }
        }
        self.solo.with_pedal(&mut |pedal, outlet| {
            self.latency = pedal.latency();
            // The Slot knob comes first, so the others see where it has gone.
            for (index, (param, tie)) in model.params.iter().zip(&mut self.ties).enumerate() {
                if let Some(control) = param.control(slot_at(params[SLOT_PARAM])) {
                    let follows = tie.settle(param, control, params[index], pedal, outlet);
                    moved |= u32::from(follows) << index;
                    params[index] = tie.at;
                }
            }
        });
        moved
    }
}

impl Tie {
    /// Whichever of the param and the control has moved takes the other along. True if the control did.
    fn settle(
        &mut self,
        param: &Param,
        control: Control,
        at: f32,
        pedal: &mut Pedal,
        outlet: &mut dyn Outlet,
    ) -> bool {
        // The patch knows all but which slot was chosen.
        let leads = std::mem::replace(&mut self.at, at) != at
            || (control == Control::Focus && self.position.is_none());
        if leads
            && !control
                .knob(pedal.patch())
                .is_some_and(|knob| matches!(knob.law, Law::Library(_)))
        {
            pedal.set(control, param.position(at), outlet);
        }
        let position = pedal.get(control);
        if self.position.replace(position) != Some(position) && !leads && !control.is_trigger() {
            self.at = param.at_position(position);
        }
        self.at != at
    }
}
