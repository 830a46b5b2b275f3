"""The VST3 in Spotify's pedalboard."""

import numpy as np
import pedalboard
import pytest


@pytest.fixture(scope="module")
def plugin(bundle):
    return pedalboard.load_plugin(bundle)


def test_a_patch_sounds_as_render_plays_it(plugin, preset, noise, rendered):
    plugin.load_preset(preset)
    for block in (63, 8192):
        assert plugin(noise, 48_000, buffer_size=block).tobytes() == rendered.tobytes()


def test_a_state_sounds_the_same_in_a_new_instance(plugin, bundle, preset, noise, rendered):
    plugin.load_preset(preset)
    plugin.output = -6
    edited = plugin(noise, 48_000)
    assert np.abs(edited - rendered * 10 ** (-6 / 20)).max() < 0.01 * np.abs(rendered).max()
    other = pedalboard.load_plugin(bundle)
    other.raw_state = plugin.raw_state
    assert other(noise, 48_000).tobytes() == edited.tobytes()


def test_a_mono_track_gets_the_mean_of_the_stereo_sound(plugin, preset, noise):
    plugin.load_preset(preset)
    stereo = plugin(noise[[0, 0]], 48_000)
    assert np.array_equal(plugin(noise[:1], 48_000)[0], stereo.mean(axis=0))


def test_the_host_can_take_out_the_latency(plugin, preset, noise):
    plugin.load_preset(preset)
    plugin.bypass = True
    assert np.array_equal(plugin(noise, 44_100), noise)
    assert plugin.reported_latency_samples > 0


def test_a_preset_that_the_host_chooses_sounds_as_render_plays_it(bundle, noise, render):
    plugin = pedalboard.load_plugin(bundle)
    for number, name in [(6, "Singing Lead"), (4, "Classic Crunch")]:
        plugin.preset = f"{number} {name}"
        # pedalboard gives every plugin this tempo.
        assert plugin(noise, 48_000).tobytes() == render(name, "--bpm", "120").tobytes()


def test_an_effect_that_the_host_chooses_starts_at_its_defaults(bundle, noise, render, tmp_path):
    patch = tmp_path / "overdrive.toml"
    patch.write_text("[[slot]]\neffect = 'overdrive'\n")
    plugin = pedalboard.load_plugin(bundle)
    plugin.slot_1_effect = "Overdrive"
    assert plugin(noise, 48_000).tobytes() == render(patch).tobytes()


def test_a_change_is_saved_though_no_audio_has_carried_it(plugin, preset, noise):
    plugin.load_preset(preset)
    plugin(noise, 48_000)
    plugin.bypass = True
    saved = plugin.raw_state
    plugin.load_preset(preset)
    assert not np.array_equal(plugin(noise, 48_000), noise)
    plugin.raw_state = saved
    assert np.array_equal(plugin(noise, 48_000), noise)
