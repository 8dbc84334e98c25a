//! The generators whose sequences decide Spark's seeded samples, splits, shuffles and `rand()`.

use crate::murmur3_standard;

/// Spark's `XORShiftRandom`.
pub type XorShift = Random<XorShiftBits>;
/// `java.util.Random`.
pub type JavaRandom = Random<CongruentialBits>;
/// Behind `uuid()` and `shuffle()`, which draw integers only.
pub type MersenneTwister = Random<TwisterBits>;

pub trait Bits {
    fn seeded(seed: i64) -> Self;
    fn next(&mut self, bits: u32) -> i32;
}

#[derive(Clone, Debug)]
pub struct XorShiftBits(u64);

impl XorShift {
    /// Spreads the bits of a seed, which is often a small number.
    pub fn hash_seed(seed: i64) -> i64 {
        const SCALA_ARRAY_SEED: i32 = 0x3c07_4a61;
        let low = murmur3_standard(&seed.to_be_bytes(), SCALA_ARRAY_SEED);
        let high = murmur3_standard(&seed.to_be_bytes(), low);
        i64::from(high) << 32 | i64::from(low as u32)
    }
}

impl Bits for XorShiftBits {
    fn seeded(seed: i64) -> Self {
        Self(XorShift::hash_seed(seed) as u64)
    }

    fn next(&mut self, bits: u32) -> i32 {
        self.0 ^= self.0 << 21;
        self.0 ^= self.0 >> 35;
        self.0 ^= self.0 << 4;
        (self.0 & ((1 << bits) - 1)) as i32
    }
}

#[derive(Clone, Debug)]
pub struct CongruentialBits(u64);

const MULTIPLIER: u64 = 0x5_deec_e66d;

impl Bits for CongruentialBits {
    fn seeded(seed: i64) -> Self {
        Self(seed as u64 ^ MULTIPLIER)
    }

    fn next(&mut self, bits: u32) -> i32 {
        self.0 = self.0.wrapping_mul(MULTIPLIER).wrapping_add(11) & ((1 << 48) - 1);
        (self.0 >> (48 - bits)) as i32
    }
}

#[derive(Clone, Debug)]
pub struct TwisterBits(rand_mt::Mt);

impl Bits for TwisterBits {
    fn seeded(seed: i64) -> Self {
        Self(rand_mt::Mt::new_with_key([(seed >> 32) as u32, seed as u32]))
    }

    fn next(&mut self, bits: u32) -> i32 {
        (self.0.next_u32() >> (32 - bits)) as i32
    }
}

/// Java's ways of drawing numbers, over a source of bits.
#[derive(Clone, Debug)]
pub struct Random<B> {
    source: B,
    spare_gaussian: Option<f64>,
}

impl<B: Bits> Random<B> {
    pub fn new(seed: i64) -> Self {
        Self { source: B::seeded(seed), spare_gaussian: None }
    }

    /// From 1 to 32 bits.
    pub fn next_bits(&mut self, bits: u32) -> i32 {
        self.source.next(bits)
    }

    pub fn next_long(&mut self) -> i64 {
        (i64::from(self.next_bits(32)) << 32).wrapping_add(self.next_bits(32).into())
    }

    /// From 0 up to, and without, `bound`.
    pub fn next_int(&mut self, bound: i32) -> i32 {
        let bound = bound.max(1);
        if bound & (bound - 1) == 0 {
            return ((i64::from(bound) * i64::from(self.next_bits(31))) >> 31) as i32;
        }
        loop {
            let bits = self.next_bits(31);
            if (bits - bits % bound).checked_add(bound - 1).is_some() {
                return bits % bound;
            }
        }
    }

    pub fn next_double(&mut self) -> f64 {
        let bits = (i64::from(self.next_bits(26)) << 27) + i64::from(self.next_bits(27));
        bits as f64 / (1_u64 << 53) as f64
    }

    /// Marsaglia's polar method, which yields two numbers at a time.
    pub fn next_gaussian(&mut self) -> f64 {
        if let Some(spare) = self.spare_gaussian.take() {
            return spare;
        }
        loop {
            let (x, y) = (2.0 * self.next_double() - 1.0, 2.0 * self.next_double() - 1.0);
            let square = x * x + y * y;
            if square < 1.0 && square != 0.0 {
                let factor = (-2.0 * libm::log(square) / square).sqrt();
                self.spare_gaussian = Some(y * factor);
                return x * factor;
            }
        }
    }
}
