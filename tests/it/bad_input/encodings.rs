//! Every typed file gives the same result however it was saved, or says why it may not.

use super::{MODEL, words};
use crate::support::Folder;

/// Each kind of file, with `NAME` on its second line, and a command that shows that name.
fn kinds() -> [(&'static str, String, &'static str); 5] {
    let model = MODEL.replacen('\n', "\n\"metadata\": {\"name\": \"NAME\"},\n", 1);
    let rack = "\nname = \"NAME\"\nmodule = [{ type = 'lfo' }]\n";
    let message = "\n{\"device\":\"pedal\", \"message\":\"set_name\", \"name\":\"NAME\"}\n";
    [
        ("it.toml", "\nname = \"NAME\"\n".into(), "info it.toml"),
        ("it.toml", rack.into(), "info it.toml"),
        (
            "it.toml",
            "[[preset]]\nname = \"NAME\"\n".into(),
            "stegosaurus show it.toml",
        ),
        ("it.nam", model, "info it.nam"),
        ("it.jsonl", message.into(), "encode it.jsonl /dev/null"),
    ]
}

fn with_name(text: &str, name: &[u8]) -> Vec<u8> {
    let (before, after) = text.split_once("NAME").unwrap();
    [before.as_bytes(), name, after.as_bytes()].concat()
}

#[test]
fn any_form_of_unicode_gives_the_same_result() {
    let folder = Folder::new();
    for (name, text, line) in kinds() {
        let run = |bytes: Vec<u8>| {
            folder.write(name, bytes);
            let printed = folder.run(&words(line));
            assert_eq!(printed.err, "");
            printed.out
        };
        let text = text.replace("NAME", "Звук");
        let clean = run(text.clone().into());
        let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        for saved in [
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            format!("\u{FEFF}{windows}\u{1A}").into(),
            text.replace('\n', "\r").into(),
        ] {
            assert_eq!(run(saved), clean, "{line}");
        }
    }
}

#[test]
fn letters_that_must_be_guessed_get_a_warning_with_their_line() {
    let folder = Folder::new();
    for (name, text, line) in kinds() {
        // "Звук" in Windows-1251.
        let legacy = with_name(&text, b"\xC7\xE2\xF3\xEA");
        let mixed = [b"\xEF\xBB\xBF", &legacy[..]].concat();
        for (saved, cause) in [
            (legacy, "is not Unicode"),
            (mixed, "has bytes that are not"),
        ] {
            folder.write(name, saved);
            let err = folder.run(&words(line)).err;
            assert!(err.contains(&format!("{name}: line 2: {cause}")), "{err}");
        }
    }
}

#[test]
fn a_refusal_that_may_come_of_the_encoding_says_so() {
    let folder = Folder::new();
    for (name, text, line) in kinds() {
        // "表" in Shift JIS, whose second byte is a backslash.
        folder.write(name, with_name(&text, b"\x95\x5C"));
        let err = folder.refuse(&words(line));
        assert!(err.contains("save it as UTF-8"), "{err}");

        let letters = "\u{FEFF}".chars().chain(text.chars()).map(u32::from);
        folder.write(name, Vec::from_iter(letters.flat_map(u32::to_le_bytes)));
        let err = folder.refuse(&words(line));
        assert!(err.contains("is in UTF-32"), "{err}");
    }
}

#[test]
fn one_stray_byte_spoils_no_other_letter() {
    let folder = Folder::new();
    folder.write("it.toml", with_name("name = 'Größe NAME'", b"\xE9"));
    let printed = folder.run(&words("info it.toml"));
    assert!(printed.out.contains("Größe é") && printed.err.contains("is not Unicode"));
}

#[test]
fn a_comment_in_any_encoding_leaves_hex_text_as_it_is() {
    let (folder, text) = (Folder::new(), "# NAME\nF0 7E 7F 06 01 F7\n");
    let wide = format!("\u{FEFF}{}", text.replace("NAME", "ð"));
    let wide = wide.encode_utf16().flat_map(u16::to_le_bytes).collect();
    // "Пример" in Windows-1251 ends in the byte F0.
    for saved in [with_name(text, b"\xCF\xF0\xE8\xEC\xE5\xF0"), wide] {
        folder.write("it.hex", saved);
        let printed = folder.run(&words("decode it.hex"));
        assert!(printed.out.contains("device_inquiry") && printed.err.is_empty());
    }
}

#[test]
fn case_width_and_decimal_commas_do_not_change_a_model() {
    let folder = Folder::new();
    let typed = MODEL
        .replace("ConvNet", " CONVNET")
        .replace("Tanh", "ｔａｎｈ");
    folder.write("clean.nam", MODEL);
    folder.write("typed.nam", typed.replace("2.1", "\"2,1\""));
    let [clean, typed] = ["clean.nam", "typed.nam"].map(|it| folder.run(&["info", it]).out);
    assert!(clean.contains("checksum") && clean == typed);
}
