//! Plays the same cases on the emulated Cortex-M7, on the desktop, in the plugin and in the rack,
//! compares every sample, and holds the board to its budgets.

mod cases;
mod front_ends;
mod players;
mod profile;
mod random;
mod verdict;

use std::sync::Mutex;
use std::thread;

use anyhow::{Result, ensure};
use stomprack_pedal::Role;
use stomprack_simd::Width;

use cases::Case;
use front_ends::Script;
use players::Rig;
use verdict::Verdict;

/// The Daisy's stack, less what its MIDI ports and its drivers take in between.
const MOST_STACK: u32 = (56 - 14) << 10;

#[derive(clap::Args)]
pub struct Args {
    /// Play only the cases with one of these texts in their names
    filters: Vec<String>,
    /// Show which functions take the instructions, and compare nothing
    #[arg(long, requires = "filters")]
    profile: bool,
}

pub fn run(args: Args) -> Result<()> {
    let rig = Rig::new()?;
    let mut cases = cases::all(&rig.library);
    cases.extend((1..=8).map(|seed| random::case(seed, &rig.library.catalogue())));
    let is_wanted = |case: &Case| {
        let (name, mut filters) = (case.name.to_lowercase(), args.filters.iter());
        args.filters.is_empty() || filters.any(|text| name.contains(&text.to_lowercase()))
    };
    cases.retain(is_wanted);
    ensure!(!cases.is_empty(), "no case has such a name");
    if args.profile {
        return cases.iter().try_for_each(|case| {
            println!("{}", case.name);
            profile::print(&rig.on_board(case)?, &rig.profile(case)?)
        });
    }

    let verdicts = judge_all(&rig, &cases)?;
    println!("Cortex-M7 instructions a frame. `still` is the worst block while nothing changes.\n");
    println!("{}", Verdict::HEADING);
    verdicts.iter().for_each(|verdict| println!("{verdict}"));

    let widths: Vec<_> = Width::available().map(Width::name).collect();
    let sum = |count: fn(&Verdict) -> usize| verdicts.iter().map(count).sum::<usize>();
    println!(
        "\n{} cases; {} samples compared among the Cortex-M7, the desktop ({}), the plugin and the rack; {} differ",
        verdicts.len(),
        sum(|verdict| verdict.compared),
        widths.join(", "),
        sum(|verdict| verdict.differing),
    );
    println!("{} replies compared", sum(|verdict| verdict.replies));
    let stack = verdicts
        .iter()
        .map(|verdict| verdict.stack)
        .max()
        .unwrap_or(0);
    println!("deepest stack: {stack} of {MOST_STACK} bytes");

    let faults: Vec<_> = verdicts.iter().flat_map(Verdict::faults).collect();
    ensure!(faults.is_empty(), "\n{}", faults.join("\n"));
    ensure!(stack <= MOST_STACK, "the stack is too deep");
    Ok(())
}

fn judge(rig: &Rig, case: &Case) -> Result<Verdict> {
    let mut verdict = Verdict::new(rig, case, &rig.on_board(case)?);
    let script = Script::of(case);
    let (wanted, _) = script.on_bare_pedal(&rig.library, Role::Plugin);
    verdict.compare_front_end(
        "the plugin",
        &script.in_plugin()?,
        &wanted,
        wanted.replies.len(),
    );
    let (wanted, due) = script.on_bare_pedal(&rig.library, Role::Device);
    verdict.compare_front_end("the rack", &script.in_rack(&rig.library)?, &wanted, due);
    Ok(verdict)
}

/// The verdicts in order, with a case on each core.
fn judge_all(rig: &Rig, cases: &[Case]) -> Result<Vec<Verdict>> {
    let (waiting, done) = (Mutex::new(cases.iter().enumerate()), Mutex::new(Vec::new()));
    let next = || waiting.lock().ok()?.next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some((index, case)) = next() {
                    let verdict = judge(rig, case);
                    let verdict = verdict.map_err(|error| error.context(case.name.clone()));
                    done.lock().expect("none panicked").push((index, verdict));
                }
            });
        }
    });
    let mut done = done.into_inner().expect("none panicked");
    done.sort_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, verdict)| verdict).collect()
}

#[cfg(test)]
mod tests {
    use stomprack_firmware::BLOCK;

    use super::*;

    #[test]
    fn one_flipped_bit_a_lost_block_and_one_slow_block_are_each_caught() {
        let rig = Rig::new().unwrap();
        let mut cases = cases::all(&rig.library).into_iter();
        let case = cases.find(|case| case.name == "overdrive, stock").unwrap();
        let true_to_life = rig.on_board(&case).unwrap();
        let faults = |spoil: fn(&mut stomprack_emulator::Recording)| {
            let mut recording = true_to_life.clone();
            spoil(&mut recording);
            Verdict::new(&rig, &case, &recording).faults().join("\n")
        };
        assert_eq!(faults(|_| {}), "");

        let flipped = faults(|recording| {
            let sample = &mut recording.frames[4_321][1];
            *sample = f32::from_bits(sample.to_bits() ^ 1);
        });
        let wanted = "overdrive, stock: scalar differs in 1 samples, first at frame 4321, right";
        assert!(flipped.starts_with(wanted), "{flipped}");
        assert_eq!(flipped.lines().count(), Width::available().count());

        let short = faults(|it| it.frames.truncate(it.frames.len() - BLOCK));
        assert!(short.contains("differs in 64 samples"), "{short}");
        let slow = faults(|it| it.instructions[100] = 8_000 * BLOCK as u32);
        assert!(slow.contains("its worst block takes 8000"), "{slow}");

        let script = Script::of(&case);
        let (wanted, due) = script.on_bare_pedal(&rig.library, Role::Device);
        let mut played = script.in_rack(&rig.library).unwrap();
        let rack_faults = |played: &front_ends::Performance| {
            let mut verdict = Verdict::new(&rig, &case, &true_to_life);
            verdict.compare_front_end("the rack", played, &wanted, due);
            verdict.faults().join("\n")
        };
        assert_eq!(rack_faults(&played), "");
        played.replies.remove(0);
        played.frames[4_321][0] *= 1.0 + f32::EPSILON;
        let spoilt = rack_faults(&played);
        assert!(spoilt.contains("the rack differs in 1 samples"), "{spoilt}");
        assert!(spoilt.contains("the rack differs in reply"), "{spoilt}");
    }
}
