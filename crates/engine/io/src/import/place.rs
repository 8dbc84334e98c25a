//! Where in a file something was found, and how often.

/// A position in the decoded text of a piece. Its line is worked out only if it is reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub file: usize,
    /// Where the piece starts in the file.
    pub piece: usize,
    pub offset: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub count: u64,
    pub first: Place,
    pub example: String,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, place: Place, example: &str) {
        if self.count == 0 {
            (self.first, self.example) = (place, example.chars().take(40).collect());
        }
        self.count += 1;
    }

    pub fn merge(&mut self, other: &Tally) {
        if other.count > 0 && (self.count == 0 || other.first < self.first) {
            (self.first, self.example) = (other.first, other.example.clone());
        }
        self.count += other.count;
    }
}
