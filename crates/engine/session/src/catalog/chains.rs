//! Chains of steps. They are checked against the columns that their tables have now.

use crate::Session;
use etincelle_analyzer::Relation;
use etincelle_plan::{Error, Result, quote};
use etincelle_steps::{Chain, Problem, Step};

impl Session {
    pub(super) fn chain(&self, chain: &Chain) -> Result<Relation> {
        let mut relation = self.named_relation(std::slice::from_ref(&chain.source))?;
        for (index, step) in chain.steps.iter().enumerate() {
            let place = || format!("Step {} of {} fails.", index + 1, quote(&chain.name));
            relation =
                self.step(relation, step).map_err(|error| error.without_position().prefixed(&place()))?;
        }
        Ok(relation)
    }

    fn step(&self, input: Relation, step: &Step) -> Result<Relation> {
        let other = match step.table().filter(|table| !table.is_empty()) {
            Some(table) => self.named_relation(&[table.to_owned()])?.fields(),
            None => Vec::new(),
        };
        let operation = step.check(&input.fields(), &other).map_err(|problem| match problem {
            Problem::UnknownColumn(name) => Error::analysis(
                "UNRESOLVED_COLUMN.WITHOUT_SUGGESTION",
                format!("There is no column named {}.", quote(&name)),
            ),
            _ => Error::analysis("", "Its cell says what to correct."),
        })?;
        self.derive([input], |[input]| operation.plan(*input))
    }
}
