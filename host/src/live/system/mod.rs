//! The system's own audio: ALSA, Core Audio or WASAPI, through `cpal`.

mod capture;
mod devices;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use cpal::traits::{DeviceTrait, StreamTrait};
use cpal::{
    BufferSize, Data, ErrorKind, FromSample, Sample, SampleFormat, SizedSample, StreamConfig,
    SupportedStreamConfig, SupportedStreamConfigRange,
};
use ringbuf::traits::{Producer, Split};
use ringbuf::{HeapCons, HeapProd, HeapRb};
use stomprack_link::{Address, Bridge, Pace};
use stomprack_rack::RATE;

use super::callback::{DeviceCallback, Shared};
use super::{Settings, Stream};
use crate::ports::bridge;
use capture::Capture;
use devices::{find, name_of};
pub use devices::{hush, list};

const DEFAULT_BLOCK: u32 = 256;
const PIECE: usize = 512;
/// Best first.
const FORMATS: [SampleFormat; 4] = [
    SampleFormat::F32,
    SampleFormat::I32,
    SampleFormat::I24,
    SampleFormat::I16,
];

/// Calls `$work` with `$data` as a slice of whichever of [`FORMATS`] it holds.
macro_rules! with_samples {
    ($data:ident . $slice:ident, $work:expr) => {
        match $data.sample_format() {
            SampleFormat::F32 => $data.$slice::<f32>().map($work),
            SampleFormat::I32 => $data.$slice::<i32>().map($work),
            SampleFormat::I24 => $data.$slice::<cpal::I24>().map($work),
            _ => $data.$slice::<i16>().map($work),
        }
    };
}

/// The best of `ranges` at `rate`: in stereo if that can be had, and then in the finest format.
fn best(
    ranges: impl Iterator<Item = SupportedStreamConfigRange>,
    rate: u32,
) -> Option<SupportedStreamConfig> {
    let rank = |config: &SupportedStreamConfig| {
        FORMATS
            .iter()
            .position(|format| *format == config.sample_format())
    };
    let usable = ranges
        .filter_map(|range| range.try_with_sample_rate(rate))
        .filter(|config| rank(config).is_some());
    usable
        .filter(|config| config.channels() > 0)
        .min_by_key(|config| (config.channels() < 2, config.channels(), rank(config)))
}

fn with_block(config: &SupportedStreamConfig, settings: &Settings) -> StreamConfig {
    let buffer_size = match *config.buffer_size() {
        cpal::SupportedBufferSize::Range { min, max } => {
            BufferSize::Fixed(settings.block.unwrap_or(DEFAULT_BLOCK).min(max).max(min))
        }
        cpal::SupportedBufferSize::Unknown => BufferSize::Default,
    };
    StreamConfig {
        buffer_size,
        ..config.config()
    }
}

fn on_error(shared: &Arc<Shared>) -> impl FnMut(cpal::Error) + Send + use<> {
    let shared = shared.clone();
    move |error| match error.kind() {
        ErrorKind::Xrun => shared.count_dropout(),
        ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied => {}
        _ => shared.is_lost.store(true, Relaxed),
    }
}

pub fn open(settings: &Settings, shared: &Arc<Shared>) -> Result<Stream, String> {
    let device = find(settings.output.as_deref(), false)?;
    let name = name_of(&device);
    let failed = |error: cpal::Error| format!("the audio output {name:?} cannot be used: {error}");
    let ranges: Vec<_> = device.supported_output_configs().map_err(failed)?.collect();
    let own_rate = device
        .default_output_config()
        .map_err(failed)?
        .sample_rate();
    let config = [RATE, own_rate]
        .into_iter()
        .find_map(|rate| best(ranges.iter().copied(), rate));
    let config = config.ok_or_else(|| {
        format!("the audio output {name:?} has no sample format of 16, 24 or 32 bits")
    })?;
    let rate = config.sample_rate();

    let (input, warning) = match settings
        .wants_input()
        .then(|| open_input(settings, rate, shared))
        .transpose()
    {
        Ok(input) => (input, None),
        Err(error) if settings.input.is_none() => (None, Some(error)),
        Err(error) => return Err(error),
    };
    let (recording, frames) = input.unzip();
    let named = settings.midi().map(bridge);
    let status = named.as_ref().map(|bridge| bridge.status().clone());
    let midi = named.or_else(|| Bridge::open(Address::both("virtual:Stomprack"), Pace::NONE).ok());
    let capture = frames.map(Capture::new);
    let mut output = Output {
        callback: DeviceCallback::new(shared, rate, midi)?,
        channels: config.channels().into(),
        capture,
    };
    let fill = move |data: &mut Data, _: &_| {
        _ = with_samples!(data.as_slice_mut, |samples| output.fill(samples))
    };
    let playing = device.build_output_stream_raw(
        with_block(&config, settings),
        config.sample_format(),
        fill,
        on_error(shared),
        None,
    );
    let playing = playing.map_err(failed)?;
    recording
        .iter()
        .chain([&playing])
        .try_for_each(StreamTrait::play)
        .map_err(failed)?;
    Ok(Stream {
        name,
        rate,
        warning,
        midi: status,
        _driver: Box::new((playing, recording)),
    })
}

fn open_input(
    settings: &Settings,
    rate: u32,
    shared: &Arc<Shared>,
) -> Result<(cpal::Stream, HeapCons<[f32; 2]>), String> {
    let device = find(settings.input.as_deref(), true)?;
    let name = name_of(&device);
    let failed = |error: cpal::Error| format!("the audio input {name:?} cannot be used: {error}");
    let config = best(device.supported_input_configs().map_err(failed)?, rate);
    let config = config
        .ok_or_else(|| format!("the audio input {name:?} cannot run at the output's {rate} Hz"))?;
    let (mut queue, frames) = HeapRb::new(rate as usize).split();
    let channels = usize::from(config.channels());
    let guarded = shared.clone();
    let take = move |data: &Data, _: &_| {
        guarded.guard(|| {
            with_samples!(data.as_slice, |samples| record(
                samples, channels, &mut queue
            ));
        });
    };
    let stream = device.build_input_stream_raw(
        with_block(&config, settings),
        config.sample_format(),
        take,
        on_error(shared),
        None,
    );
    Ok((stream.map_err(failed)?, frames))
}

fn record<T: SizedSample>(samples: &[T], channels: usize, queue: &mut HeapProd<[f32; 2]>)
where
    f32: FromSample<T>,
{
    queue.push_iter(
        samples
            .chunks_exact(channels)
            .map(|frame| [0, 1].map(|side| f32::from_sample(frame[side % channels]))),
    );
}

struct Output {
    callback: DeviceCallback,
    channels: usize,
    capture: Option<Capture>,
}

impl Output {
    fn fill<T: SizedSample + FromSample<f32>>(&mut self, samples: &mut [T]) {
        // The callback keeps its own `Arc`, so dropping this one frees nothing.
        let shared = self.callback.shared.clone();
        if shared.guard(|| self.play(samples)).is_none() {
            samples.fill(T::EQUILIBRIUM);
        }
    }

    fn play<T: SizedSample + FromSample<f32>>(&mut self, samples: &mut [T]) {
        if self
            .capture
            .as_mut()
            .is_some_and(|capture| capture.prepare(samples.len() / self.channels))
        {
            self.callback.shared.count_dropout();
        }
        for piece in samples.chunks_mut(PIECE * self.channels) {
            let mut audio = [[0.0; PIECE]; 2];
            let [left, right] = audio
                .each_mut()
                .map(|side| &mut side[..piece.len() / self.channels]);
            for (left, right) in left.iter_mut().zip(&mut *right) {
                [*left, *right] = self
                    .capture
                    .as_mut()
                    .and_then(Capture::next)
                    .unwrap_or_default();
            }
            self.callback.play(left, right, &mut |_, _| {});
            piece.fill(T::EQUILIBRIUM);
            // Just under 1, which a 24-bit integer would wrap at.
            let convert = |sample: f32| T::from_sample(sample.clamp(-1.0, 1.0 - f32::EPSILON));
            for (frame, (&left, &right)) in piece
                .chunks_exact_mut(self.channels)
                .zip(left.iter().zip(&*right))
            {
                match frame {
                    [first, second, ..] => (*first, *second) = (convert(left), convert(right)),
                    _ => frame.fill(convert((left + right) / 2.0)),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use stomprack_rack::{Context, Rack, start};

    use super::*;

    #[test]
    fn a_panic_in_the_callback_gives_silence_and_a_message() {
        let (engine, _handle) = start(&Rack::default(), Context::live());
        let shared = Arc::new(Shared::new(engine));
        let mut output = Output {
            callback: DeviceCallback::new(&shared, RATE, None).unwrap(),
            // No device has this, and it cannot be played.
            channels: 0,
            capture: None,
        };
        let mut samples = [1.0_f32; 64];
        output.fill(&mut samples);
        assert_eq!(samples, [0.0; 64]);
        assert!(shared.is_lost.load(Relaxed));
        assert!(shared.take_panic().unwrap().contains("a fault of its own"));
    }
}
