// `cargo xtask release` wrote this. If it does not compile, mend the crate, not this file.
use crate::*;
const _: () = { fn has<'a, 's>(a: &'s vmidi::Bytes<'a>) -> &'s (impl Auto + Clone + Copy + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'a, 's>(a: &'s vmidi::Message<'a>) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s, S: Clone>(a: &'s vmidi::Parser<S>) -> &'s (impl Clone + ?Sized) { a } };
const _: () = { fn has<'s, S: Clone>(a: &'s vmidi::Queue<S>) -> &'s (impl Clone + ?Sized) { a } };
const _: () = { fn has<'s, S: Clone>(a: &'s vmidi::Receiver<S>) -> &'s (impl Clone + ?Sized) { a } };
const _: () = { fn has<'s, S: Clone>(a: &'s vmidi::Sender<S>) -> &'s (impl Clone + ?Sized) { a } };
const _: () = { fn has<'s, S: std::fmt::Debug>(a: &'s vmidi::Parser<S>) -> &'s (impl std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s, S: std::fmt::Debug>(a: &'s vmidi::Queue<S>) -> &'s (impl std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s, S: std::fmt::Debug>(a: &'s vmidi::Receiver<S>) -> &'s (impl std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s, S: std::fmt::Debug>(a: &'s vmidi::Sender<S>) -> &'s (impl std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Parser<S>) -> &'s (impl Send + ?Sized) where S: Send { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Parser<S>) -> &'s (impl Sync + ?Sized) where S: Sync { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Parser<S>) -> &'s (impl Unpin + ?Sized) where S: Unpin { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Parser<S>) -> &'s (impl std::panic::RefUnwindSafe + ?Sized) where S: std::panic::RefUnwindSafe { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Parser<S>) -> &'s (impl std::panic::UnwindSafe + ?Sized) where S: std::panic::UnwindSafe { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Queue<S>) -> &'s (impl Send + ?Sized) where S: Send { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Queue<S>) -> &'s (impl Sync + ?Sized) where S: Sync { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Queue<S>) -> &'s (impl Unpin + ?Sized) where S: Unpin { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Queue<S>) -> &'s (impl std::panic::RefUnwindSafe + ?Sized) where S: std::panic::RefUnwindSafe { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Queue<S>) -> &'s (impl std::panic::UnwindSafe + ?Sized) where S: std::panic::UnwindSafe { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Receiver<S>) -> &'s (impl Send + ?Sized) where S: Send { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Receiver<S>) -> &'s (impl Sync + ?Sized) where S: Sync { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Receiver<S>) -> &'s (impl Unpin + ?Sized) where S: Unpin { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Receiver<S>) -> &'s (impl std::panic::RefUnwindSafe + ?Sized) where S: std::panic::RefUnwindSafe { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Receiver<S>) -> &'s (impl std::panic::UnwindSafe + ?Sized) where S: std::panic::UnwindSafe { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Sender<S>) -> &'s (impl Send + ?Sized) where S: Send { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Sender<S>) -> &'s (impl Sync + ?Sized) where S: Sync { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Sender<S>) -> &'s (impl Unpin + ?Sized) where S: Unpin { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Sender<S>) -> &'s (impl std::panic::RefUnwindSafe + ?Sized) where S: std::panic::RefUnwindSafe { a } };
const _: () = { fn has<'s, S>(a: &'s vmidi::Sender<S>) -> &'s (impl std::panic::UnwindSafe + ?Sized) where S: std::panic::UnwindSafe { a } };
const _: () = { fn has<'s, T: AsRef<[u8]> + AsMut<[u8]>>(a: &'s T) -> &'s (impl vmidi::Storage + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vmidi::Bytes<'s>) -> &'s (impl std::ops::Deref<Target = [u8]> + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vmidi::Channel) -> &'s (impl Auto + Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vmidi::Message<'s>) -> &'s (impl From<vmidi::Short> + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vmidi::Mode) -> &'s (impl Auto + Clone + Copy + Default + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vmidi::Short) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vmidi::Word) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vmidi::parameter::Change) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vmidi::parameter::Entry) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vmidi::parameter::Parameter) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + std::hash::Hash + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vmidi::parameter::Reader) -> &'s (impl Auto + Clone + Default + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vmidi::parameter::Reading) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const _: () = { fn has<'s>(a: &'s vmidi::usb::Packet) -> &'s (impl Auto + Clone + Copy + Eq + PartialEq + std::fmt::Debug + ?Sized) { a } };
const fn Channel_from_number(a: u8) -> Option<vmidi::Channel> { <vmidi::Channel>::from_number(a) }
const fn Channel_index(a: vmidi::Channel) -> u8 { <vmidi::Channel>::index(a) }
const fn Channel_new(a: u8) -> vmidi::Channel { <vmidi::Channel>::new(a) }
const fn Channel_number(a: vmidi::Channel) -> u8 { <vmidi::Channel>::number(a) }
const fn Mode_GUARD_FRAMES() -> usize { <vmidi::Mode>::GUARD_FRAMES }
const fn Parser_new<S: vmidi::Storage>(a: S) -> vmidi::Parser<S> { <vmidi::Parser<S>>::new(a) }
const fn Queue_new<S: vmidi::Storage>(a: S) -> vmidi::Queue<S> { <vmidi::Queue<S>>::new(a) }
const fn Receiver_new<S: vmidi::Storage>(a: S, b: vmidi::Mode) -> vmidi::Receiver<S> { <vmidi::Receiver<S>>::new(a, b) }
const fn Sender_new<S: vmidi::Storage>(a: S, b: vmidi::Mode) -> vmidi::Sender<S> { <vmidi::Sender<S>>::new(a, b) }
const fn Short_length(a: u8) -> Option<usize> { <vmidi::Short>::length(a) }
fn Message<'a>(a: &vmidi::Message<'a>) { use vmidi::Message as E; match a { E::Short(f0) => { is::<vmidi::Short>(f0); } E::SysEx(f0) => { is::<&'a [u8]>(f0); } } }
fn Message_bytes<'a>(a: vmidi::Message<'a>) -> vmidi::Bytes<'a> { <vmidi::Message<'a>>::bytes(a) }
fn Message_is_well_formed<'a>(a: vmidi::Message<'a>) -> bool { <vmidi::Message<'a>>::is_well_formed(a) }
fn Message_parse<'a>(a: &'a [u8]) -> Option<vmidi::Message<'a>> { <vmidi::Message<'a>>::parse(a) }
fn Mode(a: &vmidi::Mode) { use vmidi::Mode as E; match a { E::Raw => {} E::Scaled => {} } }
fn Parser_dropped<S: vmidi::Storage>(a: &vmidi::Parser<S>) -> u32 { <vmidi::Parser<S>>::dropped(a) }
fn Parser_feed<S: vmidi::Storage>(a: &mut vmidi::Parser<S>, b: &[u8], c: impl FnMut(vmidi::Message<'_>)) { <vmidi::Parser<S>>::feed(a, b, c) }
fn Parser_is_mid_message<S: vmidi::Storage>(a: &vmidi::Parser<S>) -> bool { <vmidi::Parser<S>>::is_mid_message(a) }
fn Parser_push<'s, S: vmidi::Storage>(a: &'s mut vmidi::Parser<S>, b: u8) -> Option<vmidi::Message<'s>> { <vmidi::Parser<S>>::push(a, b) }
fn Parser_push_packet<'s, S: vmidi::Storage>(a: &'s mut vmidi::Parser<S>, b: vmidi::usb::Packet) -> Option<vmidi::Message<'s>> { <vmidi::Parser<S>>::push_packet(a, b) }
fn Parser_reset<S: vmidi::Storage>(a: &mut vmidi::Parser<S>) { <vmidi::Parser<S>>::reset(a) }
fn Queue_byte_count<S: vmidi::Storage>(a: &vmidi::Queue<S>) -> usize { <vmidi::Queue<S>>::byte_count(a) }
fn Queue_clear<S: vmidi::Storage>(a: &mut vmidi::Queue<S>) { <vmidi::Queue<S>>::clear(a) }
fn Queue_dropped<S: vmidi::Storage>(a: &vmidi::Queue<S>) -> u32 { <vmidi::Queue<S>>::dropped(a) }
fn Queue_front<'s, S: vmidi::Storage>(a: &'s vmidi::Queue<S>) -> Option<vmidi::Message<'s>> { <vmidi::Queue<S>>::front(a) }
fn Queue_has_room<S: vmidi::Storage>(a: &vmidi::Queue<S>, b: usize) -> bool { <vmidi::Queue<S>>::has_room(a, b) }
fn Queue_is_empty<S: vmidi::Storage>(a: &vmidi::Queue<S>) -> bool { <vmidi::Queue<S>>::is_empty(a) }
fn Queue_iter<'s, S: vmidi::Storage>(a: &'s vmidi::Queue<S>) -> impl Iterator<Item = vmidi::Message<'s>> { <vmidi::Queue<S>>::iter(a) }
fn Queue_len<S: vmidi::Storage>(a: &vmidi::Queue<S>) -> usize { <vmidi::Queue<S>>::len(a) }
fn Queue_pop<'s, S: vmidi::Storage>(a: &'s mut vmidi::Queue<S>) -> Option<vmidi::Message<'s>> { <vmidi::Queue<S>>::pop(a) }
fn Queue_push<S: vmidi::Storage>(a: &mut vmidi::Queue<S>, b: vmidi::Message<'_>) -> bool { <vmidi::Queue<S>>::push(a, b) }
fn Receiver_dropped<S: vmidi::Storage>(a: &vmidi::Receiver<S>) -> u32 { <vmidi::Receiver<S>>::dropped(a) }
fn Receiver_is_listening<S: vmidi::Storage>(a: &vmidi::Receiver<S>) -> bool { <vmidi::Receiver<S>>::is_listening(a) }
fn Receiver_is_mid_message<S: vmidi::Storage>(a: &vmidi::Receiver<S>) -> bool { <vmidi::Receiver<S>>::is_mid_message(a) }
fn Receiver_process<S: vmidi::Storage>(a: &mut vmidi::Receiver<S>, b: &[f32], c: impl FnMut(usize, vmidi::Message<'_>)) { <vmidi::Receiver<S>>::process(a, b, c) }
fn Receiver_push<'s, S: vmidi::Storage>(a: &'s mut vmidi::Receiver<S>, b: f32) -> Option<vmidi::Message<'s>> { <vmidi::Receiver<S>>::push(a, b) }
fn Receiver_reset<S: vmidi::Storage>(a: &mut vmidi::Receiver<S>) { <vmidi::Receiver<S>>::reset(a) }
fn Receiver_set_mode<S: vmidi::Storage>(a: &mut vmidi::Receiver<S>, b: vmidi::Mode) { <vmidi::Receiver<S>>::set_mode(a, b) }
fn Sender_dropped<S: vmidi::Storage>(a: &vmidi::Sender<S>) -> u32 { <vmidi::Sender<S>>::dropped(a) }
fn Sender_fill<S: vmidi::Storage>(a: &mut vmidi::Sender<S>, b: &mut [f32]) { <vmidi::Sender<S>>::fill(a, b) }
fn Sender_has_room<S: vmidi::Storage>(a: &vmidi::Sender<S>, b: usize) -> bool { <vmidi::Sender<S>>::has_room(a, b) }
fn Sender_is_idle<S: vmidi::Storage>(a: &vmidi::Sender<S>) -> bool { <vmidi::Sender<S>>::is_idle(a) }
fn Sender_next_sample<S: vmidi::Storage>(a: &mut vmidi::Sender<S>) -> f32 { <vmidi::Sender<S>>::next_sample(a) }
fn Sender_reset<S: vmidi::Storage>(a: &mut vmidi::Sender<S>) { <vmidi::Sender<S>>::reset(a) }
fn Sender_send<S: vmidi::Storage>(a: &mut vmidi::Sender<S>, b: vmidi::Message<'_>) -> bool { <vmidi::Sender<S>>::send(a, b) }
fn Sender_set_mode<S: vmidi::Storage>(a: &mut vmidi::Sender<S>, b: vmidi::Mode) { <vmidi::Sender<S>>::set_mode(a, b) }
fn Short(a: &vmidi::Short) { use vmidi::Short as E; match a { E::NoteOff { channel, key, velocity } => { is::<vmidi::Channel>(channel); is::<u8>(key); is::<u8>(velocity); } E::NoteOn { channel, key, velocity } => { is::<vmidi::Channel>(channel); is::<u8>(key); is::<u8>(velocity); } E::KeyPressure { channel, key, pressure } => { is::<vmidi::Channel>(channel); is::<u8>(key); is::<u8>(pressure); } E::ControlChange { channel, controller, value } => { is::<vmidi::Channel>(channel); is::<u8>(controller); is::<u8>(value); } E::ProgramChange { channel, program } => { is::<vmidi::Channel>(channel); is::<u8>(program); } E::ChannelPressure { channel, pressure } => { is::<vmidi::Channel>(channel); is::<u8>(pressure); } E::PitchBend { channel, value } => { is::<vmidi::Channel>(channel); is::<u16>(value); } E::QuarterFrame { piece, value } => { is::<u8>(piece); is::<u8>(value); } E::SongPosition(f0) => { is::<u16>(f0); } E::SongSelect(f0) => { is::<u8>(f0); } E::TuneRequest => {} E::Clock => {} E::Start => {} E::Continue => {} E::Stop => {} E::ActiveSensing => {} E::Reset => {} E::Undefined(f0) => { is::<u8>(f0); } } }
fn Short_bytes(a: vmidi::Short) -> vmidi::Bytes<'static> { <vmidi::Short>::bytes(a) }
fn Short_channel(a: vmidi::Short) -> Option<vmidi::Channel> { <vmidi::Short>::channel(a) }
fn Short_is_real_time(a: vmidi::Short) -> bool { <vmidi::Short>::is_real_time(a) }
fn Short_on_channel(a: vmidi::Short, b: vmidi::Channel) -> vmidi::Short { <vmidi::Short>::on_channel(a, b) }
fn Short_parse(a: &[u8]) -> Option<vmidi::Short> { <vmidi::Short>::parse(a) }
fn Short_status(a: vmidi::Short) -> u8 { <vmidi::Short>::status(a) }
fn Short_to_array(a: vmidi::Short) -> [u8; 3] { <vmidi::Short>::to_array(a) }
fn Storage_as_dyn(a: &dyn vmidi::Storage) {}
fn Storage_implies<This: vmidi::Storage>(a: This) -> impl Sized + AsRef<[u8]> + AsMut<[u8]> { a }
fn Word(a: &vmidi::Word) { match a { vmidi::Word(f0) => { is::<[u8; 3]>(f0); } } }
fn Word_from_sample(a: f32, b: vmidi::Mode) -> Option<vmidi::Word> { <vmidi::Word>::from_sample(a, b) }
fn Word_split(a: vmidi::Message<'_>) -> impl Iterator<Item = vmidi::Word> { <vmidi::Word>::split(a) }
fn Word_to_sample(a: vmidi::Word, b: vmidi::Mode) -> f32 { <vmidi::Word>::to_sample(a, b) }
fn parameter_Change(a: &vmidi::parameter::Change) { match a { vmidi::parameter::Change { channel, parameter, entry } => { is::<vmidi::Channel>(channel); is::<vmidi::parameter::Parameter>(parameter); is::<vmidi::parameter::Entry>(entry); } } }
fn parameter_Change_messages(a: vmidi::parameter::Change) -> impl Iterator<Item = vmidi::Short> { <vmidi::parameter::Change>::messages(a) }
fn parameter_Entry(a: &vmidi::parameter::Entry) { use vmidi::parameter::Entry as E; match a { E::Coarse(f0) => { is::<u8>(f0); } E::Fine(f0) => { is::<u16>(f0); } E::Increment(f0) => { is::<u8>(f0); } E::Decrement(f0) => { is::<u8>(f0); } } }
fn parameter_Parameter(a: &vmidi::parameter::Parameter) { use vmidi::parameter::Parameter as E; match a { E::Rpn(f0) => { is::<u16>(f0); } E::Nrpn(f0) => { is::<u16>(f0); } } }
fn parameter_Reader_peek(a: &vmidi::parameter::Reader, b: vmidi::Short) -> vmidi::parameter::Reading { <vmidi::parameter::Reader>::peek(a, b) }
fn parameter_Reader_push(a: &mut vmidi::parameter::Reader, b: vmidi::Short) -> vmidi::parameter::Reading { <vmidi::parameter::Reader>::push(a, b) }
fn parameter_Reading(a: &vmidi::parameter::Reading) { use vmidi::parameter::Reading as E; match a { E::Unrelated => {} E::Partial => {} E::Change(f0) => { is::<vmidi::parameter::Change>(f0); } } }
fn parameter_null(a: vmidi::Channel) -> [vmidi::Short; 2] { vmidi::parameter::null(a) }
fn usb_Packet(a: &vmidi::usb::Packet) { match a { vmidi::usb::Packet(f0) => { is::<[u8; 4]>(f0); } } }
fn usb_Packet_bytes<'s>(a: &'s vmidi::usb::Packet) -> &'s [u8] { <vmidi::usb::Packet>::bytes(a) }
fn usb_Packet_cable(a: vmidi::usb::Packet) -> u8 { <vmidi::usb::Packet>::cable(a) }
fn usb_Packet_split(a: u8, b: vmidi::Message<'_>) -> impl Iterator<Item = vmidi::usb::Packet> { <vmidi::usb::Packet>::split(a, b) }
numbered!(vmidi::Mode: Raw = 0, Scaled = 1);
use vmidi::parameter as _;
use vmidi::usb as _;
