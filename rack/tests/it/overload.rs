//! More traffic than a hardware pedal can take.

use stomprack_sysex::pedal::{Message, decode};

use crate::support::{Rig, SECOND};

fn hardware_pedal() -> Rig {
    Rig::new(
        "type = 'audio_in'\ntype = 'midi_in'\nid = 'it', type = 'hardware_pedal'",
        "audio_in.left > it.cv_1, audio_in.right > it.cv_2, midi_in.vmidi > it.vmidi",
    )
}

#[test]
fn the_last_move_of_a_cv_leaves_soon_though_an_expression_pedal_passes_through() {
    let mut rig = hardware_pedal();
    for step in 0..=127 {
        // 2 is 10 V, the top of the range.
        let level = 2.0 * f32::from(step) / 127.0;
        rig.send(&[0xB0, 11, step]).feed(&[level; SECOND / 50]);
    }
    let stopped_at = rig.left.len();
    rig.feed(&vec![2.0; SECOND]);

    let mut knobs = [0; 2];
    for (frame, bytes) in &rig.sent {
        assert!(*frame < stopped_at + SECOND / 4, "{bytes:?} at {frame}");
        if let Ok((_, Message::SetParam { id, value, .. })) = decode(bytes) {
            knobs[usize::from(id)] = value;
        }
    }
    assert_eq!(knobs, [127; 2]);
    let last_controller = rig.sent.iter().rfind(|(_, bytes)| bytes[0] == 0xB0);
    assert_eq!(last_controller.unwrap().1, [0xB0, 11, 127]);
}

#[test]
fn what_a_hardware_pedal_has_no_room_for_is_counted() {
    const NOTES: usize = 5_000;
    let mut rig = hardware_pedal();
    for _ in 0..NOTES {
        rig.send(&[0x90, 60, 1]);
    }
    rig.play(8 * SECOND);
    let sent = rig
        .sent
        .iter()
        .filter(|(_, bytes)| bytes[0] == 0x90)
        .count();
    let dropped_in = |text: String| -> Option<usize> {
        let (_, count) = text.split_once("pedal can take. Dropped: ")?;
        count.parse().ok()
    };
    let counts = rig
        .notices
        .iter()
        .filter_map(|notice| dropped_in(notice.to_string()));
    let dropped: usize = counts.sum();
    assert!(sent < NOTES);
    // The three messages of the greeting may be among them.
    assert!(
        (NOTES..=NOTES + 3).contains(&(sent + dropped)),
        "{sent} and {dropped}"
    );
}
