//! An activation, given by its name or by an object with its settings.

use stomprack_neural::{Activation, limits};

use crate::model::json::{Node, Result};

const DEFAULT_SLOPE: f64 = 0.01;
const NAMES: [&str; 11] = [
    "Tanh",
    "Fasttanh",
    "Sigmoid",
    "SiLU",
    "Softsign",
    "Hardswish",
    "ReLU",
    "PReLU",
    "LeakyReLU",
    "Hardtanh",
    "LeakyHardtanh",
];

pub fn read(node: &Node) -> Result<Activation> {
    let name = if node.value.is_object() {
        node.get("type")
    } else {
        node.clone()
    };
    let setting = |key, default| node.get(key).number_or(default).map(|value| value as f32);
    Ok(match name.word(&NAMES)? {
        "Tanh" => Activation::Tanh,
        "Fasttanh" => Activation::RoughTanh,
        "Sigmoid" => Activation::Sigmoid,
        "SiLU" => Activation::Silu,
        "Softsign" => Activation::Softsign,
        "Hardswish" => Activation::Hardswish,
        "ReLU" => Activation::Leaky(vec![0.0]),
        "PReLU" if !node.has("negative_slope") && node.has("negative_slopes") => {
            // Every layer may get a copy, so the list is checked before any is made.
            let list = node.get("negative_slopes");
            match list.floats()? {
                slopes if slopes.len() <= limits::CHANNELS => Activation::Leaky(slopes),
                _ => return Err(list.fault(format!("is over the limit of {}", limits::CHANNELS))),
            }
        }
        "LeakyReLU" | "PReLU" => Activation::Leaky(vec![setting("negative_slope", DEFAULT_SLOPE)?]),
        "Hardtanh" => Activation::Clip {
            knees: [-1.0, 1.0],
            slopes: [0.0; 2],
        },
        "LeakyHardtanh" => Activation::Clip {
            knees: [setting("min_val", -1.0)?, setting("max_val", 1.0)?],
            slopes: [
                setting("min_slope", DEFAULT_SLOPE)?,
                setting("max_slope", DEFAULT_SLOPE)?,
            ],
        },
        other => return Err(name.fault(format!("`{other}` is an unknown activation"))),
    })
}
