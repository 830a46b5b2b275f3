extern crate std;

use std::vec::Vec;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;

#[test]
fn the_specifications_examples_are_understood() {
    assert_eq!(
        decode(&[0xF0, 0x7E, 0x7F, 6, 1, 0xF7]),
        Ok((ALL_DEVICES, Message::DeviceInquiry))
    );
    assert_eq!(
        decode(&[0xF0, 0x7F, 2, 4, 1, 0, 0x40, 0xF7]),
        Ok((2, Message::MasterVolume { value: 8192 }))
    );
    assert_eq!(
        decode(&[0xF0, 0x7D, 2, 4, 1, 0xF7]),
        Err(Error::OtherDevice)
    );
}

#[test]
fn an_identity_has_a_maker_of_one_or_three_bytes() {
    for (id, maker) in [
        (&[0x42][..], Maker::Short(0x42)),
        (&[0, 0x20, 0x29], Maker::Extended([0x20, 0x29])),
    ] {
        let bytes = [
            &[0xF0, 0x7E, 0, 6, 2],
            id,
            &[0x58, 0, 8, 1, 1, 2, 3, 4, 0xF7],
        ]
        .concat();
        let identity = Message::DeviceIdentity {
            maker,
            family: 0x58,
            member: 136,
            version: [1, 2, 3, 4],
        };
        assert_eq!(decode(&bytes), Ok((0, identity)));
        let mut again = Vec::new();
        identity.encode(0, &mut again);
        assert_eq!(again, bytes);
    }
}

proptest! {
    #[test]
    fn whatever_decodes_keeps_its_bytes(kind in 0x7E..=0x7Fu8, group in 0..10u8, code in 0..5u8, data in vec(0..128u8, 12)) {
        for length in 0..data.len() {
            let bytes = [&[0xF0, kind, 5, group, code], &data[..length], &[0xF7]].concat();
            if let Ok((device, message)) = decode(&bytes) {
                let mut again = Vec::new();
                message.encode(device, &mut again);
                prop_assert_eq!(again, bytes);
            }
        }
    }
}
