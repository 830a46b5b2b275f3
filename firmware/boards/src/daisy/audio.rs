//! The codec's blocks, through the player.

use core::sync::atomic::Ordering::Relaxed;

use daisy_embassy::audio::{AudioConfig, AudioPeripherals, BLOCK_LENGTH};
use daisy_embassy::hal::Peripherals;
use stomprack_firmware::{BLOCK, Player, Words};

use crate::panel::{HAS_PLAYED, Panel};

const _: () = assert!(BLOCK == BLOCK_LENGTH);

const WORDS: Words = match cfg!(feature = "seed3") {
    true => Words::Bits32,
    false => Words::Bits24,
};

#[embassy_executor::task]
pub async fn run(mut codec: AudioPeripherals<'static>, mut player: Player, mut panel: Panel) {
    let mut play = |input: &[u32], output: &mut [u32]| {
        let [mut left, mut right] = WORDS.read(input);
        player.play(&mut panel, &mut left, &mut right);
        WORDS.write([&left, &right], output);
        HAS_PLAYED.store(true, Relaxed);
    };
    loop {
        let idle = codec.prepare_interface(AudioConfig::default()).await;
        if let Ok(mut interface) = idle.start_interface().await {
            _ = interface.start_callback(&mut play).await;
        }
        // A block was late. The driver could go on, but perhaps with left and right swapped.
        // SAFETY: the interface that had these has been dropped, and the rest are not touched.
        let chip = unsafe { Peripherals::steal() };
        codec = AudioPeripherals {
            codec_pins: daisy_embassy::codec_pins!(chip),
            sai1: chip.SAI1,
            i2c2: chip.I2C2,
            dma1_ch0: chip.DMA1_CH0,
            dma1_ch1: chip.DMA1_CH1,
        };
    }
}
