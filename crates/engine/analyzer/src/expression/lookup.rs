//! Finds what a name means.

use super::{Clause, Resolver};
use crate::relation::{Column, Relation};
use crate::suggest::{did_you_mean, nearest};
use crate::typed::{Naming, Typed};
use etincelle_plan::setting::LATERAL_ALIASES;
use etincelle_plan::{Error, Expr, Result, Settings, quote};

/// Functions that SQL calls without parentheses.
const BARE_FUNCTIONS: [&str; 5] =
    ["current_date", "current_timestamp", "current_user", "session_user", "user"];

/// A column, and how many parts at the end of the name are fields inside it.
type Match<'c> = (&'c Column, usize);

impl Relation {
    pub(crate) fn find(&self, name: &[String], settings: &Settings) -> Result<Option<Match<'_>>> {
        match find_among(&self.columns, name, settings)? {
            None if name.len() > 1 => find_among(&self.merged, name, settings),
            found => Ok(found),
        }
    }

    pub(crate) fn unresolved(&self, name: &[String]) -> Error {
        let names = || self.columns.iter().map(|column| column.name.as_str());
        let last = name.last().map_or("", String::as_str);
        let mut message = format!("There is no column named {}.", dotted(name));
        let whole = name.join(".");
        if name.len() > 1 && names().any(|own| own == whole) {
            message += &format!(" A name with a dot goes between backticks: {}.", quote(&whole));
        } else {
            message += &did_you_mean(last, names());
        }
        let subclass = if self.columns.is_empty() { "WITHOUT_SUGGESTION" } else { "WITH_SUGGESTION" };
        let proposal: Vec<_> = nearest(last, names()).into_iter().map(quote).collect();
        Error::analysis(&format!("UNRESOLVED_COLUMN.{subclass}"), message)
            .with("objectName", dotted(name))
            .with("proposal", proposal.join(", "))
    }
}

pub(crate) fn dotted(name: &[String]) -> String {
    name.iter().map(|part| quote(part)).collect::<Vec<_>>().join(".")
}

/// Whether `prefix` is the end of the column's qualifier, as `t` is of `default.t`.
pub(crate) fn qualifies(prefix: &[String], column: &Column, settings: &Settings) -> bool {
    let pairs = prefix.iter().rev().zip(column.qualifier.iter().rev());
    prefix.len() <= column.qualifier.len() && pairs.into_iter().all(|(a, b)| settings.same_name(a, b))
}

/// The longest qualifier wins: `a.b` is column `b` of table `a` before it is field `b` of column `a`.
fn find_among<'c>(columns: &'c [Column], name: &[String], settings: &Settings) -> Result<Option<Match<'c>>> {
    for at in (0..name.len()).rev() {
        let matches = |column: &&Column| {
            settings.same_name(&column.name, &name[at]) && qualifies(&name[..at], column, settings)
        };
        let found: Vec<_> = columns.iter().filter(matches).collect();
        let Some(first) = found.first() else { continue };
        if found.iter().any(|other| other.attribute.id != first.attribute.id) {
            let full = |column: &&Column| {
                dotted(&[&column.qualifier[..], std::slice::from_ref(&column.name)].concat())
            };
            return Err(ambiguous(name, &found.iter().map(full).collect::<Vec<_>>()));
        }
        return Ok(Some((first, name.len() - at - 1)));
    }
    Ok(None)
}

fn ambiguous(name: &[String], candidates: &[String]) -> Error {
    let message = format!("{} could be any of [{}].", dotted(name), candidates.join(", "));
    Error::analysis("AMBIGUOUS_REFERENCE", message).with("name", dotted(name))
}

/// Splits at dots, except between backticks. Unlike SQL, it allows any character in a bare part.
pub(crate) fn parse_column_name(text: &str) -> Result<Vec<String>> {
    let (mut parts, mut part, mut quoted) = (Vec::new(), String::new(), false);
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '`' if quoted && chars.next_if_eq(&'`').is_some() => part.push('`'),
            '`' => quoted = !quoted,
            '.' if !quoted => parts.push(std::mem::take(&mut part)),
            _ => part.push(c),
        }
    }
    if quoted {
        let message = format!("The column name {text} opens a backtick and does not close it.");
        return Err(Error::analysis("INVALID_ATTRIBUTE_NAME_SYNTAX", message));
    }
    parts.push(part);
    Ok(parts)
}

impl Resolver<'_, '_> {
    pub(super) fn column(&mut self, name: &[String]) -> Result<Typed> {
        // An item that is ambiguous, or lacks the field, gives way to a column of the input.
        let selected = self.selected(name).transpose();
        if let Some(Ok(item)) = selected {
            return Ok(item);
        }
        if let Some((base, fields)) = self.search(name)? {
            return self.fields_of(base, &name[name.len() - fields..]);
        }
        match name {
            [only] if BARE_FUNCTIONS.contains(&only.to_lowercase().as_str()) => {
                self.analyzer.call(&only.to_lowercase(), Vec::new())
            }
            [only] if only.eq_ignore_ascii_case("grouping__id") => {
                Ok(self.grouping("grouping_id", &[])?.alias(only))
            }
            _ => match self.last_resort(name)? {
                Some((base, fields)) => self.fields_of(base, &name[name.len() - fields..]),
                None => Err(match self.analyzer.invocations.last() {
                    Some(call) if self.scope().columns.is_empty() => call.unresolved(name),
                    _ => self.scope().unresolved(name),
                }),
            },
        }
    }

    /// The select item that the name means in HAVING or ORDER BY, where items come first.
    fn selected(&mut self, name: &[String]) -> Result<Option<Typed>> {
        let items_first = matches!(self.clause, Clause::Having | Clause::OrderBy) && !self.input_first;
        if !items_first || self.inside_aggregate || self.lambda_parameter(name).is_some() {
            return Ok(None);
        }
        let found = self.scope().find(name, &self.analyzer.settings);
        if matches!(found, Ok(Some((_, fields))) if fields + 1 < name.len()) {
            return Ok(None);
        }
        self.item(name)?.map(|(item, _)| self.fields_of(item, &name[1..])).transpose()
    }

    /// In HAVING, a grouping key is itself even if a select item has taken the name of its column.
    pub(super) fn as_shadowed_key(&mut self, expr: &Expr) -> Option<Typed> {
        let may_be_key =
            matches!(expr, Expr::Column { .. } | Expr::Call(_) | Expr::Cast { .. } | Expr::Extract { .. });
        if self.clause != Clause::Having || self.input_first || self.inside_aggregate || !may_be_key {
            return None;
        }
        let shadows = |item: &Typed| {
            !matches!(item.naming, Naming::Column(_))
                && self
                    .input
                    .columns
                    .iter()
                    .any(|own| self.analyzer.settings.same_name(&own.name, item.name()))
        };
        if !self.items.iter().any(shadows) {
            return None;
        }
        let aggregates = self.found.aggregates.len();
        self.input_first = true;
        let resolved = self.resolve(expr);
        self.input_first = false;
        self.found.aggregates.truncate(aggregates);
        resolved.ok().filter(|value| self.keys.iter().any(|key| key.is_equivalent(&value.expr)))
    }

    /// The relation whose columns are in sight. Above an aggregation, an aggregate sees its input.
    pub(super) fn scope(&self) -> &Relation {
        match &self.input.grouped {
            Some(grouped) if self.inside_aggregate && self.sees_dropped() => grouped,
            _ => self.input,
        }
    }

    pub(super) fn sees_dropped(&self) -> bool {
        matches!(self.clause, Clause::Where | Clause::OrderBy) && self.items.is_empty()
    }

    fn search(&self, name: &[String]) -> Result<Option<(Typed, usize)>> {
        let settings = &self.analyzer.settings;
        let as_written = |(column, fields): Match| {
            let column = Column { name: name[name.len() - fields - 1].clone(), ..column.clone() };
            Some((column.typed(), fields))
        };
        let Some(head) = name.first() else { return Ok(None) };
        if let Some(parameter) = self.lambda_parameter(name) {
            return Ok(Some((
                Typed { text: "namedlambdavariable()".into(), ..parameter.typed() },
                name.len() - 1,
            )));
        }
        let scope = self.scope();
        if let Some(found) = scope.find(name, settings)? {
            return Ok(as_written(found));
        }
        if (self.clause != Clause::Select || settings.of(LATERAL_ALIASES))
            && let Some(item) = self.item(name)?
        {
            return Ok(Some(item));
        }
        if let Some(period) = self.period.as_ref().filter(|period| settings.same_name(period.name(), head)) {
            return Ok(Some((period.clone(), name.len() - 1)));
        }
        if self.sees_dropped() {
            for column in &scope.dropped {
                if let Some(found) = find_among(std::slice::from_ref(column), name, settings)? {
                    return Ok(as_written(found));
                }
            }
        }
        if let Some(outer) = self.analyzer.outer.last() {
            let named = |item: &&Typed| !self.inside_aggregate && settings.same_name(item.name(), head);
            if let Some(item) = outer.items.iter().find(named) {
                return Ok(Some((item.clone().alias(head), name.len() - 1)));
            }
            if let Some((column, fields)) = outer.relation.find(name, settings)? {
                return Ok(Some((column.as_outer().alias(&name[name.len() - fields - 1]), fields)));
            }
        }
        if settings.same_name(head, super::file_metadata::NAME) {
            return Ok(self.file_metadata()?.map(|column| (column, name.len() - 1)));
        }
        Ok(None)
    }

    fn lambda_parameter(&self, name: &[String]) -> Option<&Column> {
        let head = name.first()?;
        self.lambda_parameters.iter().rfind(|own| self.analyzer.settings.same_name(&own.name, head))
    }

    /// A parameter of the SQL function that this is the body of, or a session variable.
    fn last_resort(&self, name: &[String]) -> Result<Option<(Typed, usize)>> {
        let settings = &self.analyzer.settings;
        if let Some(found) = self.analyzer.invocations.last().and_then(|call| call.argument(name, settings)) {
            return Ok(Some(found));
        }
        for qualifier in [&["system", "session"][..], &["session"], &[]] {
            let Some(own) = name.get(qualifier.len()) else { continue };
            if qualifier.iter().zip(name).all(|(a, b)| a.eq_ignore_ascii_case(b))
                && let Some(variable) = self.analyzer.catalog.variable(own)
            {
                let value = self.analyzer.literal(variable.value, variable.data_type)?;
                let shown = match value.expr.as_literal().and_then(|value| value.as_str()) {
                    Some(text) => format!("'{text}'"),
                    None => value.text.clone(),
                };
                let text = format!("variablereference(system.session.{own}={shown})");
                return Ok(Some((Typed { text, ..value.alias(own) }, name.len() - qualifier.len() - 1)));
            }
        }
        Ok(None)
    }

    /// The select item that the name starts with.
    fn item(&self, name: &[String]) -> Result<Option<(Typed, usize)>> {
        let named = |item: &&Typed| self.analyzer.settings.same_name(item.name(), &name[0]);
        let found: Vec<_> = self.items.iter().filter(named).collect();
        let Some(&first) = found.first() else { return Ok(None) };
        if found.iter().any(|other| other.expr != first.expr) {
            let error = ambiguous(name, &found.iter().map(|item| item.text.clone()).collect::<Vec<_>>());
            return Err(match self.clause {
                Clause::Select => Error::analysis("AMBIGUOUS_LATERAL_COLUMN_ALIAS", &error.message),
                _ => error,
            });
        }
        let lateral = self.clause == Clause::Select;
        let text = if lateral { format!("lateralAliasReference({})", name[0]) } else { name[0].clone() };
        Ok(Some((Typed { text, naming: Naming::Field(name[0].clone()), ..first.clone() }, name.len() - 1)))
    }

    pub(super) fn fields_of(&mut self, base: Typed, fields: &[String]) -> Result<Typed> {
        fields.iter().try_fold(base, |base, field| {
            let value = self.analyzer.extract(base, Typed::string(field))?;
            Ok(Typed { naming: Naming::Field(field.clone()), ..value })
        })
    }
}
