// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'s, F: firmware::Flash>(a: &'s firmware::Firmware<F>) -> &'s (impl Send + ?Sized) where F: Send { a } };
const _: () = { fn has<'s, F: firmware::Flash>(a: &'s firmware::Firmware<F>) -> &'s (impl Unpin + ?Sized) where F: Unpin { a } };
const _: () = { fn has<'s, F: firmware::Flash>(a: &'s firmware::Keeper<F>) -> &'s (impl Send + ?Sized) where F: Send { a } };
const _: () = { fn has<'s, F: firmware::Flash>(a: &'s firmware::Keeper<F>) -> &'s (impl Unpin + ?Sized) where F: Unpin { a } };
const _: () = { fn has<'s, F: firmware::Flash>(a: &'s firmware::store::Store<F>) -> &'s (impl Send + ?Sized) where F: Send { a } };
const _: () = { fn has<'s, F: firmware::Flash>(a: &'s firmware::store::Store<F>) -> &'s (impl Sync + ?Sized) where F: Sync { a } };
const _: () = { fn has<'s, F: firmware::Flash>(a: &'s firmware::store::Store<F>) -> &'s (impl Unpin + ?Sized) where F: Unpin { a } };
const _: () = { fn has<'s, F: firmware::Flash>(a: &'s firmware::store::Store<F>) -> &'s (impl std::panic::RefUnwindSafe + ?Sized) where F: std::panic::RefUnwindSafe { a } };
const _: () = { fn has<'s, F: firmware::Flash>(a: &'s firmware::store::Store<F>) -> &'s (impl std::panic::UnwindSafe + ?Sized) where F: std::panic::UnwindSafe { a } };
const _: () = { fn has<'s, F>(a: &'s firmware::Hardware<F>) -> &'s (impl Send + ?Sized) where F: Send { a } };
const _: () = { fn has<'s, F>(a: &'s firmware::Hardware<F>) -> &'s (impl Sync + ?Sized) where F: Sync { a } };
const _: () = { fn has<'s, F>(a: &'s firmware::Hardware<F>) -> &'s (impl Unpin + ?Sized) where F: Unpin { a } };
const _: () = { fn has<'s, F>(a: &'s firmware::Hardware<F>) -> &'s (impl std::panic::RefUnwindSafe + ?Sized) where F: std::panic::RefUnwindSafe { a } };
const _: () = { fn has<'s>(a: &'s &'s mut Vec<u8>) -> &'s (impl firmware::Flash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s firmware::Controls) -> &'s (impl Auto + Clone + Copy + Default + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s firmware::FlashFault) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + embedded_storage_async::nor_flash::NorFlashError + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s firmware::Inbox) -> &'s (impl Send + Unpin + std::panic::UnwindSafe + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s firmware::Outbox) -> &'s (impl Send + Unpin + std::panic::UnwindSafe + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s firmware::Player) -> &'s (impl Send + Unpin + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s firmware::Socket) -> &'s (impl Send + Unpin + std::panic::UnwindSafe + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s firmware::Words) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s firmware::store::Contents) -> &'s (impl Auto + Clone + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s firmware::store::Error) -> &'s (impl Auto + Clone + Copy + Eq + From<firmware::FlashFault> + From<sequential_storage::Error<firmware::FlashFault>> + PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s firmware::store::Label) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s firmware::store::State) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { struct Own<T>(T); impl<Unknown> firmware::Board for Own<(Unknown,)> {
    fn controls(self: &mut Self) -> firmware::Controls { loop {} }
    fn show(self: &mut Self, _: [bool; 2]) { loop {} }
    fn cycles(self: &mut Self) -> u32 { loop {} }
} };
const _: () = { struct Own<T>(T); impl<Unknown> firmware::Flash for Own<(Unknown,)> {
    fn size(self: &Self) -> u32 { loop {} }
    fn read(self: &mut Self, _: u32, _: &mut [u8]) -> Result<(), firmware::FlashFault> { loop {} }
    fn program(self: &mut Self, _: u32, _: &[u8]) -> Result<(), firmware::FlashFault> { loop {} }
    fn erase(self: &mut Self, _: u32) -> Result<(), firmware::FlashFault> { loop {} }
} };
const _: u32 = firmware::BLOCK_CYCLES;
const _: u32 = firmware::SECTOR;
const _: u32 = firmware::store::FLASH_BYTES;
const _: usize = firmware::BLOCK;
const fn Socket_LONGEST_MESSAGE() -> usize { <firmware::Socket>::LONGEST_MESSAGE }
fn Board_as_dyn(a: &dyn firmware::Board) {}
fn Controls(a: &firmware::Controls) { match a { firmware::Controls { switches, expression } => { is::<[bool; 2]>(switches); is::<f32>(expression); } } }
fn Firmware<F: firmware::Flash>(a: &firmware::Firmware<F>) { match a { firmware::Firmware { player, keeper, sockets } => { is::<firmware::Player>(player); is::<firmware::Keeper<F>>(keeper); is::<[firmware::Socket; 2]>(sockets); } } }
fn FlashFault(a: &firmware::FlashFault) { match a { firmware::FlashFault => {} } }
fn Flash_as_dyn(a: &dyn firmware::Flash) {}
fn Hardware<F>(a: &firmware::Hardware<F>) { match a { firmware::Hardware { flash, factory, memory, serial, resume, wake_keeper, use_fast_heap } => { is::<F>(flash); is::<&'static [u8]>(factory); is::<dsp::graph::Memory>(memory); is::<u32>(serial); is::<bool>(resume); is::<fn()>(wake_keeper); is::<fn(bool)>(use_fast_heap); } } }
fn Inbox_has_room(a: &firmware::Inbox) -> bool { <firmware::Inbox>::has_room(a) }
fn Inbox_push(a: &mut firmware::Inbox, b: vmidi::Message<'_>) { <firmware::Inbox>::push(a, b) }
fn Keeper_work<F: firmware::Flash>(a: &mut firmware::Keeper<F>) -> bool { <firmware::Keeper<F>>::work(a) }
fn Outbox_pop<'s>(a: &'s mut firmware::Outbox) -> Option<vmidi::Message<'s>> { <firmware::Outbox>::pop(a) }
fn Player_pedal<'s>(a: &'s firmware::Player) -> &'s pedal::Pedal { <firmware::Player>::pedal(a) }
fn Player_play(a: &mut firmware::Player, b: &mut impl firmware::Board, c: &mut [f32; 32], d: &mut [f32; 32]) { <firmware::Player>::play(a, b, c, d) }
fn Socket(a: &firmware::Socket) { match a { firmware::Socket { inbox, outbox } => { is::<firmware::Inbox>(inbox); is::<firmware::Outbox>(outbox); } } }
fn Words(a: &firmware::Words) { use firmware::Words as E; match a { E::Bits24 => {} E::Bits32 => {} } }
fn Words_read(a: firmware::Words, b: &[u32]) -> [[f32; 32]; 2] { <firmware::Words>::read(a, b) }
fn Words_write(a: firmware::Words, b: [&[f32; 32]; 2], c: &mut [u32]) { <firmware::Words>::write(a, b, c) }
fn factory_pack() -> Vec<u8> { firmware::factory::pack() }
fn start<F: firmware::Flash>(a: firmware::Hardware<F>) -> firmware::Firmware<F> { firmware::start::<F>(a) }
fn store_Contents_presets(a: &firmware::store::Contents) -> impl Iterator<Item = (u8, pedal::Patch)> { <firmware::store::Contents>::presets(a) }
fn store_Contents_setup(a: &firmware::store::Contents) -> Option<pedal::Setup> { <firmware::store::Contents>::setup(a) }
fn store_Contents_state(a: &firmware::store::Contents) -> Option<firmware::store::State> { <firmware::store::Contents>::state(a) }
fn store_Error(a: &firmware::store::Error) { use firmware::store::Error as E; match a { E::Fault => {} E::Damaged => {} E::Full => {} E::NewerVersion(f0) => { is::<u8>(f0); } _ => {} } }
fn store_Label(a: &firmware::store::Label) { match a { firmware::store::Label { kind, name, checksum, size } => { is::<dsp::AssetKind>(kind); is::<sysex::pedal::Name>(name); is::<u32>(checksum); is::<u32>(size); } } }
fn store_State(a: &firmware::store::State) { match a { firmware::store::State { patch, preset, bypassed } => { is::<pedal::Patch>(patch); is::<Option<u8>>(preset); is::<bool>(bypassed); } } }
fn store_Store_assets<F: firmware::Flash>(a: &firmware::store::Store<F>) -> Vec<firmware::store::Label> { <firmware::store::Store<F>>::assets(a) }
fn store_Store_erase_asset<F: firmware::Flash>(a: &mut firmware::store::Store<F>, b: dsp::AssetKind, c: u32) -> Result<(), firmware::store::Error> { <firmware::store::Store<F>>::erase_asset(a, b, c) }
fn store_Store_open<F: firmware::Flash>(a: F) -> Result<(firmware::store::Store<F>, firmware::store::Contents), firmware::store::Error> { <firmware::store::Store<F>>::open(a) }
fn store_Store_read_asset<F: firmware::Flash>(a: &mut firmware::store::Store<F>, b: dsp::AssetKind, c: u32) -> Result<Vec<u8>, firmware::store::Error> { <firmware::store::Store<F>>::read_asset(a, b, c) }
fn store_Store_save_asset<F: firmware::Flash>(a: &mut firmware::store::Store<F>, b: dsp::AssetKind, c: sysex::pedal::Name, d: &[u8], e: Option<u32>) -> Result<(), firmware::store::Error> { <firmware::store::Store<F>>::save_asset(a, b, c, d, e) }
fn store_Store_save_preset<F: firmware::Flash>(a: &mut firmware::store::Store<F>, b: u8, c: Option<&pedal::Patch>) -> Result<(), firmware::store::Error> { <firmware::store::Store<F>>::save_preset(a, b, c) }
fn store_Store_save_setup<F: firmware::Flash>(a: &mut firmware::store::Store<F>, b: &pedal::Setup) -> Result<(), firmware::store::Error> { <firmware::store::Store<F>>::save_setup(a, b) }
fn store_Store_save_state<F: firmware::Flash>(a: &mut firmware::store::Store<F>, b: &firmware::store::State) -> Result<(), firmware::store::Error> { <firmware::store::Store<F>>::save_state(a, b) }
numbered!(firmware::Words: Bits24 = 0, Bits32 = 1);
use firmware::factory as _;
use firmware::store as _;
