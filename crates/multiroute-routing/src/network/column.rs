//! A bundle of one commodity, as the channels that it loads.

use std::sync::Arc;

use super::reduction::Channel;

/// A bundle of one commodity. To a linear program it is a column.
#[derive(Clone, Debug)]
pub struct Column {
    /// The position of its commodity in the network.
    pub commodity: usize,
    /// How many paths it has.
    pub paths: usize,
    /// The channels of its paths, one path after another.
    pub channels: Arc<[Channel]>,
    /// A hash of the commodity and the set of channels.
    pub fingerprint: u64,
}

impl Column {
    /// The bundle of so many paths over these channels.
    pub fn new(commodity: usize, paths: usize, channels: Vec<Channel>) -> Self {
        let hashes = channels
            .iter()
            .map(|channel| scramble(channel.index() as u64));
        Self {
            commodity,
            paths,
            fingerprint: hashes.fold(scramble(!(commodity as u64)), u64::wrapping_add),
            channels: channels.into(),
        }
    }

    /// The total of its channels' lengths.
    #[inline]
    pub fn length(&self, lengths: &[f64]) -> f64 {
        self.channels
            .iter()
            .map(|channel| lengths[channel.index()])
            .sum()
    }
}

/// The SplitMix64 mixing function.
#[inline]
pub fn scramble(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ (value >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ (value >> 31)
}
