use crate::Definition;

pub const FAMILIES: &[&[Definition]] = &[];
