//! Gives a table of a notebook another name, in every form that uses it. Typed code is left as it is.

use crate::Cell;
use crate::python::string;
use etincelle_plan::quote_if_needed;
use etincelle_protocol::catalog::Subject;
use etincelle_steps::{Chain, Chains, same_name};
use serde::Deserialize;
use serde_json::Value;
use std::sync::Arc;

/// Where charts and models name their tables.
const TABLES: [&str; 2] = ["/table", "/evaluation/table"];

pub(crate) struct Renaming<'a> {
    pub from: &'a str,
    pub to: &'a str,
}

impl Renaming<'_> {
    /// A result that was current stays so, as far as the name goes.
    pub fn cell(&self, cell: &mut Cell) {
        let before = cell.fingerprint();
        if cell.view.as_deref().is_some_and(|view| same_name(view, self.from)) {
            cell.view = Some(self.to.to_owned());
        }
        if !cell.kind.has_form() {
            return;
        }
        self.form(&mut cell.spec, &mut cell.source);
        let after = cell.fingerprint();
        let Some(run) = cell.run.as_mut().map(Arc::make_mut) else { return };
        if run.of == before {
            run.of = after;
        }
        let reads = run.footprint.iter_mut().flat_map(|own| &mut own.reads);
        reads
            .filter(|seen| seen.subject == Subject::table(self.from))
            .for_each(|seen| seen.subject = Subject::table(self.to));
    }

    pub fn form(&self, spec: &mut Value, pyspark: &mut String) {
        if let Ok(chain) = Chain::deserialize(&*spec) {
            let mut one = Chains::default();
            one.put(chain.clone());
            one.rename(self.from, self.to);
            let Some(renamed) = one.in_order().pop().filter(|renamed| **renamed != chain) else { return };
            *spec = serde_json::to_value(renamed).unwrap_or_default();
            return pyspark.clear();
        }
        for place in TABLES {
            if let Some(Value::String(table)) = spec.pointer_mut(place)
                && same_name(table, self.from)
            {
                let [old, new] = [table.as_str(), self.to]
                    .map(|name| format!("spark.table({})", string(&quote_if_needed(name))));
                *pyspark = pyspark.replace(&old, &new);
                self.to.clone_into(table);
            }
        }
    }
}
