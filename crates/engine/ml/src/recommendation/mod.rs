//! Collaborative filtering.

mod als;

use crate::Class;

pub const CLASSES: &[Class] = &[als::CLASS];
