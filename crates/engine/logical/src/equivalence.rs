//! Expressions that are written differently, and that Spark takes for the same grouping key.

use crate::{Expr, NodeRef, PlanKey, SubqueryKind};
use std::mem::discriminant;
use std::sync::Arc;

/// A query without FROM has a source of its own, which is like any other without columns.
fn key(query: &crate::Node) -> PlanKey {
    PlanKey::identifying(query, &|source| match source.in_memory() {
        Some(rows) if rows.fields.is_empty() => Some(source.rows().to_string()),
        _ => source.identity(),
    })
}

impl Expr {
    pub fn is_equivalent(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Call(a, a_args), Self::Call(b, b_args)) if a.data_type == b.data_type => {
                let in_order = |b_args: &mut dyn Iterator<Item = &Self>| {
                    a_args.iter().zip(b_args).all(|(a, b)| a.is_equivalent(b))
                };
                if mirrored(&a.name) == Some(&b.name) && in_order(&mut b_args.iter().rev()) {
                    return true;
                }
                let headless = |function| Self::Call(Arc::clone(function), Vec::new());
                headless(a) == headless(b)
                    && match commutes(self) {
                        true => same_in_any_order(terms(self), terms(other)),
                        false => a_args.len() == b_args.len() && in_order(&mut b_args.iter()),
                    }
            }
            (Self::Subquery(a_kind, a), Self::Subquery(b_kind, b)) => {
                discriminant::<SubqueryKind>(a_kind) == discriminant(b_kind)
                    && self.children() == other.children()
                    && key(a) == key(b)
            }
            _ => self == other,
        }
    }

    /// As [`Expr::replace`], and in the plans of its subqueries too.
    pub fn replace_throughout(&self, replacement: &mut dyn FnMut(&Expr) -> Option<Expr>) -> Expr {
        if let Some(replaced) = replacement(self) {
            return replaced;
        }
        match self.map_children(|child| child.replace_throughout(replacement)) {
            Self::Subquery(kind, plan) => Self::Subquery(kind, replace_outer(&plan, replacement)),
            other => other,
        }
    }
}

fn replace_outer(node: &NodeRef, replacement: &mut dyn FnMut(&Expr) -> Option<Expr>) -> NodeRef {
    let outer = node.outer_columns();
    if outer.is_empty() {
        return node.clone();
    }
    let mut node = (**node).clone();
    for child in node.children_mut() {
        *child = replace_outer(child, replacement);
    }
    for expr in node.exprs_mut() {
        *expr = expr.replace_throughout(&mut |part| {
            if part.columns().is_disjoint(&outer) { None } else { replacement(part) }
        });
    }
    Arc::new(node)
}

/// The comparison that says the same of its operands in the other order.
fn mirrored(name: &str) -> Option<&str> {
    match name {
        "=" | "!=" | "<=>" => Some(name),
        "<" => Some(">"),
        ">" => Some("<"),
        "<=" => Some(">="),
        ">=" => Some("<="),
        _ => None,
    }
}

fn commutes(expr: &Expr) -> bool {
    ["+", "*", "and", "or", "&", "|", "^", "greatest", "least"]
        .iter()
        .any(|name| expr.as_call(name).is_some())
}

/// The operands of a run of one operator.
fn terms(expr: &Expr) -> Vec<&Expr> {
    let Expr::Call(function, args) = expr else { return vec![expr] };
    let in_run = |arg: &Expr| arg.as_call(&function.name).is_some() && arg.data_type() == expr.data_type();
    args.iter().flat_map(|arg| if in_run(arg) { terms(arg) } else { vec![arg] }).collect()
}

fn same_in_any_order(a: Vec<&Expr>, mut b: Vec<&Expr>) -> bool {
    a.len() == b.len()
        && a.iter().all(|own| {
            b.iter().position(|other| own.is_equivalent(other)).map(|at| b.swap_remove(at)).is_some()
        })
}
