//! Chains, and how they depend on one another.

use crate::{Step, same_name};
use serde::{Deserialize, Serialize};

/// A table, and the steps that make another of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chain {
    /// The view that holds the result.
    pub name: String,
    pub source: String,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chains(Vec<Chain>);

impl Chain {
    /// Every table that the chain reads.
    pub fn tables(&self) -> impl Iterator<Item = &str> {
        std::iter::once(self.source.as_str()).chain(self.steps.iter().filter_map(Step::table))
    }

    pub fn remove_step(&mut self, index: usize) {
        if index < self.steps.len() {
            self.steps.remove(index);
        }
    }

    pub fn move_step(&mut self, from: usize, to: usize) {
        if from.max(to) < self.steps.len() {
            let step = self.steps.remove(from);
            self.steps.insert(to, step);
        }
    }
}

impl Chains {
    pub fn get(&self, name: &str) -> Option<&Chain> {
        self.0.iter().find(|chain| same_name(&chain.name, name))
    }

    /// Adds a chain, or replaces the one of the same name.
    pub fn put(&mut self, chain: Chain) {
        match self.0.iter_mut().find(|old| same_name(&old.name, &chain.name)) {
            Some(old) => *old = chain,
            None => self.0.push(chain),
        }
    }

    pub fn remove(&mut self, name: &str) {
        self.0.retain(|chain| !same_name(&chain.name, name));
    }

    /// Chains that read the renamed one follow it.
    pub fn rename(&mut self, from: &str, to: &str) {
        for Chain { name, source, steps } in &mut self.0 {
            let mentions = [name, source].into_iter().chain(steps.iter_mut().filter_map(Step::table_mut));
            mentions.filter(|table| same_name(table, from)).for_each(|table| to.clone_into(table));
        }
    }

    /// Whether `table` is `origin` or is computed from it. A chain may not read such a table.
    pub fn derives_from(&self, table: &str, origin: &str) -> bool {
        let mut chains = Vec::new();
        self.visit(table, &mut Vec::new(), &mut chains);
        same_name(table, origin)
            || chains.iter().any(|chain| chain.tables().any(|read| same_name(read, origin)))
    }

    /// Every chain, after those that it reads.
    pub fn in_order(&self) -> Vec<&Chain> {
        let (mut seen, mut order) = (Vec::new(), Vec::new());
        self.0.iter().for_each(|chain| self.visit(&chain.name, &mut seen, &mut order));
        order
    }

    fn visit<'a>(&'a self, name: &str, seen: &mut Vec<&'a str>, order: &mut Vec<&'a Chain>) {
        if let Some(chain) = self.get(name).filter(|chain| !seen.contains(&chain.name.as_str())) {
            seen.push(&chain.name);
            chain.tables().for_each(|table| self.visit(table, seen, order));
            order.push(chain);
        }
    }
}

/// `wanted`, or the first of `wanted_2`, `wanted_3`… that is not taken.
pub fn free_name(wanted: &str, taken: impl Fn(&str) -> bool) -> String {
    let mut name = wanted.to_owned();
    let mut number = 1;
    while taken(&name) {
        number += 1;
        name = format!("{wanted}_{number}");
    }
    name
}

/// A name that SQL accepts without backticks, for a file's stem or for what a person typed.
pub fn table_name(text: &str) -> String {
    const ACCENTED: &str = "àâäáãåçéèêëîïíìñôöóòõùûüúÿ";
    const PLAIN: &str = "aaaaaaceeeeiiiinooooouuuuy";
    let plain =
        |c: char| ACCENTED.chars().zip(PLAIN.chars()).find(|pair| pair.0 == c).map_or(c, |pair| pair.1);
    // macOS writes the accents of file names as separate marks.
    let letters =
        text.to_lowercase().replace('œ', "oe").replace(|c| ('\u{300}'..='\u{36f}').contains(&c), "");
    let letters: String = letters.chars().map(plain).collect();
    let words: Vec<_> =
        letters.split(|c: char| !c.is_ascii_alphanumeric()).filter(|w| !w.is_empty()).collect();
    match words.join("_") {
        name if name.is_empty() => "data".to_owned(),
        name if name.starts_with(|c: char| c.is_ascii_digit()) => format!("t_{name}"),
        name => name,
    }
}
