//! `effects`, `presets`, `convert`, `info`, `bench` and `completions`.

use serde_json::Value;

use crate::support::Folder;

fn json(folder: &Folder, arguments: &[&str]) -> Value {
    serde_json::from_str(&folder.run(&[arguments, &["--json"]].concat()).out).unwrap()
}

#[test]
fn the_manuals_page_of_effects_is_current() {
    let page = Folder::new().run(&["effects", "--markdown"]).out;
    assert!(
        page == include_str!("../../docs/reference/effects.md"),
        "run `stomprack effects --markdown > docs/reference/effects.md`"
    );
}

#[test]
fn an_effect_is_listed_with_its_ranges() {
    let folder = Folder::new();
    assert!(
        folder
            .run(&["effects", "Delay"])
            .out
            .contains("10 ms to 4000 ms")
    );
    assert_eq!(
        json(&folder, &["effects", "delay"])["knobs"][3]["key"],
        "feedback"
    );
    assert!(folder.refuse(&["effects", "dealy"]).contains("`delay`"));
}

#[test]
fn the_manuals_patch_survives_a_dump() {
    let (folder, manual) = (
        Folder::new(),
        include_str!("../../docs/reference/patches.md"),
    );
    folder.write(
        "p.toml",
        manual
            .split("```")
            .filter_map(|block| block.strip_prefix("toml"))
            .collect::<String>(),
    );
    folder.run(&["convert", "p.toml", "p.syx"]);
    let text = folder.run(&["convert", "p.syx"]).out;
    assert_eq!(text, folder.run(&["convert", "p.toml"]).out);
    assert!(
        text.contains("time = \"120 ms\"") && text.contains("slot 2 feedback"),
        "{text}"
    );
    let facts = json(&folder, &["info", "p.syx"]);
    assert_eq!(
        (&facts["patch"]["slots"]["2"], &facts["patch"]["fits_pedal"]),
        (&"Delay".into(), &true.into())
    );
}

#[test]
fn a_name_puts_no_control_codes_on_the_terminal() {
    let folder = Folder::new();
    folder.write("p.toml", r#"name = "a\u001B[2Jb""#);
    assert!(folder.run(&["info", "p.toml"]).out.contains(r"a\u{1b}[2Jb"));
    assert!(!folder.run(&["convert", "p.toml"]).out.contains('\u{1b}'));
}

#[test]
fn a_listed_preset_opens_by_name() {
    let folder = Folder::new();
    let list = folder.run(&["presets", "--json"]).out;
    let last: Value = serde_json::from_str(list.lines().last().unwrap()).unwrap();
    let name = last["name"].as_str().unwrap();
    assert_eq!(json(&folder, &["info", name])["about"], last["about"]);
    assert!(
        folder
            .refuse(&["info", &format!("{name}x")])
            .contains(&format!("the nearest is `{name}`"))
    );
}

#[test]
fn bench_gives_both_figures() {
    let folder = Folder::new();
    folder.write("p.toml", "[[slot]]\neffect = 'mixer'");
    let figures = json(&folder, &["bench", "p.toml", "--block", "48"]);
    assert_eq!(figures["block"], 48);
    assert!(
        figures["ns_per_frame"].as_f64() > Some(0.0)
            && figures["worst_block_ns"].as_u64() > Some(0)
    );
}

#[test]
fn bench_turns_a_knob_and_changes_patch() {
    let folder = Folder::new();
    folder.write("p.toml", "[[slot]]\neffect = 'delay'");
    let flags = ["--turn", "Slot 1 Mix", "--alternate", "p.toml", "--silence"];
    let figures = json(&folder, &[&["bench", "p.toml"], &flags[..]].concat());
    assert!(figures["ns_per_frame"].as_f64() > Some(0.0));
    let refusal = folder.refuse(&["bench", "p.toml", "--turn", "slot 1 mux"]);
    assert!(refusal.contains("the nearest is `slot 1 mix`"), "{refusal}");
}

#[test]
fn completions_know_the_flags() {
    assert!(
        Folder::new()
            .run(&["completions", "bash"])
            .out
            .contains("--midi-out")
    );
}

#[test]
fn the_manual_lists_every_preset() {
    let manual = include_str!("../../docs/reference/presets.md");
    let list = Folder::new().run(&["presets", "--json"]).out;
    assert!(list.lines().count() >= 24);
    for line in list.lines() {
        let preset: Value = serde_json::from_str(line).unwrap();
        let [name, category, about] =
            ["name", "category", "about"].map(|key| preset[key].as_str().unwrap());
        let row = format!("| {} | {name} | {category} | {about} |", preset["number"]);
        assert!(
            manual.contains(&row),
            "docs/reference/presets.md lacks {row}"
        );
    }
}
