//! The `ms2000` commands that work on files.

use super::Bench;
use super::simulated::{BANK, korg, memory, program};

fn bench() -> Bench {
    let bench = Bench::serial();
    bench.folder.write("all.syx", korg(4, 0x50, &memory()));
    bench
}

#[test]
fn programs_are_listed_and_shown_by_place_or_name() {
    let bench = bench();
    let list = bench.expect(0, "ms2000 list all.syx").out;
    assert_eq!(
        list.lines().nth(16),
        Some("B01  Sound 17      single   117 BPM")
    );
    assert!(list.ends_with("H16  Sound 128     single   228 BPM\nglobal settings\n"));
    let json = bench.expect(0, "ms2000 list all.syx --json").out;
    assert!(json.starts_with(r#"{"place":"A01","name":"Sound 1","mode":"single","tempo":101}"#));

    let words = |line: &str| Vec::from_iter(bench.expect(0, line).out.split_whitespace()).join(" ");
    let shown = words("ms2000 show all.syx sound17");
    assert!(
        shown.starts_with("name Sound 17 tempo 117 mode single"),
        "{shown}"
    );
    assert!(shown.contains("timbre1.cutoff 127") && !shown.contains("timbre2.cutoff"));
    assert!(words("ms2000 show all.syx --global").starts_with("tune -5 transpose 0"));

    bench.folder.write("other.syx", b"\xF0\x43\x00\xF7");
    for (line, cause) in [
        ("ms2000 show all.syx", "holds 128 programs"),
        ("ms2000 show all.syx 129", "its last is H16"),
        ("ms2000 show all.syx Suond99", "the nearest is `Sound 99`"),
        ("ms2000 list other.syx", "other.syx: holds no MS2000"),
    ] {
        assert!(bench.expect(1, line).err.contains(cause), "{line}");
    }
}

#[test]
fn extracting_and_merging_keep_every_byte() {
    let bench = bench();
    bench.expect(0, "ms2000 extract all.syx H16 2 --out two.syx");
    let two = [program("Sound 128", 228), program("Sound 2", 102)];
    assert_eq!(
        bench.folder.read("two.syx"),
        two.each_ref().map(|it| korg(4, 0x40, it)).concat()
    );

    bench.expect(
        0,
        "ms2000 merge two.syx --into all.syx --at A05 --out merged.syx",
    );
    let mut expected = memory();
    expected[4 * 254..6 * 254].copy_from_slice(&two.concat());
    assert!(bench.folder.read("merged.syx") == korg(4, 0x50, &expected));

    bench.expect(0, "ms2000 merge two.syx two.syx --out new.mid");
    let printed = bench.expect(0, "ms2000 list new.mid");
    assert!(printed.out.contains("A04  Sound 2 ") && printed.out.contains("A05  INIT Program"));
    assert_eq!(printed.err, "");
    let err = bench
        .expect(1, "ms2000 merge two.syx all.syx --out x.syx")
        .err;
    assert!(
        err.contains("all.syx: has 128 programs, and the bank room for 126"),
        "{err}"
    );
}

#[test]
fn renaming_changes_only_the_name_and_never_rewrites_a_damaged_file() {
    let bench = bench();
    let file = |memory: &[u8]| [&b"\xF0\x43\x00\xF7"[..], &korg(4, 0x4C, &memory[..BANK])].concat();
    bench.folder.write("bank.syx", file(&memory()));
    bench.expect(0, "ms2000 rename bank.syx A02 909");
    bench.expect(0, "ms2000 rename bank.syx 909 Lead");
    let mut expected = memory();
    expected[254..508].copy_from_slice(&program("Lead", 102));
    assert!(bench.folder.read("bank.syx") == file(&expected));
    assert!(
        bench
            .expect(1, "ms2000 rename bank.syx 1 Flûte")
            .err
            .contains("ASCII")
    );

    bench.folder.write("cut.syx", &file(&memory())[..36_000]);
    let err = bench.expect(1, "ms2000 rename cut.syx 1 Lead").err;
    assert!(err.contains("123 whole programs, and lacks H12 to H16") && err.contains("--out"));
    assert_eq!(bench.folder.read("cut.syx").len(), 36_000);
}

#[test]
fn a_patch_is_made_from_the_effects_and_said_to_be_approximate() {
    let bench = bench();
    let mut echo = program("Echo", 90);
    (echo[20], echo[21]) = (64, 64);
    bench.folder.write("echo.syx", korg(0, 0x40, &echo));
    let printed = bench.expect(0, "ms2000 to-patch echo.syx --out echo.toml");
    assert!(printed.err.contains("approximates"));
    let library = stomprack_files::library::Library::new();
    let patch = stomprack_files::patch::open(&bench.folder.path("echo.toml"), &library)
        .unwrap()
        .patch;
    assert_eq!(
        (patch.name.as_str(), patch.tempo.unwrap().to_f32()),
        ("Echo", 90.0)
    );
    assert_eq!(patch.slots[0].info().unwrap().key, "delay");
}
