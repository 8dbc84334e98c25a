//! Joins, and the columns that USING merges.

use crate::expression::{Clause, Resolver};
use crate::relation::{Column, Relation};
use crate::typed::Typed;
use crate::{Analyzer, did_you_mean};
use etincelle_logical::{self as logical, Node};
use etincelle_plan::{Error, Join, JoinCondition, JoinKind, Result, quote};

impl Analyzer<'_> {
    pub(crate) fn join(&mut self, join: &Join) -> Result<Relation> {
        let left = self.resolve(&join.left)?;
        let right = if join.lateral { self.lateral(&left, &join.right)? } else { self.resolve(&join.right)? };
        let right = right.apart_from(&left);
        self.check_correlated_join(&left, &right, join.kind)?;
        let using = match &join.condition {
            JoinCondition::Using(names) => names.clone(),
            JoinCondition::Natural => {
                let shared =
                    |name: &String| right.columns.iter().any(|own| self.settings.same_name(&own.name, name));
                let mut names: Vec<String> = Vec::new();
                for name in left.columns.iter().map(|column| column.name.clone()).filter(shared) {
                    if !names.iter().any(|own| self.settings.same_name(own, &name)) {
                        names.push(name);
                    }
                }
                names
            }
            _ => Vec::new(),
        };
        let pair = |name: &String| {
            Ok((self.using_column(&left, name, "left")?, self.using_column(&right, name, "right")?))
        };
        let pairs = using.iter().map(pair).collect::<Result<Vec<_>>>()?;

        let mut conditions = Vec::new();
        for (left_key, right_key) in &pairs {
            conditions.push(self.call("=", vec![left_key.typed(), right_key.typed()])?.expr);
        }
        if let JoinCondition::On(condition) = &join.condition {
            let both = joined(left.clone(), right.clone(), JoinKind::Inner, None);
            let mut resolver = Resolver::new(self, &both, Clause::Other);
            resolver.sides = Some((&left, &right));
            conditions.push(resolver.condition(condition, "JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE")?);
        }
        if join.lateral && !conditions.iter().all(logical::Expr::is_deterministic) {
            let condition =
                "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.LATERAL_JOIN_CONDITION_NON_DETERMINISTIC";
            return Err(Error::analysis(condition, "The condition of a LATERAL join cannot be random."));
        }
        let joined = joined(left, right, join.kind, logical::Expr::all(conditions));
        self.merge_keys(joined, &pairs, join.kind)
    }

    fn using_column(&self, side: &Relation, name: &str, side_name: &str) -> Result<Column> {
        let found = side.columns.iter().find(|column| self.settings.same_name(&column.name, name));
        found.cloned().ok_or_else(|| {
            let near = did_you_mean(name, side.columns.iter().map(|column| column.name.as_str()));
            let message =
                format!("The {side_name} side of the join has no column named {}.{near}", quote(name));
            Error::analysis("UNRESOLVED_USING_COLUMN_FOR_JOIN", message).with("colName", quote(name))
        })
    }

    /// Each pair of USING columns becomes one column, and those come first.
    fn merge_keys(
        &mut self,
        joined: Relation,
        pairs: &[(Column, Column)],
        kind: JoinKind,
    ) -> Result<Relation> {
        if pairs.is_empty() {
            return Ok(joined);
        }
        let is = |column: &Column, key: &Column| column.attribute.id == key.attribute.id;
        let (keys, others): (Vec<_>, Vec<_>) = joined
            .columns
            .iter()
            .partition(|column| pairs.iter().any(|(a, b)| is(column, a) || is(column, b)));
        let mut items = Vec::new();
        for (left, right) in pairs {
            items.push(match kind {
                JoinKind::Right => right.typed(),
                JoinKind::Full => {
                    let either = self.call("coalesce", vec![left.typed(), right.typed()])?;
                    Typed { nullable: true, ..either.alias(&left.name) }
                }
                _ => left.typed(),
            });
        }
        items.extend(others.into_iter().map(Column::typed));
        let mut relation = joined.project(items);
        let hidden = keys.into_iter().filter(|key| !relation.columns.iter().any(|column| is(column, key)));
        relation.merged.extend(hidden.cloned().collect::<Vec<_>>());
        Ok(relation)
    }
}

pub(super) fn joined(
    mut left: Relation,
    mut right: Relation,
    kind: JoinKind,
    condition: Option<logical::Expr>,
) -> Relation {
    let (left_node, right_node) = (left.node_with(&condition), right.node_with(&condition));
    left.all_columns_mut()
        .for_each(|column| column.nullable |= matches!(kind, JoinKind::Right | JoinKind::Full));
    right
        .all_columns_mut()
        .for_each(|column| column.nullable |= matches!(kind, JoinKind::Left | JoinKind::Full));
    if !matches!(kind, JoinKind::Semi | JoinKind::Anti) {
        left.columns.extend(right.columns);
        left.merged.extend(right.merged);
    }
    let kind = match kind {
        JoinKind::Inner | JoinKind::Cross => logical::JoinKind::Inner,
        JoinKind::Left => logical::JoinKind::Left,
        JoinKind::Right => logical::JoinKind::Right,
        JoinKind::Full => logical::JoinKind::Full,
        JoinKind::Semi => logical::JoinKind::Semi,
        JoinKind::Anti => logical::JoinKind::Anti,
    };
    let node = Node::Join(logical::Join::new(left_node, right_node, kind, condition));
    Relation { merged: left.merged, ..Relation::new(node, left.columns) }
}
