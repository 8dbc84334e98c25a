//! Numbers 64-bit keys in the order in which they are first seen.

/// Keys that differ in their last four bits only are neighbours in the table, since ids often come in
/// order and would otherwise miss the processor's cache each time.
const NEIGHBOURS: usize = 16;
const FIRST_SLOTS: usize = 256;

pub struct Numbering {
    /// One more than the number of the key that lives there, or 0. At least half are empty.
    slots: Vec<u32>,
    keys: Vec<i64>,
    /// The number that stands for null, whose key is a placeholder.
    null: Option<usize>,
}

impl Default for Numbering {
    fn default() -> Self {
        Self { slots: vec![0; FIRST_SLOTS], keys: Vec::new(), null: None }
    }
}

impl Numbering {
    pub fn keys(&self) -> &[i64] {
        &self.keys
    }

    pub fn null(&self) -> Option<usize> {
        self.null
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.slots) + size_of::<i64>() * self.keys.capacity()
    }

    #[inline]
    pub fn number(&mut self, key: i64) -> usize {
        let slot = self.slot_of(key);
        match self.slots[slot] {
            0 => self.insert(key, slot),
            taken => taken as usize - 1,
        }
    }

    pub fn number_null(&mut self) -> usize {
        *self.null.get_or_insert_with(|| {
            self.keys.push(0);
            self.keys.len() - 1
        })
    }

    /// Where the key is, or else where it would go.
    #[inline]
    fn slot_of(&self, key: i64) -> usize {
        let block = (key as u64 / NEIGHBOURS as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = ((block ^ block >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as usize;
        let mask = self.slots.len() - 1;
        let mut slot = hash.wrapping_add(key as usize % NEIGHBOURS) & mask;
        while self.slots[slot] != 0 && self.keys[self.slots[slot] as usize - 1] != key {
            // Odd, so that every slot is reached; and past the neighbours, who are in the same plight.
            slot = (slot + NEIGHBOURS + 1) & mask;
        }
        slot
    }

    fn insert(&mut self, key: i64, slot: usize) -> usize {
        self.keys.push(key);
        self.slots[slot] = self.keys.len() as u32;
        if 2 * self.keys.len() > self.slots.len() {
            self.grow();
        }
        self.keys.len() - 1
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![0; 4 * self.slots.len()];
        for number in 0..self.keys.len() {
            if Some(number) != self.null {
                let slot = self.slot_of(self.keys[number]);
                self.slots[slot] = number as u32 + 1;
            }
        }
    }
}
