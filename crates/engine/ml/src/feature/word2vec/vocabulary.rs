//! The Huffman tree of the words. A word is predicted by a yes or no at each node above it.

/// From the root down to a word: each inner node, and whether the path takes its second branch.
pub type Path = Vec<(usize, bool)>;

/// `counts` go from the most frequent word down.
pub fn paths(counts: &[u64]) -> Vec<Path> {
    let (words, mut counts) = (counts.len(), counts.to_vec());
    let mut parents = vec![None; 2 * words - 1];
    // Leaves and inner nodes each come in rising order, so the least of all heads one of the two queues.
    let (mut leaves, mut next_inner) = (words, words);
    for parent in 0..words - 1 {
        let mut total = 0;
        for is_second in [false, true] {
            let least =
                if leaves > 0 && counts.get(next_inner).is_none_or(|&inner| counts[leaves - 1] < inner) {
                    leaves -= 1;
                    leaves
                } else {
                    next_inner += 1;
                    next_inner - 1
                };
            parents[least] = Some((parent, is_second));
            total += counts[least];
        }
        counts.push(total);
    }
    let path = |word: usize| {
        let mut steps: Path =
            std::iter::successors(parents[word], |(inner, _)| parents[words + inner]).collect();
        steps.reverse();
        steps
    };
    (0..words).map(path).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_word_of_probability_two_to_the_minus_n_is_n_steps_down() {
        let lengths = |counts: &[u64]| super::paths(counts).iter().map(Vec::len).collect::<Vec<_>>();
        assert_eq!(lengths(&[8, 4, 2, 1, 1]), [1, 2, 3, 4, 4]);
        assert_eq!(lengths(&[3, 3, 3, 3]), [2, 2, 2, 2]);
        assert_eq!(lengths(&[7]), [0]);
    }
}
