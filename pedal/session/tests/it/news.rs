//! From the pedal to its editors.

use stomprack_session::{Direction, Loss, LossReporter};

use crate::support::*;

#[test]
fn each_watcher_gets_all_the_news_from_its_start_and_none_from_before() {
    let mut bench = Bench::new("");
    bench.receive(&[0xC0, 98]).play();
    let mut first = bench.remote.watch();
    bench.receive(&[0x90, 60, 1]).play();
    let mut second = bench.remote.watch();
    bench.receive(&[0xC0, 99]).play();

    let note = (Direction::In, vec![0x90, 60, 1]);
    let program = (Direction::In, vec![0xC0, 99]);
    let [first, second] = [&mut first, &mut second].map(news_of);
    assert_eq!(first.traffic, [note, program.clone()]);
    assert_eq!(second.traffic, [program]);
    assert_eq!(first.samples, [0.25; 2_048]);
    assert_eq!(second.samples, [0.25; 1_024]);
    for news in [first, second] {
        assert_eq!(news.peaks.output, 0.25);
        assert_eq!(
            news.errors,
            ["A command was refused: there is no preset 100"]
        );
    }
}

#[test]
fn a_loss_is_reported_with_its_count_though_no_editor_is_open() {
    let bench = Bench::new("");
    without_allocating(|| {
        bench.session.count_loss(Loss::Input, 3);
        bench.session.count_loss(Loss::Input, 4);
    });
    bench.remote.update();
    let warnings = bench.remote.take_warnings();
    assert_eq!(
        warnings,
        ["Too much MIDI came in at once. Messages lost: 7"]
    );
}

#[test]
fn what_an_editor_has_no_room_to_show_is_counted() {
    let mut bench = Bench::new("");
    let mut watcher = bench.remote.watch();
    for _ in 0..1_000 {
        bench.receive(&[0xC0, 99]);
    }
    let mut errors = news_of(&mut watcher).errors;
    let summary = errors.pop().unwrap();
    assert!(
        summary.ends_with(&format!("not shown: {}", 1_000 - errors.len())),
        "{summary}"
    );
}

#[test]
fn a_steady_loss_is_reported_at_once_then_seldom_and_in_full() {
    let mut reporter = LossReporter::default();
    let mut reports: Vec<_> = (1..=300).filter_map(|total| reporter.poll(total)).collect();
    assert_eq!(reports[0], 1);
    assert!(reports.len() <= 5, "{reports:?}");
    reports.extend(reporter.flush(300));
    assert_eq!(reports.iter().sum::<u64>(), 300);
}
