//! A user's aggregate: the engine gathers the rows of a group or of a window, and the function reduces that list.

use super::Resolver;
use crate::typed::Typed;
use etincelle_logical::GATHERED;
use etincelle_plan::{Call, Error, Expr, Result, Window, quote};

impl Resolver<'_, '_> {
    pub(super) fn is_grouped_function(&self, call: &Call) -> bool {
        matches!(self.analyzer.catalog.function(&call.name, &[]), Some(Ok(function)) if function.is_grouped)
    }

    pub(super) fn grouped_function(&mut self, call: &Call, window: Option<&Window>) -> Result<Typed> {
        if call.distinct
            || call.filter.is_some()
            || call.ignore_nulls.is_some()
            || !call.within_group.is_empty()
        {
            let message =
                format!("{} takes no DISTINCT, FILTER, IGNORE NULLS or WITHIN GROUP.", quote(&call.name));
            return Err(Error::analysis("INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX", message));
        }
        let (mut fields, mut texts) = (Vec::new(), Vec::new());
        for arg in &call.args {
            if let Expr::NamedArgument { name, value } = arg {
                texts.push(format!("{name} => {}", self.resolve(value)?.text));
                // The worker tells a keyword by this mark.
                fields.push((**value).clone().alias(format!("=>{name}")));
            } else {
                texts.extend(self.expand_all(std::slice::from_ref(arg))?.into_iter().map(|value| value.text));
                fields.push(arg.clone());
            }
        }
        let gather = Expr::call("collect_list", vec![Expr::call("struct", fields)]);
        let rows = match window {
            Some(window) => self.over(&gather, window)?,
            None => self.resolve(&gather)?,
        };
        let id = rows.expr.as_column();
        if let Some((_, gathering)) = self.found.aggregates.iter_mut().find(|(own, _)| Some(own.id) == id) {
            gathering.name = GATHERED;
        }
        let over = rows.text.split_once(") OVER (").map(|(_, clauses)| format!(" OVER ({clauses}"));
        let result = self.call_user_function(call, vec![rows], &texts.join(", "))?;
        Ok(Typed { text: result.text + &over.unwrap_or_default(), ..result })
    }
}
