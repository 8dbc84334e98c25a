//! Finds what a name means.

use super::{Clause, Resolver};
use crate::relation::{Column, Relation};
use crate::suggest::{did_you_mean, nearest};
use crate::typed::{Naming, Typed};
use etincelle_plan::{Error, FrameId, Result, Settings, quote};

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
        let Some((base, fields)) = self.search(name)? else {
            return match name {
                [only] if BARE_FUNCTIONS.contains(&only.to_lowercase().as_str()) => {
                    self.analyzer.call(&only.to_lowercase(), Vec::new())
                }
                _ => Err(self.scope().unresolved(name)),
            };
        };
        self.fields_of(base, &name[name.len() - fields..])
    }

    /// The relation whose columns are in sight. Above an aggregation, an aggregate sees its input.
    fn scope(&self) -> &Relation {
        match &self.input.grouped {
            Some(grouped) if self.inside_aggregate && self.sees_dropped() => grouped,
            _ => self.input,
        }
    }

    fn sees_dropped(&self) -> bool {
        matches!(self.clause, Clause::Where | Clause::OrderBy) && self.items.is_empty()
    }

    fn search(&self, name: &[String]) -> Result<Option<(Typed, usize)>> {
        let settings = &self.analyzer.settings;
        let as_written = |(column, fields): Match| {
            let column = Column { name: name[name.len() - fields - 1].clone(), ..column.clone() };
            Some((column.typed(), fields))
        };
        let Some(head) = name.first() else { return Ok(None) };
        if let Some(parameter) =
            self.lambda_parameters.iter().rfind(|own| settings.same_name(&own.name, head))
        {
            return Ok(Some((
                Typed { text: "namedlambdavariable()".into(), ..parameter.typed() },
                name.len() - 1,
            )));
        }
        let items_first = matches!(self.clause, Clause::Having | Clause::OrderBy) && !self.inside_aggregate;
        let scope = self.scope();
        let qualified = name.len() > 1 && scope.find(name, settings)?.is_some();
        if items_first
            && !qualified
            && let Some(item) = self.item(name)?
        {
            return Ok(Some(item));
        }
        if let Some(found) = scope.find(name, settings)? {
            return Ok(as_written(found));
        }
        if let Some(item) = self.item(name)? {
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
        for outer in self.analyzer.outer.iter().rev() {
            if let Some(found) = outer.find(name, settings)? {
                return Ok(as_written(found));
            }
        }
        if settings.same_name(head, super::file_metadata::NAME) {
            return Ok(self.file_metadata()?.map(|column| (column, name.len() - 1)));
        }
        Ok(None)
    }

    /// The select item that the name starts with.
    fn item(&self, name: &[String]) -> Result<Option<(Typed, usize)>> {
        let named = |item: &&Typed| self.analyzer.settings.same_name(item.name(), &name[0]);
        let found: Vec<_> = self.items.iter().filter(named).collect();
        let Some(&first) = found.first() else { return Ok(None) };
        if found.iter().any(|other| other.expr != first.expr) {
            return Err(ambiguous(name, &found.iter().map(|item| item.text.clone()).collect::<Vec<_>>()));
        }
        let lateral = self.clause == Clause::Select;
        let text = if lateral { format!("lateralAliasReference({})", name[0]) } else { name[0].clone() };
        Ok(Some((Typed { text, naming: Naming::Field(name[0].clone()), ..first.clone() }, name.len() - 1)))
    }

    fn fields_of(&mut self, base: Typed, fields: &[String]) -> Result<Typed> {
        fields.iter().try_fold(base, |base, field| {
            let value = self.analyzer.extract(base, Typed::string(field))?;
            Ok(Typed { naming: Naming::Field(field.clone()), ..value })
        })
    }

    pub(super) fn frame_column(&mut self, frame: FrameId, name: &[String]) -> Result<Typed> {
        let owner = self.analyzer.catalog.frame(frame)?;
        let (wanted, fields) =
            owner.find(name, &self.analyzer.settings)?.ok_or_else(|| owner.unresolved(name))?;
        let at = name.len() - fields;
        let column = Column { name: name[at - 1].clone(), ..self.same_column(frame, wanted)? };
        self.fields_of(column.typed(), &name[at..])
    }

    /// What a column of `frame` has become in the input.
    pub(super) fn same_column(&self, frame: FrameId, wanted: &Column) -> Result<Column> {
        let scope = self.scope();
        let dropped = if self.sees_dropped() { &scope.dropped[..] } else { &[] };
        let own = [scope.columns.iter().chain(&scope.merged), dropped.iter().chain(&[])];
        let outer = self.analyzer.outer.iter().rev().map(|outer| outer.columns.iter().chain(&outer.merged));
        // After a self-join, the nearest descendant of that very DataFrame is the one meant.
        let distance =
            |column: &Column| column.frames.iter().position(|own| *own == frame).unwrap_or(usize::MAX);
        for columns in own.into_iter().chain(outer) {
            let mut found: Vec<_> = columns.filter(|column| column.origin == wanted.origin).collect();
            found.sort_by_key(|column| distance(column));
            let Some(&first) = found.first() else { continue };
            if found
                .iter()
                .any(|other| other.attribute.id != first.attribute.id && distance(other) == distance(first))
            {
                let message = format!(
                    "{} could come from either side of a self-join. Name the sides with alias(), as in \
                     df.alias(\"a\").join(df.alias(\"b\"), col(\"a.id\") > col(\"b.id\")).",
                    quote(&wanted.name)
                );
                return Err(Error::analysis("AMBIGUOUS_COLUMN_REFERENCE", message));
            }
            return Ok(first.clone());
        }
        let reused = scope.columns.iter().any(|column| column.name == wanted.name);
        let subclass = if reused { "APPEAR_IN_OPERATION" } else { "MISSING_FROM_INPUT" };
        let message = format!(
            "The column {} belongs to another DataFrame than the one it is used on. col(\"{}\") finds a column by name.",
            quote(&wanted.name),
            wanted.name
        );
        Err(Error::analysis(&format!("MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_{subclass}"), message))
    }
}
