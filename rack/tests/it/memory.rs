//! What an idle cable costs.

use stomprack_rack::{Context, start};

use crate::support::rack;

const CABLES: usize = 100;
/// Set in the process that measures, in which no other test runs.
const ALONE: &str = "STOMPRACK_MEASURES_MEMORY";

fn resident_kilobytes() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("RssAnon:"));
    line.unwrap().trim_end_matches("kB").trim().parse().unwrap()
}

#[test]
fn an_idle_vmidi_cable_keeps_under_100_kb_resident() {
    if std::env::var_os(ALONE).is_none() {
        let mut test = std::process::Command::new(std::env::current_exe().unwrap());
        test.arg("an_idle_vmidi_cable").env(ALONE, "1");
        // The allocator then clears all that it gives, as it does when it reuses memory.
        let output = test.env("MALLOC_PERTURB_", "1").output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        return assert!(printed.contains("1 passed"), "{printed}");
    }
    let module = |number| format!("id = 'm{number}', type = 'cc_mapper'");
    let cable = |number| format!("m{number}.vmidi > m{}.vmidi", number + 1);
    let modules = Vec::from_iter((0..=CABLES).map(module)).join("\n");
    let chain = rack(&modules, &Vec::from_iter((0..CABLES).map(cable)).join(", "));

    let before = resident_kilobytes();
    let (mut engine, _handle) = start(&chain, Context::offline());
    engine.process(&mut [0.0; 4_096], &mut [0.0; 4_096], &mut |_, _| {});
    let each = (resident_kilobytes() - before) / CABLES;
    assert!(each < 100, "{each} kB");
}
