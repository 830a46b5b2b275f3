//! The flash store, and power cuts.

use std::cell::Cell;

use stomprack_dsp::AssetKind;
use stomprack_dsp::convolver::Ir;
use stomprack_firmware::store::{Error, State, Store};
use stomprack_firmware::{Flash, FlashFault, SECTOR};
use stomprack_fixtures as fixtures;
use stomprack_pedal::{Message, Name, Patch, Setup};
use stomprack_sysex::pedal::{Reason, Setting};

use crate::bench::{Bench, SECOND, USB, named, small_flash};

/// What a cut leaves of the write or the erase that it falls in.
#[derive(Clone, Copy, Debug)]
enum Tear {
    Nothing,
    FirstHalf,
    /// All but the first byte, which is where a page's state is kept.
    AllButFirst,
    SomeBits,
}

impl Tear {
    /// The bits of byte `index` that get their new value.
    fn mask(self, index: usize, length: usize) -> u8 {
        match self {
            Self::FirstHalf if index < length / 2 => 0xFF,
            Self::AllButFirst if index > 0 => 0xFF,
            Self::SomeBits => crc32fast::hash(&(index + length).to_le_bytes()) as u8,
            _ => 0,
        }
    }
}

/// A flash whose power fails after a number of writes and erases.
struct Failing<'a> {
    image: &'a mut Vec<u8>,
    /// Below zero once it has failed.
    writes_left: &'a Cell<i32>,
    tear: Tear,
}

impl Failing<'_> {
    fn change(
        &mut self,
        address: u32,
        length: usize,
        new: impl Fn(usize, u8) -> u8,
    ) -> Result<(), FlashFault> {
        let left = self.writes_left.replace(self.writes_left.get() - 1);
        let cells = &mut self.image[address as usize..][..length];
        for (index, cell) in cells.iter_mut().enumerate() {
            let mask = match left {
                1.. => 0xFF,
                0 => self.tear.mask(index, length),
                _ => 0,
            };
            *cell = *cell & !mask | new(index, *cell) & mask;
        }
        (left > 0).then_some(()).ok_or(FlashFault)
    }
}

impl Flash for Failing<'_> {
    fn size(&self) -> u32 {
        self.image.size()
    }

    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), FlashFault> {
        self.image.read(address, bytes)
    }

    fn program(&mut self, address: u32, bytes: &[u8]) -> Result<(), FlashFault> {
        self.change(address, bytes.len(), |index, old| old & bytes[index])
    }

    fn erase(&mut self, address: u32) -> Result<(), FlashFault> {
        self.change(address, SECTOR as usize, |_, _| 0xFF)
    }
}

/// All that a pedal finds at power-on.
#[derive(Clone, Debug, Default, PartialEq)]
struct Found {
    presets: Vec<(u8, Patch)>,
    state: Option<State>,
    setup: Option<Setup>,
    assets: Vec<(Name, Vec<u8>)>,
}

fn found(image: &mut Vec<u8>) -> Found {
    let (mut store, contents) = Store::open(image).unwrap();
    let assets = store.assets().into_iter();
    let assets = assets.map(|it| (it.name, store.read_asset(it.kind, it.checksum).unwrap()));
    Found {
        presets: contents.presets().collect(),
        state: contents.state(),
        setup: contents.setup(),
        assets: assets.collect(),
    }
}

fn on_channel(value: u16) -> Setup {
    let (mut setup, key) = (Setup::default(), Setting::MidiChannel);
    assert!(setup.apply(&Message::SetSetting { key, value }));
    setup
}

/// Makes the change numbered `step` in the store, and in what should be found there.
fn change(step: u8, store: &mut Store<impl Flash>, wanted: &mut Found) -> Result<(), Error> {
    let patch = named(&format!("Step {step}"));
    match step % 8 {
        0 => {
            let (preset, bypassed) = (Some(step), step.is_multiple_of(16));
            store.save_state(wanted.state.insert(State {
                patch,
                preset,
                bypassed,
            }))
        }
        1 => store.save_setup(wanted.setup.insert(on_channel(u16::from(step) % 17))),
        2 if step % 32 == 26 => {
            let (_, oldest) = wanted.assets.remove(0);
            store.erase_asset(AssetKind::Ir, crc32fast::hash(&oldest))
        }
        2 => {
            let (name, bytes) = (
                Name::truncated(&format!("{}", step % 16)),
                vec![step; 5_000],
            );
            let old = wanted.assets.iter().position(|it| it.0 == name);
            let old = old.map(|index| crc32fast::hash(&wanted.assets.remove(index).1));
            wanted.assets.push((name, bytes.clone()));
            store.save_asset(AssetKind::Ir, name, &bytes, old)
        }
        kind => {
            // The first few are never written again, so they must be carried from page to page.
            let number = if step < 8 { 120 + step } else { step % 3 };
            let patch = Some(patch).filter(|_| step < 8 || kind != 7);
            wanted.presets.retain(|it| it.0 != number);
            wanted.presets.extend(patch.map(|patch| (number, patch)));
            wanted.presets.sort_by_key(|it| it.0);
            store.save_preset(number, patch.as_ref())
        }
    }
}

#[test]
fn a_power_cut_at_any_write_leaves_the_old_or_the_new_and_a_store_that_works() {
    // Another firmware's leavings, so that formatting is cut off too.
    let mut image = small_flash();
    image.fill(0x5A);
    let (mut old, mut cuts, mut first_page_was_erased) = (Found::default(), 0, false);
    for step in 0..120 {
        let (mut new, mut whole) = (old.clone(), image.clone());
        change(step, &mut Store::open(&mut whole).unwrap().0, &mut new).unwrap();
        assert!(found(&mut whole) == new, "step {step} was not stored");

        for tear in [
            Tear::Nothing,
            Tear::FirstHalf,
            Tear::AllButFirst,
            Tear::SomeBits,
        ] {
            for writes in 0.. {
                let (mut torn, writes_left) = (image.clone(), Cell::new(writes));
                let flash = Failing {
                    image: &mut torn,
                    writes_left: &writes_left,
                    tear,
                };
                let outcome =
                    Store::open(flash).and_then(|mut it| change(step, &mut it.0, &mut old.clone()));
                if writes_left.get() >= 0 {
                    break;
                }
                cuts += 1;
                let place = format!("step {step}, write {writes}, {tear:?}");
                let mut after = found(&mut torn);
                assert!(outcome.is_err(), "{place}: the failure was not reported");
                assert!(after == old || after == new, "{place}: neither old nor new");

                let mut store = Store::open(&mut torn).unwrap().0;
                change(3 + 8 * (1 + step % 8), &mut store, &mut after).unwrap();
                assert!(found(&mut torn) == after, "{place}: the next write failed");
            }
        }
        first_page_was_erased |= step > 0 && whole[8_192] == 0xFF;
        (old, image) = (new, whole);
    }
    assert!(cuts > 1_000 && first_page_was_erased, "{cuts} cuts");
}

#[test]
fn a_full_flash_refuses_an_upload_and_takes_it_once_another_is_erased() {
    let mut image = small_flash();
    let (mut store, _) = Store::open(&mut image).unwrap();
    let (kind, name) = (AssetKind::Model, Name::truncated("Amp"));
    let [first, second, third] = [1, 2, 3].map(|byte| vec![byte; 60_000]);
    store.save_asset(kind, name, &first, None).unwrap();
    store.save_asset(kind, name, &second, None).unwrap();
    assert_eq!(store.save_asset(kind, name, &third, None), Err(Error::Full));
    store.erase_asset(kind, crc32fast::hash(&first)).unwrap();
    store.save_asset(kind, name, &third, None).unwrap();
    assert!(found(&mut image).assets == [(name, second), (name, third)]);
}

#[test]
fn a_flash_in_a_newer_format_is_left_alone_and_storing_says_why() {
    let mut image = fixtures::read("flash.bin");
    image.resize(small_flash().len(), 0xFF);
    image[8] = 2;
    let before = image.clone();
    let mut bench = Bench::new(&mut image);
    let (reason, text) = bench.ask(&Message::StorePreset { number: 0 }).unwrap_err();
    assert_eq!(reason, Reason::NewerVersion);
    assert!(text.contains("format 2"), "{text}");
    assert!(bench.play([0.1; 2])[0][0] > 0.1, "it still plays");
    // The pedal saves these two by itself, once it has been quiet.
    let (key, value) = (Setting::MidiChannel, 3);
    bench.send(USB, &Message::SetSetting { key, value });
    bench.send(USB, &Message::SetType { slot: 0, effect: 1 });
    bench.wait(3 * SECOND);
    assert!(image == before);
}

#[test]
fn a_write_that_fails_is_refused_and_not_acknowledged() {
    let (mut image, writes_left) = (small_flash(), Cell::new(100));
    let mut bench = Bench::new(Failing {
        image: &mut image,
        writes_left: &writes_left,
        tear: Tear::Nothing,
    });
    writes_left.set(0);
    let refusal = bench.ask(&Message::StorePreset { number: 0 }).unwrap_err();
    assert_eq!(refusal.0, Reason::StorageFailed);
}

fn version_1() -> Found {
    let ir = Ir::from_bytes(b"SRIR\x01\0\0\0\x01\0\0\0\0\0\0\x40\0\0\0\x3F").unwrap();
    Found {
        presets: vec![(0, named("First")), (127, named("Letzte Größe"))],
        state: Some(State {
            patch: named("Edited"),
            preset: Some(127),
            bypassed: true,
        }),
        setup: None,
        assets: vec![(Name::truncated("Half"), ir.to_bytes())],
    }
}

#[test]
fn a_flash_of_version_1_is_read() {
    let mut image = include_bytes!("flash-version-1.bin").to_vec();
    image.resize(small_flash().len(), 0xFF);
    let mut found = found(&mut image);
    let setup = found.setup.take().unwrap();
    assert_eq!(setup.channel.unwrap().number(), 9);
    assert_eq!(found, version_1());
}

#[test]
fn a_full_flash_of_version_1_is_read_whole() {
    let mut image = fixtures::read("flash.bin");
    image.resize(small_flash().len(), 0xFF);
    let files = fixtures::files();
    let labels = Store::open(&mut image).unwrap().0.assets().into_iter();
    assert!(labels.map(|it| it.kind).eq(files.iter().map(|it| it.0)));
    let wanted = Found {
        presets: fixtures::presets(),
        state: Some(State {
            patch: fixtures::patch(),
            preset: Some(5),
            bypassed: true,
        }),
        setup: Some(fixtures::setup()),
        assets: files.into_iter().map(|it| (it.1, it.2)).collect(),
    };
    assert_eq!(found(&mut image), wanted);
}
