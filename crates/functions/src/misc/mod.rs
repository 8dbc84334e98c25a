//! Hashes, random values, checks, and facts about the session.

mod hashes;
mod random;
mod session;
mod vectors;

use crate::Definition;

pub const FAMILIES: &[&[Definition]] =
    &[hashes::FUNCTIONS, random::FUNCTIONS, session::FUNCTIONS, vectors::FUNCTIONS];
