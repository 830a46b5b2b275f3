use stomprack_devices::stegosaurus::Controller;

use crate::setup::{VERSION_1, read};
use crate::without_allocating;

const A: usize = 0;
const B: usize = 1;
const C: usize = 2;
const D: usize = 3;

fn controller() -> Controller {
    let setup = read(VERSION_1).unwrap();
    Controller::new(|number| {
        setup
            .presets
            .get(&number)
            .map(|it| it.preset)
            .unwrap_or_default()
    })
}

/// Plays two seconds of presses, each a switch and its times down and up in ms.
/// Gives the time and bytes of what is sent.
fn play(controller: &mut Controller, presses: &[(usize, u32, u32)]) -> Vec<(u32, [u8; 3])> {
    let mut sent = Vec::with_capacity(16);
    without_allocating(|| {
        for time in (0..96_000).map(|frame| frame / 48) {
            let mut is_down = [false; 4];
            for &(switch, down, up) in presses {
                is_down[switch] |= (down..up).contains(&time);
            }
            controller.step(is_down, &mut |short| sent.push((time, short.to_array())));
        }
    });
    sent
}

#[test]
fn a_latching_switch_flips_at_once_and_then_sends_its_state() {
    assert_eq!(
        play(&mut controller(), &[(A, 10, 20), (A, 30, 900), (D, 50, 60)]),
        [(10, [0xB1, 2, 100]), (30, [0xB1, 2, 5]), (50, [0xB0, 5, 0])]
    );
}

#[test]
fn a_switch_with_a_double_action_waits_300_ms_for_the_second_press() {
    let (single, double) = ([0xB0, 4, 1], [0xB0, 4, 2]);
    let presses = |second| [(C, 0, 50), (C, second, second + 50)];
    assert_eq!(play(&mut controller(), &presses(299)), [(299, double)]);
    assert_eq!(
        play(&mut controller(), &presses(301)),
        [(300, single), (601, single)]
    );
}

#[test]
fn a_long_press_takes_750_ms_and_presets_wrap_through_their_exit_and_enter_actions() {
    let controller = &mut controller();
    assert_eq!(play(controller, &[(B, 0, 749)]), [(749, [0xB0, 3, 1])]);
    assert_eq!(play(controller, &[(D, 0, 1)]), [(0, [0xB0, 5, 0])]);
    assert_eq!(
        play(controller, &[(B, 0, 1500)]),
        [(750, [0xB0, 1, 1]), (750, [0xCF, 127, 0])]
    );
    assert_eq!(controller.current(), 127);
    assert_eq!(play(controller, &[(A, 0, 1500)]), [(0, [0xC0, 10, 0])]);
    assert_eq!(controller.on(), [false, false, false, true]);
}

/// The reply to a message, both from their condition to their last data byte.
fn ask(controller: &mut Controller, body: &[u8]) -> Option<Vec<u8>> {
    let sysex = [b"\xF0\x00SM\x01\x02", body, b"\xF7"].concat();
    let (id, reply) = without_allocating(|| controller.answer(&sysex))?;
    let mut bytes = Vec::new();
    reply.encode(id, &mut bytes);
    assert_eq!(bytes[..6], sysex[..6]);
    Some(bytes[6..bytes.len() - 1].to_vec())
}

#[test]
fn all_five_requests_are_answered_for_the_preset_that_they_name() {
    let controller = &mut controller();
    let mut ask = |body: &[u8]| ask(controller, body).unwrap();
    assert_eq!(ask(&[0, 0, 9, 16, 3, 2, 1, 16, 42, 0, 0]), [1, 0]);
    assert_eq!(ask(&[0, 0, 9, 0, 0x20, 0, 3, 0, 0, 0, 0]), [1, 0]);
    assert_eq!(ask(&[0, 1, 9, 16]), [1, 1, 9, 16, 3, 2, 1, 16, 42, 0, 0]);
    let preset = ask(&[0, 4, 9]);
    assert_eq!(
        (&preset[..6], preset[119]),
        (&[1, 4, 9, 0x20, 0, 3][..], 42)
    );
    assert_eq!(ask(&[0, 2, 0, 9]), [1, 2]);
    assert_eq!(ask(&[0, 3, 0]), [1, 3, 0, 9]);
    assert_eq!(controller.on(), [true, false, false, false]);
}

#[test]
fn a_bad_request_is_refused_and_a_looped_back_reply_is_ignored() {
    let controller = &mut controller();
    let before = controller.presets().to_vec();
    for request in [
        &[0, 9][..],
        &[0, 0, 0, 17, 3, 1, 0, 1, 0, 0, 0],
        &[0, 0, 0, 1, 3, 1, 4, 1, 0, 0, 0],
        &[0, 0, 0, 1, 3, 1, 0, 17, 0, 0, 0],
        &[0, 0, 0, 1, 3],
        &[0, 1, 0, 17],
        &[0, 2, 1, 5],
        &[0, 3, 1],
    ] {
        assert_eq!(ask(controller, request), Some(vec![2, request[1]]));
    }
    assert_eq!(ask(controller, &[1, 2, 0, 5]), None);
    assert_eq!(
        (controller.presets(), controller.current()),
        (&before[..], 0)
    );
}
