//! `ms2000 pull` and `push`.

use std::thread;
use std::time::Duration;

use super::simulated::{BANK, Synth, korg, memory, program, shared, silent, slow};
use super::{Bench, PATIENT};

#[test]
fn each_dump_is_pulled_exactly_and_pushed_on_the_synths_own_channel() {
    Bench::on_both(|bench| {
        let (synth, answer) = shared(Synth::new(), Synth::answer);
        let device = bench.plug("synth", answer);
        for (what, function, data) in [
            ("all", 0x50, &memory()[..]),
            ("bank", 0x4C, &memory()[..BANK]),
            ("global", 0x51, &memory()[BANK..]),
            ("current", 0x40, &program("Edited", 200)),
        ] {
            bench.run(&device, &format!("ms2000 pull {what}.syx --what {what}"));
            let pulled = bench.folder.read(&format!("{what}.syx"));
            assert!(pulled == korg(Synth::CHANNEL, function, data), "{what}");
        }
        bench.folder.write("other.syx", korg(9, 0x50, &memory()));
        synth.lock().unwrap().memory.fill(0);
        bench.refuse(&device, "ms2000 push other.syx", PATIENT, "--overwrite");
        bench.run(&device, "ms2000 push other.syx B01 --to H16");
        assert_eq!(
            synth.lock().unwrap().memory[BANK - 254..BANK],
            program("Sound 17", 117)
        );
        assert!(synth.lock().unwrap().memory[..BANK - 254] == [0; BANK - 254]);
        bench.run(&device, "ms2000 push other.syx --overwrite");
        assert!(synth.lock().unwrap().memory == memory());
    });
}

#[test]
fn a_slow_synth_is_waited_for_and_a_cut_bank_goes_only_program_by_program() {
    let bench = Bench::serial();
    let (synth, answer) = shared(Synth::new(), Synth::answer);
    let device = bench.plug("synth", slow(answer));
    bench
        .folder
        .write("cut.syx", &korg(0, 0x4C, &memory()[..BANK])[..700]);
    bench.refuse(
        &device,
        "ms2000 push cut.syx --overwrite",
        PATIENT,
        "is cut short",
    );
    bench.refuse(
        &device,
        "ms2000 push cut.syx --to H16",
        PATIENT,
        "room for 1 programs, not 2",
    );
    let printed = bench.run(&device, "ms2000 push cut.syx --to A03");
    assert_eq!(printed.out, "A03  Sound 1\nA04  Sound 2\n");
    assert_eq!(synth.lock().unwrap().memory[508..1016], memory()[..508]);
}

#[test]
fn a_silent_or_refusing_synth_is_reported_and_no_file_appears() {
    Bench::on_both(|bench| {
        bench
            .folder
            .write("one.syx", korg(0, 0x40, &program("One", 99)));
        let device = bench.plug("mute", silent);
        bench.refuse(
            &device,
            "ms2000 pull x.syx",
            "0.1",
            "did not answer the request on channel 1",
        );
        bench.refuse(
            &device,
            "ms2000 push one.syx --channel 5",
            "0.1",
            "the dump on channel 5",
        );

        let mut synth = Synth::new();
        synth.is_protected = true;
        let device = bench.plug("locked", move |bytes| synth.answer(bytes));
        bench.refuse(
            &device,
            "ms2000 push one.syx --to 2",
            PATIENT,
            "refused the write to A02",
        );

        let device = bench.plug("busy", |_| korg(0, 0x24, &[]));
        bench.refuse(
            &device,
            "ms2000 push one.syx --channel 1",
            PATIENT,
            "memory protected",
        );
        bench.refuse(
            &device,
            "ms2000 pull x.syx --channel 1",
            PATIENT,
            "refused to send",
        );

        let device = bench.plug("lossy", |_| korg(0, 0x50, &[0; 700]));
        bench.refuse(
            &device,
            "ms2000 pull x.syx --channel 1",
            PATIENT,
            "damaged dump",
        );
        assert!(!bench.folder.path("x.syx").exists());
    });
}

#[test]
fn a_dump_that_stops_is_reported_though_the_clock_runs_on() {
    let bench = Bench::serial();
    let (mut port, name) = bench.socket("synth");
    thread::scope(|scope| {
        let line = format!("ms2000 pull x.syx --channel 1 --timeout 3 --port {name}");
        let folder = &bench.folder;
        let command = scope.spawn(move || folder.refuse(&Vec::from_iter(line.split(' '))));
        port.receive(stomprack_link::testing::PATIENCE).unwrap();
        port.send_bytes(&korg(0, 0x50, &memory())[..1000]).unwrap();
        while !command.is_finished() {
            port.send_bytes(&[0xF8]).unwrap();
            thread::sleep(Duration::from_millis(50));
        }
        assert!(
            command
                .join()
                .unwrap()
                .contains("stopped after 1000 of 37392 bytes")
        );
    });
}
