//! `na.fill`, `na.drop` and `replace`.

use crate::Analyzer;
use crate::expression::lookup::parse_column_name;
use crate::relation::Relation;
use crate::typed::{Naming, Typed};
use etincelle_logical as logical;
use etincelle_plan::{DataType, Error, Literal, Result};

/// A number only fills or replaces numbers, text only text, and a boolean only booleans.
fn same_kind(value: &DataType, column: &DataType) -> bool {
    value == column || value.is_numeric() && column.is_numeric()
}

impl Analyzer<'_> {
    fn chosen(&mut self, input: &Relation, names: Option<&[String]>) -> Result<Vec<Typed>> {
        let Some(names) = names else { return Ok(input.typed()) };
        let mut chosen = Vec::new();
        for name in names {
            // `df.columns` is a usual argument, so a dot may be part of the name.
            let exact = input.find(&parse_column_name(name)?, &self.settings)?.is_none();
            let own = input.columns.iter().find(|column| exact && column.name == *name);
            chosen.push(own.map_or_else(|| self.named(input, name), |column| Ok(column.typed()))?);
        }
        Ok(chosen)
    }

    /// Rewrites the chosen columns, and keeps the others.
    fn rewrite(
        &mut self,
        input: &Relation,
        chosen: &[Typed],
        mut change: impl FnMut(&mut Self, usize, &Typed) -> Result<Option<Typed>>,
    ) -> Result<Relation> {
        let mut items = input.typed();
        for item in &mut items {
            if let Some(index) = chosen.iter().position(|own| own.expr == item.expr)
                && let Some(changed) = change(self, index, item)?
            {
                *item = changed.alias(item.name());
            }
        }
        Ok(input.project(items))
    }

    fn typed_like(&self, literal: &Literal, column: &Typed) -> Result<Typed> {
        self.cast(self.literal(literal.value.clone(), literal.data_type.clone())?, column.data_type())
    }

    /// NaN counts as missing.
    fn null_if_missing(&mut self, column: &Typed) -> Result<Typed> {
        if !column.data_type().is_floating() {
            return Ok(column.clone());
        }
        self.call("nanvl", vec![column.clone(), Typed::null(column.data_type().clone())])
    }

    fn filled(&mut self, column: &Typed, value: &Literal) -> Result<Typed> {
        let args = vec![self.null_if_missing(column)?, self.typed_like(value, column)?];
        self.call("coalesce", args)
    }

    pub(crate) fn fill_nulls(
        &mut self,
        input: &Relation,
        value: &Literal,
        columns: Option<&[String]>,
    ) -> Result<Relation> {
        let chosen = self.chosen(input, columns)?;
        self.rewrite(input, &chosen, |this, _, column| {
            same_kind(&value.data_type, column.data_type()).then(|| this.filled(column, value)).transpose()
        })
    }

    pub(crate) fn fill_nulls_by_column(
        &mut self,
        input: &Relation,
        values: &[(String, Literal)],
    ) -> Result<Relation> {
        let names: Vec<_> = values.iter().map(|(name, _)| name.clone()).collect();
        let chosen = self.chosen(input, Some(&names))?;
        self.rewrite(input, &chosen, |this, index, column| this.filled(column, &values[index].1).map(Some))
    }

    pub(crate) fn drop_nulls(
        &mut self,
        input: &Relation,
        min_present: Option<usize>,
        columns: Option<&[String]>,
    ) -> Result<Relation> {
        if columns.is_none() {
            // Spark looks each column up by its name, so two of one name are an error.
            input
                .columns
                .iter()
                .try_for_each(|own| input.find(std::slice::from_ref(&own.name), &self.settings).map(drop))?;
        }
        let mut present = Vec::new();
        for column in self.chosen(input, columns)? {
            let value = self.null_if_missing(&column)?;
            present.push(self.call("isnotnull", vec![value])?);
        }
        let condition = match min_present.filter(|least| *least != present.len()) {
            None => logical::Expr::all(present.into_iter().map(|flag| flag.expr)),
            Some(least) => {
                let flags = present.into_iter().map(|flag| self.cast(flag, &DataType::Integer));
                let count = self.total(flags.collect::<Result<_>>()?)?;
                Some(self.call(">=", vec![count, Typed::integer(least as i64, DataType::Long)])?.expr)
            }
        };
        Ok(condition.map_or_else(|| input.clone(), |condition| input.filtered(condition)))
    }

    /// Adds by halves, so that a wide table does not make a deep expression.
    fn total(&mut self, mut values: Vec<Typed>) -> Result<Typed> {
        if values.len() < 2 {
            return Ok(values.pop().unwrap_or_else(|| Typed::integer(0, DataType::Integer)));
        }
        let second = values.split_off(values.len() / 2);
        let halves = vec![self.total(values)?, self.total(second)?];
        self.call("+", halves)
    }

    pub(crate) fn replace(
        &mut self,
        input: &Relation,
        replacements: &[(Literal, Literal)],
        columns: Option<&[String]>,
    ) -> Result<Relation> {
        let chosen = self.chosen(input, columns)?;
        if let Some(nested) = chosen.iter().find(|column| matches!(column.naming, Naming::Field(_))) {
            return Err(Error::unsupported(format!("replacing values in the nested field {}", nested.text)));
        }
        self.rewrite(input, &chosen, |this, _, column| {
            let mut branches = Vec::new();
            for (old, new) in
                replacements.iter().filter(|(old, _)| same_kind(&old.data_type, column.data_type()))
            {
                let old = this.literal(old.value.clone(), old.data_type.clone())?;
                branches.extend([this.call("=", vec![column.clone(), old])?, this.typed_like(new, column)?]);
            }
            if branches.is_empty() {
                return Ok(None);
            }
            branches.push(column.clone());
            Ok(Some(Typed { nullable: true, ..this.call("when", branches)? }))
        })
    }
}
