use vmidi::parameter::{Change, Entry, Parameter, Reader, Reading, null};
use vmidi::{Channel, Short};

const CHANNEL: Channel = Channel::new(2);

fn control(controller: u8, value: u8) -> Short {
    Short::ControlChange {
        channel: CHANNEL,
        controller,
        value,
    }
}

fn change(parameter: Parameter, entry: Entry) -> Change {
    Change {
        channel: CHANNEL,
        parameter,
        entry,
    }
}

fn last_reading(messages: impl IntoIterator<Item = Short>) -> Reading {
    let mut reader = Reader::default();
    messages
        .into_iter()
        .fold(Reading::Unrelated, |_, message| reader.push(message))
}

#[test]
fn a_bend_range_of_twelve_semitones_is_four_controllers() {
    let messages: Vec<_> = change(Parameter::Rpn(0), Entry::Fine(12 << 7))
        .messages()
        .collect();
    assert_eq!(
        messages,
        [
            control(101, 0),
            control(100, 0),
            control(6, 12),
            control(38, 0)
        ]
    );
}

#[test]
fn every_kind_of_change_is_read_back() {
    for parameter in [Parameter::Rpn(2), Parameter::Nrpn(1234)] {
        for entry in [
            Entry::Coarse(9),
            Entry::Fine(16383),
            Entry::Increment(0),
            Entry::Decrement(1),
        ] {
            let sent = change(parameter, entry);
            assert_eq!(last_reading(sent.messages()), Reading::Change(sent));
        }
    }
}

#[test]
fn data_entry_is_a_plain_controller_once_nothing_is_selected() {
    let after = |between: &[Short]| {
        last_reading([&[control(99, 1), control(98, 2)], between, &[control(6, 5)]].concat())
    };
    assert_eq!(
        after(&[]),
        Reading::Change(change(Parameter::Nrpn(130), Entry::Coarse(5)))
    );
    assert_eq!(after(&null(CHANNEL)), Reading::Unrelated);
    assert_eq!(after(&[control(121, 0)]), Reading::Unrelated);
    assert_eq!(after(&[Short::Reset]), Reading::Unrelated);
    assert_eq!(after(&null(Channel::new(3))), after(&[]));
}

#[test]
fn a_fine_value_never_takes_another_parameters_coarse_half() {
    let first = change(Parameter::Nrpn(1), Entry::Coarse(100)).messages();
    assert_eq!(
        last_reading(first.chain([control(98, 2), control(38, 5)])),
        Reading::Partial
    );
}
