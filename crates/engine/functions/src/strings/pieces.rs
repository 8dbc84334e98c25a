//! The LIKE patterns that only ask for pieces of text in order, such as `%late%parcel%`.

use arrow::array::{Array, BooleanArray, BooleanBufferBuilder, StringArray};
use memchr::memmem::Finder;

pub struct Pieces<'a> {
    first: Finder<'a>,
    rest: Vec<Finder<'a>>,
}

impl<'a> Pieces<'a> {
    pub fn of(pattern: &'a StringArray, escape: char) -> Option<Self> {
        let pattern = pattern.iter().next()??;
        let inside =
            pattern.strip_prefix('%')?.strip_suffix('%').filter(|_| !pattern.contains(['_', escape]))?;
        let mut pieces = inside.split('%').filter(|piece| !piece.is_empty()).map(Finder::new);
        Some(Self { first: pieces.next()?, rest: pieces.collect() })
    }

    /// Looks for the first piece across all the rows at once, which suits SIMD better than short rows do.
    pub fn found_in(&self, texts: &StringArray) -> BooleanArray {
        let offsets = texts.value_offsets();
        let bytes = &texts.value_data()[..offsets[texts.len()] as usize];
        let mut found = BooleanBufferBuilder::new(texts.len());
        found.append_n(texts.len(), false);
        let mut row = 0;
        while let Some(ahead) = self.first.find(&bytes[offsets[row] as usize..]) {
            let start = offsets[row] as usize + ahead;
            while offsets[row + 1] as usize <= start {
                row += 1;
            }
            // A piece that runs on into the next row leaves no such range.
            let after = bytes.get(start + self.first.needle().len()..offsets[row + 1] as usize);
            found.set_bit(row, after.is_some_and(|after| self.rest_follows(after)));
            row += 1;
        }
        BooleanArray::new(found.finish(), texts.nulls().cloned())
    }

    fn rest_follows(&self, text: &[u8]) -> bool {
        let skip = |text: &'_ [u8], from: usize, piece: &Finder| {
            Some(from + piece.find(&text[from..])? + piece.needle().len())
        };
        self.rest.iter().try_fold(0, |from, piece| skip(text, from, piece)).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use arrow::compute::kernels::comparison::like;

    #[test]
    fn agrees_with_the_general_kernel_on_every_short_text() {
        let words = (0..1 << 10).map(|bits: u32| {
            let letters = (0..bits.max(1).ilog2()).map(|bit| if bits >> bit & 1 == 1 { 'a' } else { 'é' });
            (!bits.is_multiple_of(17)).then(|| letters.collect::<String>())
        });
        let texts = words.collect::<StringArray>().slice(3, 1000);
        for pattern in ["%a%", "%aé%", "%aa%aa%", "%éa%%a%éé%"] {
            let constant = StringArray::from(vec![pattern]);
            let expected = like(&texts, &StringArray::new_scalar(pattern)).unwrap();
            assert_eq!(Pieces::of(&constant, '\\').unwrap().found_in(&texts), expected, "{pattern}");
        }
    }
}
