//! Resolved expressions.

use crate::NodeRef;
use etincelle_functions::{Direction, Scalar};
use etincelle_plan::{DataType, Value};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

/// Stands for a column once names are resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ColumnId(pub u32);

pub type ColumnSet = BTreeSet<ColumnId>;

impl ColumnId {
    pub fn fresh() -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A column of an operator. The name is only for showing plans. Nullability is the analyzer's
/// business: to an operator, any column may hold nulls.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub id: ColumnId,
    pub name: Arc<str>,
    pub data_type: DataType,
}

impl Attribute {
    pub fn fresh(name: &str, data_type: DataType) -> Self {
        Self { id: ColumnId::fresh(), name: name.into(), data_type }
    }

    pub fn expr(&self) -> Expr {
        Expr::Column(self.clone())
    }
}

#[derive(Clone)]
pub enum Expr {
    Column(Attribute),
    Literal(Value, DataType),
    /// Its arguments already have the types that the function wants.
    Call(Arc<Function>, Vec<Expr>),
    /// Only ever an argument of a higher-order function.
    Lambda(Vec<Attribute>, Box<Expr>),
    /// The optimiser turns every one into a join.
    Subquery(SubqueryKind, NodeRef),
}

#[derive(Clone)]
pub enum SubqueryKind {
    Scalar(DataType),
    Exists,
    In(Vec<Expr>),
}

/// A bound scalar function.
pub struct Function {
    /// Canonical, such as `=`, `and` or `cast`.
    pub name: String,
    pub variant: Variant,
    pub data_type: DataType,
    pub implementation: Scalar,
}

/// Whatever else than its name, types and arguments decides the result of a function.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Variant {
    #[default]
    Plain,
    BuiltIn(Arc<Binding>),
    /// The position of a struct's field.
    Field(usize),
    /// A user's function, by the number of its code in this engine.
    Python(u64),
    /// A step of a model, by a number that this engine gives once.
    Model(u64),
}

/// All that a built-in function is shown when it is bound, its arguments apart.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Binding {
    pub settings: Arc<BTreeMap<String, String>>,
    pub ignore_nulls: Option<bool>,
    pub within_group: Vec<Direction>,
}

impl Expr {
    pub fn data_type(&self) -> &DataType {
        match self {
            Self::Column(attribute) => &attribute.data_type,
            Self::Literal(_, data_type) | Self::Subquery(SubqueryKind::Scalar(data_type), _) => data_type,
            Self::Call(function, _) => &function.data_type,
            Self::Lambda(_, body) => body.data_type(),
            Self::Subquery(..) => &DataType::Boolean,
        }
    }

    pub fn as_column(&self) -> Option<ColumnId> {
        if let Self::Column(attribute) = self { Some(attribute.id) } else { None }
    }

    pub fn as_literal(&self) -> Option<&Value> {
        if let Self::Literal(value, _) = self { Some(value) } else { None }
    }

    /// The arguments, if this is a call of `name`.
    pub fn as_call(&self, name: &str) -> Option<&[Expr]> {
        match self {
            Self::Call(function, args) if function.name == name => Some(args),
            _ => None,
        }
    }

    pub fn children(&self) -> &[Expr] {
        match self {
            Self::Call(_, args) | Self::Subquery(SubqueryKind::In(args), _) => args,
            Self::Lambda(_, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    pub fn map_children(&self, mut change: impl FnMut(&Expr) -> Expr) -> Expr {
        match self {
            Self::Call(function, args) => Self::Call(function.clone(), args.iter().map(change).collect()),
            Self::Lambda(parameters, body) => Self::Lambda(parameters.clone(), Box::new(change(body))),
            Self::Subquery(SubqueryKind::In(values), plan) => {
                Self::Subquery(SubqueryKind::In(values.iter().map(change).collect()), plan.clone())
            }
            _ => self.clone(),
        }
    }

    /// Replaces the outermost parts for which `replacement` has an answer.
    pub fn replace(&self, replacement: &mut dyn FnMut(&Expr) -> Option<Expr>) -> Expr {
        replacement(self).unwrap_or_else(|| self.map_children(|child| child.replace(replacement)))
    }

    pub fn any(&self, test: &dyn Fn(&Expr) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.any(test))
    }

    pub fn is_deterministic(&self) -> bool {
        !self.any(&|part| {
            matches!(part, Self::Call(function, _) if matches!(function.implementation, Scalar::PerPartition(_)))
        })
    }

    /// Whether it gives a value for any row and does nothing else, so that it may be tried on more rows
    /// than the query says, or on fewer.
    pub fn is_harmless(&self) -> bool {
        const TESTS: &[&str] = &[
            "=",
            "==",
            "!=",
            "<>",
            "<",
            "<=",
            ">",
            ">=",
            "<=>",
            "between",
            "in",
            "and",
            "or",
            "not",
            "isnull",
            "isnotnull",
            "startswith",
            "endswith",
            "contains",
        ];
        let harmless = match self {
            Self::Column(_) | Self::Literal(..) => true,
            Self::Call(function, args) => match (function.name.as_str(), args.as_slice()) {
                ("like", [_, rest @ ..]) => rest.iter().all(|arg| arg.as_literal().is_some()),
                ("cast", [value]) => widens(value.data_type(), &function.data_type),
                (name, _) => TESTS.contains(&name),
            },
            Self::Lambda(..) | Self::Subquery(..) => false,
        };
        harmless && self.children().iter().all(Self::is_harmless)
    }

    pub fn has_subquery(&self) -> bool {
        self.any(&|part| matches!(part, Self::Subquery(..)))
    }

    /// The columns that it reads from its input.
    pub fn columns(&self) -> ColumnSet {
        let mut columns: ColumnSet = self.children().iter().flat_map(Expr::columns).collect();
        match self {
            Self::Column(attribute) => columns.extend([attribute.id]),
            Self::Lambda(parameters, _) => columns.retain(|id| parameters.iter().all(|own| own.id != *id)),
            Self::Subquery(_, plan) => columns.extend(plan.outer_columns()),
            _ => {}
        }
        columns
    }
}

fn widens(from: &DataType, to: &DataType) -> bool {
    match (from, to) {
        (_, DataType::Double) => from.is_numeric(),
        (_, DataType::Long) => from.is_integral(),
        (DataType::Decimal(p1, s1), DataType::Decimal(p2, s2)) => s2 >= s1 && p2 - s2 >= p1 - s1,
        _ => false,
    }
}

/// Whether two expressions give the same value for the same row.
impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Column(a), Self::Column(b)) => a.id == b.id,
            (Self::Literal(a, a_type), Self::Literal(b, b_type)) => a == b && a_type == b_type,
            (Self::Call(a, a_args), Self::Call(b, b_args)) => {
                (&a.name, &a.variant, &a.data_type) == (&b.name, &b.variant, &b.data_type) && a_args == b_args
            }
            (Self::Lambda(a, a_body), Self::Lambda(b, b_body)) => {
                let renamed = b_body.replace(&mut |part| {
                    let index = b.iter().position(|own| Some(own.id) == part.as_column())?;
                    a.get(index).map(Attribute::expr)
                });
                a.len() == b.len() && **a_body == renamed
            }
            (Self::Subquery(_, a), Self::Subquery(_, b)) => {
                Arc::ptr_eq(a, b) && self.children() == other.children()
            }
            _ => false,
        }
    }
}
