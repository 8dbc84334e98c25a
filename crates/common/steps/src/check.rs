//! From a step to an operation. Unlike Spark's `drop` or `withColumnRenamed`, a step never ignores
//! a missing column: after a reordering, that would hide a mistake.

use crate::operation::Action;
use crate::term::{Constant, Term, wrong_value};
use crate::*;
use etincelle_plan::Field;

impl Step {
    /// `other` holds the columns of [`Step::table`], if the step reads one.
    pub fn check(&self, input: &[Field], other: &[Field]) -> Result<Operation, Problem> {
        if self.table() == Some("") {
            return Err(Problem::NoTableChosen);
        }
        let action = match self {
            Self::Select(columns) => Action::Select(some(names(input, columns)?)?),
            Self::Drop(columns) if names(input, columns)?.len() >= input.len() => {
                return Err(Problem::NoColumnLeft);
            }
            Self::Drop(columns) => Action::Drop(some(names(input, columns)?)?),
            Self::Rename(rename) => rename.check(input)?,
            Self::Cast(Cast { column, to, lenient }) => {
                let field = find(input, column)?;
                let cast = Term::Cast { term: Box::new(Term::of(field)), to: to.clone(), lenient: *lenient };
                Action::WithColumn(field.name.clone(), cast)
            }
            Self::Filter(filter) => filter.check(input)?,
            Self::Derive(Derive { name, formula }) => {
                Action::WithColumn(new_name(name)?, formula.term(input)?)
            }
            Self::FillNulls(fills) => {
                let values = fills.iter().map(|fill| fill.check(input)).collect::<Result<Vec<_>, _>>()?;
                all_different(values.iter().map(|(name, _)| name))?;
                Action::Fill(some(values)?)
            }
            Self::DropNulls(DropNulls { columns, all }) => {
                let chosen = columns.iter().map(|name| find(input, name).cloned());
                let columns =
                    if columns.is_empty() { input.to_vec() } else { chosen.collect::<Result<_, _>>()? };
                Action::DropNulls { columns, all: *all }
            }
            Self::Distinct(columns) => Action::Distinct(names(input, columns)?),
            Self::Sort(orders) => {
                let key = |order: &Order| Ok((find(input, &order.column)?.name.clone(), order.descending));
                Action::Sort(some(orders.iter().map(key).collect::<Result<_, _>>()?)?)
            }
            Self::Limit(count) => {
                Action::Limit(whole(count).ok_or_else(|| Problem::NotACount(count.clone()))?)
            }
            Self::Group(group) => group.check(input)?,
            Self::Join(join) => join.check(input, other)?,
            Self::Union(table) => Action::Union {
                table: table.clone(),
                columns: other.iter().map(|f| f.name.clone()).collect(),
            },
            Self::Sample(draw) => Action::Sample { percent: draw.percent()?, seed: draw.seed()? },
            Self::Split(Split { draw, rest }) => {
                Action::Split { percent: draw.percent()?, seed: draw.seed()?, rest: *rest }
            }
        };
        Ok(Operation { input: input.to_vec(), action })
    }
}

impl Rename {
    fn check(&self, input: &[Field]) -> Result<Action, Problem> {
        let from = find(input, &self.column)?.name.clone();
        let to = new_name(&self.to)?;
        if !same_name(&from, &to) && find(input, &to).is_ok() {
            return Err(Problem::NameTaken(to));
        }
        Ok(Action::Rename { from, to })
    }
}

impl Filter {
    fn check(&self, input: &[Field]) -> Result<Action, Problem> {
        let terms = self.conditions.iter().map(|row| row.term(input)).collect::<Result<Vec<_>, _>>()?;
        let operator = if self.any { "or" } else { "and" };
        let condition = terms.into_iter().reduce(|left, right| left.binary(operator, right));
        condition.map(Action::Filter).ok_or(Problem::NoColumnChosen)
    }
}

impl Fill {
    fn check(&self, input: &[Field]) -> Result<(String, Constant), Problem> {
        let field = find(input, &self.column)?;
        match Constant::beside(field, &self.value)? {
            // Spark would drop the fraction without a word.
            Constant::Double(value) if field.data_type.is_integral() && value.fract() != 0.0 => {
                Err(wrong_value(field, &self.value))
            }
            value => Ok((field.name.clone(), value)),
        }
    }
}

impl Group {
    fn check(&self, input: &[Field]) -> Result<Action, Problem> {
        let keys = names(input, &self.keys)?;
        let measures = self.measures.iter().map(|row| row.check(input)).collect::<Result<Vec<_>, _>>()?;
        all_different(keys.iter().chain(measures.iter().map(|(name, _)| name)))?;
        Ok(Action::Group { keys, measures: some(measures)? })
    }
}

impl Measure {
    fn check(&self, input: &[Field]) -> Result<(String, Term), Problem> {
        let column = || find(input, &self.column).map(Term::of);
        let term = match self.statistic {
            Statistic::Rows => Term::CountRows,
            Statistic::CountDistinct => Term::CountDistinct(Box::new(column()?)),
            statistic => Term::Call(statistic.function(), vec![column()?]),
        };
        Ok((new_name(&self.name).unwrap_or_else(|_| self.default_name()), term))
    }
}

impl Join {
    fn check(&self, input: &[Field], other: &[Field]) -> Result<Action, Problem> {
        let pair =
            |key: &JoinKey| Ok((find(other, &key.right)?.name.clone(), find(input, &key.left)?.name.clone()));
        let mut columns = some(self.keys.iter().map(pair).collect::<Result<Vec<_>, _>>()?)?;
        let using: Vec<_> = columns.iter().map(|(_, left)| left.clone()).collect();
        all_different(using.iter())?;
        for field in
            other.iter().filter(|field| !self.keys.iter().any(|key| same_name(&key.right, &field.name)))
        {
            let mut name = field.name.clone();
            if find(input, &name).is_ok() {
                let taken = |name: &str| {
                    find(input, name).is_ok()
                        || find(other, name).is_ok()
                        || columns.iter().any(|(_, given)| same_name(given, name))
                };
                name = free_name(&format!("{name}_{}", self.table), taken);
            }
            columns.push((field.name.clone(), name));
        }
        Ok(Action::Join { table: self.table.clone(), columns, kind: self.kind, using })
    }
}

impl Draw {
    pub fn percent(&self) -> Result<f64, Problem> {
        let percent = parse_number(&self.percent).filter(|percent| (0.0..=100.0).contains(percent));
        percent.ok_or_else(|| Problem::NotAPercentage(self.percent.clone()))
    }

    pub fn seed(&self) -> Result<i32, Problem> {
        whole(&self.seed).ok_or_else(|| Problem::NotASeed(self.seed.clone()))
    }
}

fn whole(text: &str) -> Option<i32> {
    text.replace(char::is_whitespace, "").parse().ok().filter(|number| *number >= 0)
}

fn names(input: &[Field], columns: &[String]) -> Result<Vec<String>, Problem> {
    columns.iter().map(|name| Ok(find(input, name)?.name.clone())).collect()
}

fn some<T>(items: Vec<T>) -> Result<Vec<T>, Problem> {
    if items.is_empty() { Err(Problem::NoColumnChosen) } else { Ok(items) }
}

fn new_name(name: &str) -> Result<String, Problem> {
    Some(name.trim().to_owned()).filter(|name| !name.is_empty()).ok_or(Problem::NoName)
}

fn all_different<'a>(mut names: impl Iterator<Item = &'a String>) -> Result<(), Problem> {
    let mut seen = std::collections::BTreeSet::new();
    match names.find(|name| !seen.insert(name.to_lowercase())) {
        Some(name) => Err(Problem::NameTaken(name.clone())),
        None => Ok(()),
    }
}
