//! One definition for each chain's name, whichever notebook is open.
//!
//! Notebooks share a chain for as long as theirs are the same. Once they differ, the oldest notebook keeps the name.

use super::activity::Notice;
use super::app;
use super::chains::{chain_cells, free_table_name};
use super::dependents::{Dependents, Origin};
use super::notebook::Cell;
use crate::engine;
use crate::failure::Result;
use etincelle_protocol::catalog::{Definition, Record, ask};
use etincelle_steps::{Chain, Chains, same_name};
use leptos::prelude::*;

pub fn settle() -> Chains {
    loop {
        let mut books = app().notebooks.list.get_untracked();
        books.sort_by_key(|book| book.id());
        let defines = |(_, chain): &(Cell, Chain)| !same_name(&chain.name, &chain.source);
        let all: Vec<_> = books.into_iter().flat_map(chain_cells).filter(defines).collect();
        let owner = |name: &str| all.iter().find(|(_, chain)| same_name(&chain.name, name));
        let is_rival = |(_, chain): &&(Cell, Chain)| {
            owner(&chain.name).is_some_and(|(_, owned)| owned != chain)
                || untrack(|| app().tables.import_of(&chain.name)).is_some()
        };
        let Some((cell, chain)) = all.iter().find(is_rival) else {
            let mut chains = Chains::default();
            all.into_iter().for_each(|(_, chain)| chains.put(chain));
            return chains;
        };
        let (from, to) = (&chain.name, free_table_name(&chain.name));
        if owner(from).is_some_and(|(owner, _)| owner.book == cell.book && owner != cell) {
            let renamed = serde_json::json!(Chain { name: to.clone(), ..chain.clone() });
            cell.write(|data| (data.spec, data.source) = (renamed, String::new()));
        } else {
            cell.book.rename_table(from, &to);
        }
        let book = untrack(|| cell.book.name());
        app().activity.tell(Notice::Note(say!(
            "Another table is named {from}, so the steps in “{book}” now make {to}. Charts, models and steps there follow. SQL and Python that name {from} read the other table.",
            "Une autre table s’appelle {from}\u{202f}; les étapes de «\u{a0}{book}\u{a0}» produisent donc {to}. Ses graphiques, modèles et étapes suivent. Le SQL et le Python qui nomment {from} lisent l’autre table."
        )));
    }
}

/// Gives the catalog these chains and no other. Tells whether that changed it.
pub async fn declare(chains: &Chains) -> Result<bool> {
    let inventory = app().tables.inventory.get_untracked();
    let declared = inventory.iter().filter_map(|listed| match &listed.record.definition {
        Definition::Steps { chain } => Some((&listed.record, chain)),
        _ => None,
    });
    let mut has_changed = false;
    for (record, _) in declared.clone().filter(|(record, _)| chains.get(&record.name).is_none()) {
        let mut dependents = Dependents::of(&Origin::table(record.key()));
        dependents.tables.retain(|table| {
            chains.get(table).is_none_or(|chain| chain.tables().any(|read| same_name(read, &record.name)))
        });
        if let Some(named) = dependents.named() {
            let name = &record.name;
            app().activity.tell(Notice::Note(say!(
                "There is no longer a table named {name}. These depend on it: {named}.",
                "Il n’y a plus de table {name}. En dépendent\u{a0}: {named}."
            )));
        }
        engine::ask(ask::Forget { record: Box::new(record.clone()) }).await?;
        has_changed = true;
    }
    for chain in chains.in_order() {
        let before = declared.clone().find(|(record, _)| same_name(&record.name, &chain.name));
        if before.is_none_or(|(_, before)| before != chain) {
            let id = before.map(|(record, _)| record.id.clone()).unwrap_or_default();
            let definition = Definition::Steps { chain: chain.clone() };
            engine::ask(ask::Put {
                record: Box::new(Record { id, database: None, name: chain.name.clone(), definition }),
            })
            .await?;
            has_changed = true;
        }
    }
    Ok(has_changed)
}
