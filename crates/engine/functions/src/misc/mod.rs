//! Hashes, ciphers, random values, checks, and facts about the session.

mod ciphers;
mod hashes;
mod random;
mod session;
mod vectors;

use crate::Definition;

pub const FAMILIES: &[&[Definition]] =
    &[ciphers::FUNCTIONS, hashes::FUNCTIONS, random::FUNCTIONS, session::FUNCTIONS, vectors::FUNCTIONS];
