//! Which functions a case spends its instructions in.

use std::collections::BTreeMap;

use anyhow::Result;
use object::{Object, ObjectSymbol, SymbolKind};
use stomprack_emulator::Recording;
use stomprack_firmware::BLOCK;

const ROWS: usize = 14;

/// Prints the mean over all blocks, and then the worst block. `addresses` has each block's samples.
pub fn print(recording: &Recording, addresses: &[Vec<u32>]) -> Result<()> {
    let image = std::fs::read(stomprack_emulator::build("emulated")?)?;
    let image = object::File::parse(&*image)?;
    let functions = image.symbols().filter(|it| it.kind() == SymbolKind::Text);
    // The lowest bit of a function's address only says that it is Thumb code.
    let named = functions.filter_map(|it| Some((it.address() as u32 & !1, it.name().ok()?)));
    let functions: BTreeMap<_, _> = named.collect();

    let counts = &recording.instructions;
    let worst = (0..counts.len()).max_by_key(|it| counts[*it]).unwrap_or(0);
    for (title, blocks) in [
        ("mean".to_owned(), 0..counts.len()),
        (format!("block {worst}"), worst..worst + 1),
    ] {
        let total: f64 = counts[blocks.clone()].iter().copied().map(f64::from).sum();
        let (a_frame, samples) = (
            total / (blocks.len() * BLOCK) as f64,
            addresses[blocks].concat(),
        );
        let mut hits = BTreeMap::<_, u32>::new();
        for address in &samples {
            let function = functions.range(..=address).next_back();
            *hits.entry(function.map_or("?", |it| *it.1)).or_default() += 1;
        }
        let mut hits: Vec<_> = hits.into_iter().collect();
        hits.sort_by_key(|hit| std::cmp::Reverse(hit.1));
        println!("{a_frame:>8.0}  {title}");
        for (name, count) in hits.into_iter().take(ROWS) {
            let share = f64::from(count) / samples.len() as f64;
            let name = format!("{:#}", rustc_demangle::demangle(name));
            println!(
                "{:>8.0}    {:.150}",
                share * a_frame,
                name.replace("stomprack_", "")
            );
        }
    }
    Ok(())
}
