//! Seeded random numbers, with one independent ChaCha stream for each use.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

use crate::number::Complex;

/// What a stream is for. The values are part of the key, so they must never change.
#[derive(Clone, Copy, Debug)]
pub enum Purpose {
    /// The sample plane of one index.
    Plane = 0,
    /// Detours to the plane of one index, and its trace test.
    Repair = 1,
    /// The choices that lead to a first witness set.
    FirstSet = 2,
    /// The choices that prepare a witness set for sampling.
    Preparation = 3,
    /// Choices that no seed affects.
    Fixed = 4,
    /// The loops and trace tests of one dimension.
    Breakup = 5,
    /// The planes through points whose membership is tested.
    Membership = 6,
}

/// A stream of random numbers that is the same on every machine.
#[derive(Clone, Debug)]
pub struct Random(ChaCha8Rng);

impl Random {
    /// The stream that depends on these three values alone.
    pub fn new(seed: u64, purpose: Purpose, index: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        key[8] = purpose as u8;
        let mut bits = ChaCha8Rng::from_seed(key);
        bits.set_stream(index);
        Self(bits)
    }

    /// A stream of its own, so that what it is used for cannot affect the rest of this one.
    pub fn fork(&mut self) -> Self {
        Self(ChaCha8Rng::seed_from_u64(self.bits()))
    }

    /// 64 random bits.
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform number between -1 and 1.
    pub fn symmetric(&mut self) -> f64 {
        centred(self.0.next_u32())
    }

    /// A standard normal number, by Marsaglia's polar method.
    pub fn normal(&mut self) -> f64 {
        loop {
            let (x, y) = (self.symmetric(), self.symmetric());
            let norm = x * x + y * y;
            if norm < 1.0 {
                return x * (-2.0 * libm::log(norm) / norm).sqrt();
            }
        }
    }

    /// A uniform point of the unit circle.
    pub fn unit(&mut self) -> Complex<f64> {
        // Doubling the angle of a point of the disc needs neither trigonometry nor a root.
        loop {
            let bits = self.bits();
            let (x, y) = (centred((bits >> 32) as u32), centred(bits as u32));
            let norm = x * x + y * y;
            if norm <= 1.0 {
                return Complex::new((x * x - y * y) / norm, 2.0 * x * y / norm);
            }
        }
    }

    /// `count` uniform points of the unit circle.
    pub fn units(&mut self, count: usize) -> Vec<Complex<f64>> {
        (0..count).map(|_| self.unit()).collect()
    }
}

fn centred(bits: u32) -> f64 {
    (f64::from(bits as i32) + 0.5) / 2147483648.0
}
