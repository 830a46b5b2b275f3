use std::collections::VecDeque;

use proptest::collection::vec;
use proptest::prelude::*;
use vmidi::{Message, Queue};

use crate::{any_message, message, sysex};

#[test]
fn a_full_queue_drops_whole_messages_and_counts_them() {
    let mut queue = Queue::new([0; 8]);
    assert!(queue.push(message(&sysex(&[1; 4]))));
    assert!(!queue.push(message(&[0x90, 60, 1])));
    assert!(queue.push(message(&[0xC0, 1])));
    assert_eq!((queue.len(), queue.dropped()), (2, 1));
}

#[test]
fn a_malformed_sysex_is_refused() {
    let mut queue = Queue::new([0; 8]);
    for bytes in [&[][..], &[0xF0, 1], &[0xF0, 0x90, 0xF7], &[0xC0, 1]] {
        assert!(!queue.push(Message::SysEx(bytes)));
    }
    assert_eq!(queue.pop(), None);
}

proptest! {
    #[test]
    fn it_keeps_order_and_refuses_only_when_nearly_full(steps in vec(prop::option::weighted(0.6, any_message()), 0..120)) {
        let (mut queue, mut model) = (Queue::new([0; 160]), VecDeque::<Vec<u8>>::new());
        for step in steps {
            match step {
                Some(bytes) if queue.push(message(&bytes)) => model.push_back(bytes),
                Some(bytes) => prop_assert!(queue.byte_count() + bytes.len() + 42 > 160),
                None => prop_assert_eq!(queue.pop().map(|front| front.bytes().to_vec()), model.pop_front()),
            }
            prop_assert_eq!(queue.len(), model.len());
            prop_assert_eq!(queue.front(), model.front().map(|bytes| message(bytes)));
            prop_assert!(queue.iter().eq(model.iter().map(|bytes| message(bytes))));
        }
    }
}
