//! Patch and rack files.

use stomprack_files::typed::{Document, Value};
use stomprack_files::{patch, text};
use stomprack_rack::{Context, Rack};

use crate::sound::{self, FACTORY};
use crate::{accepted, assert_printable, nowhere};

/// Each Pedal reserves its delay memory, so larger racks are only read.
pub const MOST_PLAYED: usize = 12;

/// Whether `text`, or the TOML within it, has a path from the root. Following one would have the
/// fuzzer read or record over a file that is not its own.
pub fn leads_outside(text: &str) -> bool {
    fn within(value: Value<'_>) -> bool {
        match (value.table(), value.text()) {
            (Ok(table), _) => table.values().any(within),
            (_, Ok(text)) => value.is_quoted() && leads_outside(&text),
            _ => value.is_list() && value.items().any(within),
        }
    }
    let patch = text.split("\n[device]\n").next().unwrap_or_default();
    let holds_one = |text| {
        Document::parse(nowhere(), text).is_ok_and(|document| document.root().values().any(within))
    };
    text.trim_start().starts_with(['/', '\\']) || holds_one(text) || holds_one(patch)
}

pub fn patch(bytes: &[u8]) -> bool {
    let text = text::decode(bytes);
    FACTORY.with(|library| {
        let read = || accepted(patch::from_toml(&text, nowhere(), library));
        let Some(loaded) = (!leads_outside(&text)).then(read).flatten() else {
            return false;
        };
        loaded.warnings.iter().for_each(|it| assert_printable(it));
        sound::check_saving(&loaded.patch, library);
        sound::play(&loaded.patch, library);
        true
    })
}

pub fn rack(bytes: &[u8]) -> bool {
    let text = text::decode(bytes);
    let Some(rack) = accepted(Rack::parse(nowhere(), &text)) else {
        return false;
    };
    if leads_outside(&text) {
        return true;
    }
    let saved = rack.to_string();
    let again = Rack::parse(nowhere(), &saved).unwrap_or_else(|error| panic!("{error}\n{saved}"));
    assert_eq!(again.cables(), rack.cables());
    assert_eq!(again.to_string(), saved);
    if rack.modules().len() <= MOST_PLAYED {
        play(&rack);
    }
    true
}

pub fn play(rack: &Rack) {
    let mut context = Context::offline();
    context.library = Some(FACTORY.with(Clone::clone));
    let (mut engine, mut handle) = stomprack_rack::start(rack, context);
    let (mut left, mut right) = (sound::notes(), sound::notes());
    engine.process(&mut left, &mut right, &mut |_, message| {
        assert!(message.is_well_formed());
    });
    sound::assert_finite(&[left, right].concat());
    handle.poll();
}
