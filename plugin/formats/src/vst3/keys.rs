//! The keys that a host passes to the view.

use keyboard_types::{Key, KeyState, KeyboardEvent, Modifiers, NamedKey};
use vst3::Steinberg::KeyModifier_::{kAlternateKey, kCommandKey, kControlKey, kShiftKey};
use vst3::Steinberg::VirtualKeyCodes;
use vst3::Steinberg::VirtualKeyCodes_::*;

/// A host gives a character, a virtual code or both. `None` is a key that no editor uses.
pub fn event_of(state: KeyState, character: u16, code: i16, held: i16) -> Option<KeyboardEvent> {
    let code = code as VirtualKeyCodes;
    let key = match named_key(code) {
        Some(named) => Key::Named(named),
        None => {
            let typed = char::from_u32(character.into()).filter(|typed| !typed.is_control());
            Key::Character(typed.or_else(|| character_of(code))?.into())
        }
    };
    let modifiers = modifiers_of(held);
    let key = match key {
        // Some hosts give a letter in lower case, whatever is held.
        Key::Character(text) if modifiers.shift() => Key::Character(text.to_ascii_uppercase()),
        key => key,
    };
    Some(KeyboardEvent {
        state,
        key,
        modifiers,
        ..KeyboardEvent::default()
    })
}

fn named_key(code: VirtualKeyCodes) -> Option<NamedKey> {
    Some(match code {
        KEY_BACK => NamedKey::Backspace,
        KEY_TAB => NamedKey::Tab,
        KEY_RETURN | KEY_ENTER => NamedKey::Enter,
        KEY_ESCAPE => NamedKey::Escape,
        KEY_END => NamedKey::End,
        KEY_HOME => NamedKey::Home,
        KEY_LEFT => NamedKey::ArrowLeft,
        KEY_UP => NamedKey::ArrowUp,
        KEY_RIGHT => NamedKey::ArrowRight,
        KEY_DOWN => NamedKey::ArrowDown,
        KEY_PAGEUP => NamedKey::PageUp,
        KEY_PAGEDOWN | KEY_NEXT => NamedKey::PageDown,
        KEY_INSERT => NamedKey::Insert,
        KEY_DELETE => NamedKey::Delete,
        _ => return None,
    })
}

fn character_of(code: VirtualKeyCodes) -> Option<char> {
    Some(match code {
        KEY_SPACE => ' ',
        KEY_NUMPAD0..=KEY_NUMPAD9 => char::from(b'0' + (code - KEY_NUMPAD0) as u8),
        KEY_MULTIPLY => '*',
        KEY_ADD => '+',
        KEY_SEPARATOR => ',',
        KEY_SUBTRACT => '-',
        KEY_DECIMAL => '.',
        KEY_DIVIDE => '/',
        KEY_EQUALS => '=',
        // The digits and letters follow in ASCII's order.
        VKEY_FIRST_ASCII..=255 => {
            let typed = char::from(b'0' + (code - VKEY_FIRST_ASCII) as u8);
            return typed
                .is_ascii_alphanumeric()
                .then(|| typed.to_ascii_lowercase());
        }
        _ => return None,
    })
}

fn modifiers_of(held: i16) -> Modifiers {
    let is_held = |flag| held & flag as i16 != 0;
    // VST3's "command" is the key of shortcuts, and its "control" is the other one.
    let [command, control] = if cfg!(target_os = "macos") {
        [Modifiers::META, Modifiers::CONTROL]
    } else {
        [Modifiers::CONTROL, Modifiers::META]
    };
    let mut modifiers = Modifiers::empty();
    modifiers.set(Modifiers::SHIFT, is_held(kShiftKey));
    modifiers.set(Modifiers::ALT, is_held(kAlternateKey));
    modifiers.set(command, is_held(kCommandKey));
    modifiers.set(control, is_held(kControlKey));
    modifiers
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The numbers are those of the SDK's `keycodes.h`.
    #[test]
    fn a_key_may_come_as_a_character_as_a_code_or_as_both() {
        let key = |character: char, code, held| {
            let event = event_of(KeyState::Down, character as u16, code, held);
            event.map(|event| event.key.to_string())
        };
        assert_eq!(key('é', 0, 0).unwrap(), "é");
        assert_eq!(key('a', 0, 1).unwrap(), "A");
        assert_eq!(key('\0', 7, 0).unwrap(), " ");
        assert_eq!(key('\0', 27, 0).unwrap(), "3");
        assert_eq!(key('\0', 128 + 0x5A - 0x30, 0).unwrap(), "z");
        assert_eq!(key('\r', 4, 0).unwrap(), "Enter");
        assert_eq!(key('\0', 1, 0).unwrap(), "Backspace");
        assert_eq!(key('\0', 0, 0), None);
        assert_eq!(key('\0', -1, 0), None);
    }
}
