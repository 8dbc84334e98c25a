//! Plans and expressions as `explain` shows them.

use crate::{
    AggregateCall, Attribute, Expr, Frame, JoinKind, Node, Partitioning, RangeBound, SortKey, SubqueryKind,
    WindowCall, WindowKind,
};
use etincelle_columnar::{Zone, display};
use std::fmt::{self, Display, Formatter};

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn named<T: Display>(items: &[(Attribute, T)]) -> String {
    list(items.iter().map(|(attribute, value)| {
        let (attribute, value) = (attribute.to_string(), value.to_string());
        if attribute == value { value } else { format!("{value} AS {attribute}") }
    }))
}

impl Display for Attribute {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}#{}", self.name, self.id.0)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Column(attribute) => attribute.fmt(f),
            Self::Literal(value, data_type) => f.write_str(&display(value, data_type, &Zone::UTC)),
            Self::Call(function, args) => match (function.name.as_str(), args.as_slice()) {
                (name @ ("cast" | "try_cast"), [value]) => {
                    write!(f, "{name}({value} as {})", function.data_type)
                }
                ("extract_value", [base, key]) => write!(f, "{base}[{key}]"),
                (name, [a, b]) if matches!(name, "and" | "or") || !name.starts_with(char::is_alphabetic) => {
                    write!(f, "({a} {} {b})", name.to_uppercase())
                }
                (name, _) => write!(f, "{}({})", name.trim_start_matches("udf:"), list(args)),
            },
            Self::Lambda(parameters, body) => write!(f, "({}) -> {body}", list(parameters)),
            Self::Subquery(SubqueryKind::Scalar(_), plan) => {
                write!(f, "scalar-subquery [{}]", list(plan.output()))
            }
            Self::Subquery(SubqueryKind::Exists, plan) => write!(f, "exists [{}]", list(plan.output())),
            Self::Subquery(SubqueryKind::In(values), plan) => {
                write!(f, "{} IN (list [{}])", list(values), list(plan.output()))
            }
        }
    }
}

impl Display for SortKey {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let direction = if self.descending { "DESC" } else { "ASC" };
        write!(f, "{} {direction} NULLS {}", self.expr, if self.nulls_first { "FIRST" } else { "LAST" })
    }
}

impl Display for AggregateCall {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}({}{})", self.name, if self.distinct { "distinct " } else { "" }, list(&self.args))?;
        self.filter.iter().try_for_each(|filter| write!(f, " FILTER (WHERE {filter})"))
    }
}

impl Display for WindowCall {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.function {
            WindowKind::Aggregate(call) => call.fmt(f)?,
            WindowKind::Function { name, args, .. } => write!(f, "{name}({})", list(args))?,
        }
        let range = |bound: &RangeBound| match bound {
            RangeBound::CurrentRow => "0".to_owned(),
            RangeBound::At(value) => value.to_string(),
        };
        let (kind, bounds) = match &self.frame {
            Frame::Rows { start, end } => {
                ("rows", [start, end].map(|bound| bound.map(|offset| offset.to_string())))
            }
            Frame::Range { start, end } => ("range", [start, end].map(|bound| bound.as_ref().map(range))),
        };
        write!(f, " {kind}({})", list(bounds.map(|bound| bound.unwrap_or_else(|| "unbounded".into()))))
    }
}

impl Display for JoinKind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Inner => "Inner",
            Self::Left => "LeftOuter",
            Self::Right => "RightOuter",
            Self::Full => "FullOuter",
            Self::Semi => "LeftSemi",
            Self::Anti => "LeftAnti",
            Self::Single => "LeftSingle",
            Self::Mark(mark) => return write!(f, "ExistenceJoin({mark})"),
        })
    }
}

impl Node {
    /// This operator alone, without its inputs.
    pub fn line(&self) -> String {
        match self {
            Self::Scan { source, output, .. } => format!("{} [{}]", source.describe(), list(output)),
            Self::Project { items, .. } => format!("Project [{}]", named(items)),
            Self::Filter { condition, .. } => format!("Filter {condition}"),
            Self::Aggregate { keys, aggregates, .. } => {
                format!("Aggregate [{}], [{}]", named(keys), named(aggregates))
            }
            Self::Expand { projections, output, .. } => {
                format!(
                    "Expand [{}], [{}]",
                    list(projections.iter().map(|row| format!("[{}]", list(row)))),
                    list(output)
                )
            }
            Self::Generate { name, generator, args, output, .. } => {
                format!("Generate {name}({}), {}, [{}]", list(args), generator.outer, list(output))
            }
            Self::Window { partition_by, order_by, functions, .. } => {
                format!("Window [{}], [{}], [{}]", named(functions), list(partition_by), list(order_by))
            }
            Self::Join(join) => {
                let keys = join.keys.iter().map(|key| {
                    format!("({} {} {})", key.left, if key.null_safe { "<=>" } else { "=" }, key.right)
                });
                let conditions = keys.chain(join.condition.iter().map(Expr::to_string));
                format!("Join {}", list(std::iter::once(join.kind.to_string()).chain(conditions)))
            }
            Self::Union { .. } => "Union".into(),
            Self::Sort { keys, global, .. } => format!("Sort [{}], {global}", list(keys)),
            Self::Limit { offset: 0, count: Some(count), .. } => format!("Limit {count}"),
            Self::Limit { offset, count: Some(count), .. } => format!("Limit {count}, Offset {offset}"),
            Self::Limit { offset, .. } => format!("Offset {offset}"),
            Self::Tail { count, .. } => format!("Tail {count}"),
            Self::Sample { lower, upper, with_replacement, seed, .. } => {
                format!("Sample {lower:?}, {upper:?}, {with_replacement}, {seed}")
            }
            Self::Repartition { partitions, by, .. } => {
                let keys = match by {
                    Partitioning::RoundRobin => "Repartition".into(),
                    Partitioning::Hash(keys) => format!("RepartitionByExpression [{}]", list(keys)),
                    Partitioning::Range(keys) => format!("RepartitionByExpression [{}]", list(keys)),
                };
                partitions.map_or(keys.clone(), |count| format!("{keys} {count}"))
            }
            Self::Coalesce { partitions, .. } => format!("Coalesce {partitions}"),
            Self::Broadcast { .. } => "ResolvedHint (strategy=broadcast)".into(),
            Self::Cached { output, .. } => format!("InMemoryRelation [{}]", list(output)),
        }
    }

    fn write_tree(&self, f: &mut Formatter<'_>, indent: &str) -> fmt::Result {
        writeln!(f, "{}", self.line())?;
        let children = self.children();
        for (index, child) in children.iter().enumerate() {
            let last = index + 1 == children.len();
            write!(f, "{indent}{}", if last { "+- " } else { ":- " })?;
            child.write_tree(f, &format!("{indent}{}", if last { "   " } else { ":  " }))?;
        }
        Ok(())
    }
}

impl Display for Node {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write_tree(f, "")
    }
}
