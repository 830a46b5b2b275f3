//! Saves and opens a sound through the C interface, as VCV Rack does.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, c_char, c_void};
use std::path::Path;
use std::time::{Duration, Instant};
use std::{fs, ptr};

use serde_json::json;
use stomprack_rack::FULL_SCALE;
// Only its C symbols are used, which would not link it.
use stomprack_vcv as _;

use crate::front_ends::input;

// As `vcv/include/stomprack.h` declares them.
const MOST: usize = 32;

unsafe extern "C" {
    fn stomprack_new(slug: *const c_char) -> *mut c_void;
    fn stomprack_free(module: *mut c_void);
    fn stomprack_free_text(text: *mut c_char);
    fn stomprack_load(module: *mut c_void, state: *const c_char, params: *const f32)
    -> *mut c_char;
    fn stomprack_latency(module: *mut c_void) -> u32;
    fn stomprack_save(module: *mut c_void) -> *mut c_char;
    fn stomprack_act(module: *mut c_void, action: *const c_char) -> *mut c_char;
    fn stomprack_process(module: *mut c_void, inputs: *const f32, patched: u32, outputs: *mut f32);
}

/// # Safety
/// `text` is null, or has just come from the library.
unsafe fn take_text(text: *mut c_char) -> Option<String> {
    if text.is_null() {
        return None;
    }
    // SAFETY: The library's texts end in a NUL, and are the caller's to free.
    unsafe {
        let owned = CStr::from_ptr(text).to_str().unwrap().to_owned();
        stomprack_free_text(text);
        Some(owned)
    }
}

/// A Pedal module, which one thread uses.
struct Pedal(*mut c_void);

impl Pedal {
    fn new() -> Self {
        // SAFETY: The slug ends in a NUL.
        let module = unsafe { stomprack_new(c"Pedal".as_ptr()) };
        assert!(!module.is_null());
        Self(module)
    }

    fn load(&mut self, state: &str) {
        let state = CString::new(state).unwrap();
        // SAFETY: The module is alive, the state ends in a NUL, and the params may be null.
        let refusal = unsafe { take_text(stomprack_load(self.0, state.as_ptr(), ptr::null())) };
        assert_eq!(refusal, None);
    }

    fn latency(&mut self) -> usize {
        // SAFETY: The module is alive.
        unsafe { stomprack_latency(self.0) as usize }
    }

    fn save(&mut self) -> String {
        // SAFETY: The module is alive.
        unsafe { take_text(stomprack_save(self.0)) }.unwrap()
    }

    fn act(&mut self, action: &str, path: &Path) {
        let action = CString::new(json!({"do": action, "path": path}).to_string()).unwrap();
        // SAFETY: The module is alive, and the action ends in a NUL.
        let fault = unsafe { take_text(stomprack_act(self.0, action.as_ptr())) };
        assert_eq!(fault, None);
    }

    fn process(&mut self, sample: f32) -> f32 {
        let (mut inputs, mut outputs) = ([0.0; MOST], [0.0; MOST]);
        inputs[0] = sample * FULL_SCALE;
        // SAFETY: The module is alive, and both arrays have the length that it asks for.
        unsafe { stomprack_process(self.0, inputs.as_ptr(), 1, outputs.as_mut_ptr()) };
        outputs[0] / FULL_SCALE
    }
}

impl Drop for Pedal {
    fn drop(&mut self) {
        // SAFETY: The module is alive, and is not used again.
        unsafe { stomprack_free(self.0) };
    }
}

pub fn save(source: &Path, path: &Path) {
    let mut pedal = Pedal::new();
    pedal.act("open", source);
    let start = Instant::now();
    while !pedal.save().contains("Mine") {
        assert!(start.elapsed() < Duration::from_secs(120));
        for _ in 0..256 {
            pedal.process(0.0);
        }
    }
    fs::write(path, pedal.save()).unwrap();
}

/// Gives the sound, and saves the patch as `next`.
pub fn play(path: &Path, next: &Path) -> Vec<f32> {
    let mut pedal = Pedal::new();
    pedal.load(&fs::read_to_string(path).unwrap());
    let latency = pedal.latency();
    let input = [input(), vec![0.0; latency]].concat();
    let mut samples: Vec<_> = input.iter().map(|sample| pedal.process(*sample)).collect();
    samples.drain(..latency);
    pedal.act("save", next);
    samples
}
