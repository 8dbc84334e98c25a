//! PIVOT and UNPIVOT.

use crate::parser::Parser;
use etincelle_plan::{Expr, Pivot, Plan, Result, Unpivot};

impl Parser<'_> {
    pub(super) fn pivot(&mut self, input: Plan) -> Result<Plan> {
        self.expect("(")?;
        let aggregates = self.separated(Self::named_expression)?;
        self.expect("FOR")?;
        let mut columns = self.one_or_list(Self::column_reference)?;
        let column = if columns.len() == 1 { columns.remove(0) } else { Expr::call("struct", columns) };
        self.expect("IN")?;
        let values = Some(self.list(Self::named_expression)?);
        self.expect(")")?;
        self.aliased(Plan::Pivot(Box::new(Pivot { input, keys: None, column, values, aggregates })))
    }

    pub(super) fn unpivot(&mut self, input: Plan) -> Result<Plan> {
        let keep_nulls = self.choose(&[("INCLUDE NULLS", true), ("EXCLUDE NULLS", false)]).unwrap_or(false);
        self.expect("(")?;
        let value_columns = self.one_or_list(Self::name)?;
        self.expect("FOR")?;
        let label_column = self.name()?;
        self.expect("IN")?;
        let values = Some(self.list(|parser| {
            let columns = parser.one_or_list(Self::column_reference)?;
            let labelled = parser.eat("AS") || parser.sees_name(0);
            Ok((columns, labelled.then(|| parser.name()).transpose()?))
        })?);
        self.expect(")")?;
        let unpivot = Unpivot { input, ids: None, values, label_column, value_columns, keep_nulls };
        self.aliased(Plan::Unpivot(Box::new(unpivot)))
    }

    fn one_or_list<T>(&mut self, rule: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.at("(") { self.list(rule) } else { Ok(vec![rule(self)?]) }
    }

    fn column_reference(&mut self) -> Result<Expr> {
        let start = self.position();
        let name = self.qualified_name()?;
        Ok(Expr::Column { name, position: Some(self.span_from(start)) })
    }
}
