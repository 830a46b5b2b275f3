//! What a saved module holds, which the menus and the face show only in part.

use stomprack_fixtures as fixtures;

use super::*;

fn open(slug: &str, name: &str) -> Controller {
    let (model, text) = (Model::named(slug).unwrap(), fixtures::read(name));
    let saved = str::from_utf8(&text).ok();
    let (controller, _) = Controller::open(model, saved, &model.defaults(), RATE).unwrap();
    assert_eq!(controller.refusal(), None);
    assert_eq!(controller.notice.as_ref().map(|notice| &notice.text), None);
    controller
}

#[test]
fn a_full_pedal_of_version_1_opens_whole() {
    let controller = open("Pedal", "vcv-pedal.json");
    let (view, catalogue) = (
        controller.view::<PedalView>().unwrap(),
        controller.library.catalogue(),
    );
    let (now, mut patch) = (view.current(), fixtures::patch());
    for slot in &mut patch.slots {
        slot.resolve(&catalogue);
    }
    assert_eq!((now.patch, now.setup), (patch, fixtures::setup()));
    assert!(now.bypassed && view.presets()[0].is_none());
    for (number, preset) in fixtures::presets() {
        assert_eq!(view.presets()[usize::from(number)], Some(preset));
    }
    for (slot, (kind, _, stored)) in patch.slots[1..].iter().zip(fixtures::files()) {
        let held = controller
            .library
            .stored(kind, slot.asset.unwrap().checksum);
        assert_eq!(held.as_deref(), Some(&stored[..]));
    }
}

#[test]
fn an_effect_of_version_1_opens_with_its_settings_and_its_file() {
    let controller = open("Effect", "vcv-effect.json");
    let (entry, (kind, name, stored)) = (controller.asset().unwrap(), fixtures::files().remove(1));
    assert_eq!(controller.spec.setting("effect"), "cabinet_ir");
    assert_eq!(entry.name, name);
    let held = controller.library.stored(kind, entry.checksum);
    assert_eq!(held.as_deref(), Some(&stored[..]));
}

#[test]
fn a_module_whose_companion_panics_is_saved_as_it_was_loaded() {
    struct Buggy;
    impl Companion for Buggy {
        fn poll(&mut self, _: &mut dyn FnMut(stomprack_rack::Severity, String)) {
            panic!("in poll");
        }

        fn state(&mut self) -> Option<String> {
            panic!("in state");
        }
    }

    let mut controller = open("Pedal", "vcv-pedal.json");
    let inner = Box::new(Buggy);
    controller.companion = Some(SendCompanion { inner });
    let saved = controller.save_or_keep().unwrap();
    assert!(saved.as_bytes() == &fixtures::read("vcv-pedal.json")[..]);
    assert!(controller.menu()[0].label.contains("in state"));

    assert_eq!(controller.act(Action::Restart), Ok(Vec::new()));
    assert_eq!(controller.panic(), None);
    assert_eq!(controller.patch().unwrap().name, fixtures::patch().name);
}
