//! The order in which Scala's immutable sets and maps give their keys back.

/// Of a Java string.
pub fn text_hash(text: &str) -> i32 {
    text.encode_utf16().fold(0, |hash: i32, unit| hash.wrapping_mul(31).wrapping_add(unit.into()))
}

/// Sorts keys as an immutable Scala map of them iterates: as they came up to four, and then as a trie.
pub fn map_order<T: Copy>(keys: &mut [T], hash: &dyn Fn(T) -> i32) {
    let spread = |key: T| {
        let code = hash(key) as u32;
        let code = code.wrapping_add(!(code << 9));
        let code = code ^ code >> 14;
        let code = code.wrapping_add(code << 4);
        code ^ code >> 10
    };
    if keys.len() > 4 {
        sort_as_trie(keys, &spread, 0);
    }
}

/// Keys that are alone in their branch come before the deeper branches.
fn sort_as_trie<T: Copy>(keys: &mut [T], code: &dyn Fn(T) -> u32, shift: u32) {
    if keys.len() < 2 || shift >= u32::BITS {
        return;
    }
    let (branch, mut sizes) = (|key: T| (code(key) >> shift & 31) as usize, [0; 32]);
    keys.iter().for_each(|&key| sizes[branch(key)] += 1);
    keys.sort_by_cached_key(|&key| (sizes[branch(key)] > 1, branch(key)));
    keys.chunk_by_mut(|&a, &b| branch(a) == branch(b)).for_each(|run| sort_as_trie(run, code, shift + 5));
}
