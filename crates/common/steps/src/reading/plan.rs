//! Operations as plans: what the page runs.

use super::{column_path, split_point};
use crate::operation::{Action, Operation};
use crate::term::{Constant, Term};
use etincelle_plan::{Call, DataType, Expr, Grouping, Join, JoinCondition, Literal, Plan, SortKey, Value};

impl Operation {
    pub fn plan(&self, input: Plan) -> Plan {
        let input = Box::new(input);
        let columns = |names: &[String]| names.iter().map(Expr::column).collect();
        match self.action.clone() {
            Action::Select(names) => Plan::Project { input, items: columns(&names) },
            Action::Drop(names) => Plan::Drop { input, names, columns: Vec::new() },
            Action::Rename { from, to } => Plan::Rename { input, renames: vec![(from, to)] },
            Action::WithColumn(name, term) => {
                Plan::WithColumns { input, items: vec![expr(term).alias(name)] }
            }
            Action::Filter(term) => Plan::Filter { input, condition: expr(term) },
            Action::Fill(values) => {
                let values = values.into_iter().map(|(name, value)| (column_path(&name), literal(value)));
                Plan::FillNullsByColumn { input, values: values.collect() }
            }
            Action::DropNulls { columns, all } => {
                let columns = Some(columns.iter().map(|field| column_path(&field.name)).collect());
                Plan::DropNulls { input, min_present: all.then_some(1), columns }
            }
            Action::Distinct(names) => Plan::Distinct { input, subset: (!names.is_empty()).then_some(names) },
            Action::Sort(keys) => {
                let key =
                    |(name, descending)| SortKey { expr: Expr::column(name), descending, nulls_first: None };
                Plan::Sort { input, keys: keys.into_iter().map(key).collect(), global: true }
            }
            Action::Limit(count) => Plan::Limit { input, count: Expr::int(count) },
            Action::Group { keys, measures } => {
                let aggregates = measures.into_iter().map(|(name, term)| expr(term).alias(name)).collect();
                Plan::Aggregate { input, grouping: Grouping::Keys(columns(&keys)), aggregates }
            }
            Action::Join { table, columns, kind, using } => {
                let items = columns.into_iter().map(|(from, to)| Expr::column(from).alias(to)).collect();
                let right = Plan::Project { input: Box::new(Plan::table(table)), items };
                let condition = JoinCondition::Using(using);
                Plan::Join(Box::new(Join { left: *input, right, kind, condition, lateral: false }))
            }
            Action::Union { table, .. } => {
                Plan::UnionByName { left: input, right: Box::new(Plan::table(table)), allow_missing: true }
            }
            Action::Sample { percent, seed } => sample(input, (0.0, percent / 100.0), seed, false),
            Action::Split { percent, seed, rest } => {
                let point = split_point(percent);
                sample(input, if rest { (point, 1.0) } else { (0.0, point) }, seed, true)
            }
        }
    }
}

fn sample(input: Box<Plan>, (lower, upper): (f64, f64), seed: i32, split: bool) -> Plan {
    Plan::Sample { input, lower, upper, with_replacement: false, seed: Some(seed.into()), split }
}

fn literal(constant: Constant) -> Literal {
    let (value, data_type) = match constant {
        Constant::Null => (Value::Null, DataType::Null),
        Constant::Boolean(value) => (value.into(), DataType::Boolean),
        Constant::Integer(value) if i32::try_from(value).is_ok() => (value.into(), DataType::Integer),
        Constant::Integer(value) => (value.into(), DataType::Long),
        Constant::Double(value) => (value.into(), DataType::Double),
        Constant::Text(value) => (value.into(), DataType::String),
    };
    Literal { value, data_type }
}

fn expr(term: Term) -> Expr {
    let call = |name, terms: Vec<Term>| Expr::call(name, terms.into_iter().map(expr).collect());
    match term {
        Term::Column(name) => Expr::column(name),
        Term::Constant(constant) => Expr::Literal(literal(constant)),
        Term::Binary(operator, left, right) => call(operator, vec![*left, *right]),
        Term::Not(term) => call("not", vec![*term]),
        Term::IsNull(term) => call("isnull", vec![*term]),
        Term::IsNotNull(term) => call("isnotnull", vec![*term]),
        Term::In(term, values) => call("in", [vec![*term], values].concat()),
        Term::Call(name, terms) => call(name, terms),
        Term::CountRows => Expr::call("count", vec![Expr::star()]),
        Term::CountDistinct(term) => {
            let count =
                Call { name: "count".into(), args: vec![expr(*term)], distinct: true, ..Call::default() };
            Expr::Call(Box::new(count))
        }
        Term::Cast { term, to, lenient } => Expr::Cast { expr: Box::new(expr(*term)), to, lenient },
        Term::If { condition, then, otherwise } => call("when", vec![*condition, *then, *otherwise]),
        // The same text as in the SQL reading, so that what is accepted here runs there.
        Term::Sql(text) => Expr::Sql(super::sql::enclosed(&text)),
    }
}
