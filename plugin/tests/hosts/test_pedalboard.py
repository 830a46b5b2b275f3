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
