//! The order in which the JVM's hash tables give their keys back. `hash` is a key's hash code there.

use etincelle_columnar::{murmur3_standard, text_hash};

fn mix(hash: u32, word: i32) -> u32 {
    let word = (word as u32).wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
    (hash ^ word).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64)
}

/// MurmurHash3 as Scala applies it to hash codes.
fn combine(seed: u32, words: &[i32], length: usize) -> i32 {
    let hash = words.iter().copied().fold(seed, mix) ^ length as u32;
    let hash = (hash ^ hash >> 16).wrapping_mul(0x85eb_ca6b);
    let hash = (hash ^ hash >> 13).wrapping_mul(0xc2b2_ae35);
    (hash ^ hash >> 16) as i32
}

/// Of a Scala sequence, which hashes as a range when its items are evenly spaced.
pub fn sequence_hash(items: &[i32]) -> i32 {
    let (seed, step) = (text_hash("Seq") as u32, |pair: &[i32]| pair[1].wrapping_sub(pair[0]));
    match *items {
        [first, .., last] if items.windows(2).all(|pair| step(pair) == step(items)) => {
            combine(seed, &[first, step(items), last], 0)
        }
        _ => combine(seed, items, items.len()),
    }
}

/// Of a shuffle's open-addressing table, filled with these distinct keys in turn.
fn table_order(keys: impl IntoIterator<Item = usize>, hash: &dyn Fn(usize) -> i32) -> Vec<usize> {
    let insert = |slots: &mut [Option<usize>], key: usize| {
        let mask = slots.len() - 1;
        let (mut slot, mut stride) = (murmur3_standard(&hash(key).to_le_bytes(), 0) as usize & mask, 1);
        while slots[slot].is_some() {
            (slot, stride) = ((slot + stride) & mask, stride + 1);
        }
        slots[slot] = Some(key);
    };
    let mut slots = vec![None; 64];
    for (before, key) in keys.into_iter().enumerate() {
        insert(&mut slots, key);
        if before >= (0.7 * slots.len() as f64) as usize {
            let larger = vec![None; 2 * slots.len()];
            std::mem::replace(&mut slots, larger)
                .into_iter()
                .flatten()
                .for_each(|key| insert(&mut slots, key));
        }
    }
    slots.into_iter().flatten().collect()
}

/// Of the keys after a shuffle into `partitions`, from the order in which they were sent.
pub fn gathered_order(sent: &[usize], hash: &dyn Fn(usize) -> i32, partitions: usize) -> Vec<usize> {
    let (mut seen, mut received) = (foldhash::HashSet::default(), vec![Vec::new(); partitions.max(1)]);
    for &key in sent.iter().filter(|&&key| seen.insert(key)) {
        received[hash(key).rem_euclid(partitions.max(1) as i32) as usize].push(key);
    }
    received.into_iter().flat_map(|keys| table_order(keys, hash)).collect()
}

/// Of the keys after `reduceByKey`. `sources` has each partition's distinct keys as it meets them.
pub fn reduced_order(sources: &[Vec<usize>], hash: &dyn Fn(usize) -> i32, partitions: usize) -> Vec<usize> {
    let with_partition = |key| {
        let partition = hash(key).rem_euclid(partitions.max(1) as i32);
        combine(0xcafe_babe, &[text_hash("Tuple2"), partition, hash(key)], 2)
    };
    let sent: Vec<_> = sources.iter().flat_map(|keys| table_order(keys.clone(), &with_partition)).collect();
    gathered_order(&sent, hash, partitions)
}
