//! Poisson draws over the WELL19937c generator of Panneton, L'Écuyer and Matsumoto, which is the
//! one that Spark samples with replacement from.

const WORDS: usize = 624;
/// A larger mean is drawn in parts, as the product below would come too close to zero.
const LARGEST_MEAN: f64 = 40.0;

pub struct Poisson {
    parts: usize,
    threshold: f64,
    state: [u32; WORDS],
    index: usize,
}

impl Poisson {
    pub fn new(mean: f64, seed: i64) -> Self {
        let mut state = [0; WORDS];
        (state[0], state[1]) = ((seed >> 32) as u32, seed as u32);
        for index in 2..WORDS {
            let earlier = i64::from(state[index - 2] as i32);
            state[index] = (1_812_433_253_i64.wrapping_mul(earlier ^ (earlier >> 30)) + index as i64) as u32;
        }
        let parts = (mean / LARGEST_MEAN).ceil();
        Self { parts: parts as usize, threshold: (-mean / parts).exp(), state, index: 0 }
    }

    /// Knuth's method: how many uniform numbers can be multiplied before falling under e^-mean.
    pub fn draw(&mut self) -> usize {
        let mut count = 0;
        for _ in 0..self.parts {
            let mut product = self.uniform();
            while product >= self.threshold {
                count += 1;
                product *= self.uniform();
            }
        }
        count
    }

    fn uniform(&mut self) -> f64 {
        let (high, low) = (u64::from(self.word() >> 6), u64::from(self.word() >> 6));
        (high << 26 | low) as f64 / (1_u64 << 52) as f64
    }

    fn word(&mut self) -> u32 {
        const TOP: u32 = 1 << 31;
        let (state, index) = (&mut self.state, self.index);
        let [here, a, b, c, last, before_last] =
            [0, 70, 179, 449, WORDS - 1, WORDS - 2].map(|by| (index + by) % WORDS);
        let z0 = (state[last] & TOP) ^ (state[before_last] & !TOP);
        let z1 = state[here] ^ (state[here] << 25) ^ state[a] ^ (state[a] >> 27);
        let z2 = (state[b] >> 9) ^ state[c] ^ (state[c] >> 1);
        let z3 = z1 ^ z2;
        let mut word = z0 ^ z1 ^ (z1 << 9) ^ z2 ^ (z2 << 21) ^ z3 ^ (z3 >> 21);
        (state[here], state[last]) = (z3, word);
        state[before_last] &= TOP;
        self.index = last;
        word ^= (word << 7) & 0xe46e_1700;
        word ^ ((word << 15) & 0x9b86_8000)
    }
}
