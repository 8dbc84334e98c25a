//! The plan as it will run, in the words of Spark's physical plans.

use crate::aggregate::Method;
use crate::join::Strategy;
use crate::layout::Layout;
use crate::limit::is_top;
use crate::sort::ascending;
use etincelle_logical::{
    AggregateCall, Attribute, Expr, Join, JoinKind, Node, NodeRef, Partitioning, SortKey, WindowCall,
    WindowKind,
};
use etincelle_plan::Settings;

pub fn explain(plan: &NodeRef, settings: &Settings) -> String {
    let mut text = String::new();
    Explainer { settings }.node(plan).write("", &mut text);
    text
}

struct Line {
    text: String,
    inputs: Vec<Line>,
}

impl Line {
    fn under(self, text: impl Into<String>) -> Self {
        Self { text: text.into(), inputs: vec![self] }
    }

    fn sorted(self, keys: &[SortKey], global: bool) -> Self {
        if keys.is_empty() { self } else { self.under(format!("Sort [{}], {global}", order(keys))) }
    }

    fn write(&self, margin: &str, text: &mut String) {
        text.push_str(&self.text);
        text.push('\n');
        for (index, input) in self.inputs.iter().enumerate() {
            let (branch, stem) = if index + 1 == self.inputs.len() { ("+- ", "   ") } else { (":- ", ":  ") };
            text.extend([margin, branch]);
            input.write(&format!("{margin}{stem}"), text);
        }
    }
}

struct Explainer<'a> {
    settings: &'a Settings,
}

impl Explainer<'_> {
    fn node(&self, node: &Node) -> Line {
        let text = match node {
            Node::Aggregate { input, keys, aggregates } => return self.aggregate(input, keys, aggregates),
            Node::Window { input, partition_by, order_by, functions } => {
                return self.window(input, partition_by, order_by, functions);
            }
            Node::Join(join) => return self.join(join),
            Node::Sort { input, keys, global: true } => {
                let exchange =
                    format!("rangepartitioning({}, {})", order(keys), self.settings.shuffle_partitions);
                return self.node(input).under(format!("Exchange {exchange}")).sorted(keys, true);
            }
            Node::Sort { input, keys, global: false } => return self.node(input).sorted(keys, false),
            Node::Limit { input, offset, count } => return self.limit(input, *offset, *count),
            Node::Broadcast { input } => return self.node(input),
            Node::Cached { cache, output, .. } => {
                return self.node(&cache.plan).under(format!("InMemoryTableScan [{}]", columns(output)));
            }
            Node::Scan { source, output, .. } => format!("{} [{}]", source.describe(), columns(output)),
            Node::Project { items, .. } => format!("Project [{}]", list(items, defined)),
            Node::Filter { condition, .. } => format!("Filter {condition}"),
            Node::Expand { projections, output, .. } => {
                format!(
                    "Expand [{}], [{}]",
                    list(projections, |row| format!("[{}]", exprs(row))),
                    columns(output)
                )
            }
            Node::Generate { name, args, output, .. } => {
                format!("Generate {name}({}), [{}]", exprs(args), columns(output))
            }
            Node::Union { .. } => "Union".to_owned(),
            Node::Tail { count, .. } => format!("CollectTail {count}"),
            Node::Sample { lower, upper, with_replacement, seed, .. } => {
                format!("Sample {lower:?}, {upper:?}, {with_replacement}, {seed}")
            }
            Node::Repartition { partitions, by, .. } => {
                exchange(by, partitions.unwrap_or(self.settings.shuffle_partitions))
            }
            Node::Coalesce { partitions, .. } => format!("Coalesce {partitions}"),
        };
        Line { text, inputs: node.children().into_iter().map(|input| self.node(input)).collect() }
    }

    fn shuffled(&self, input: Line, keys: &[Expr]) -> Line {
        input.under(exchange(&Partitioning::Hash(keys.to_vec()), self.settings.shuffle_partitions))
    }

    fn aggregate(
        &self,
        input: &Node,
        keys: &[(Attribute, Expr)],
        calls: &[(Attribute, AggregateCall)],
    ) -> Line {
        let (named, computed): (Vec<_>, Vec<_>) =
            keys.iter().map(|(column, key)| (column.expr(), key.clone())).unzip();
        let text = |keys: &[Expr], phase: &str| {
            let functions = list(calls, |(_, call)| format!("{phase}{}", aggregate_call(call)));
            format!("{}(keys=[{}], functions=[{functions}])", Method::of(calls).name(), exprs(keys))
        };
        if Layout::of(input, self.settings).satisfies(&computed) {
            return self.node(input).under(text(&computed, ""));
        }
        self.shuffled(self.node(input).under(text(&computed, "partial_")), &named).under(text(&named, ""))
    }

    fn window(
        &self,
        input: &Node,
        by: &[Expr],
        order_by: &[SortKey],
        calls: &[(Attribute, WindowCall)],
    ) -> Line {
        let together = Layout::of(input, self.settings).satisfies(by);
        let input = if together { self.node(input) } else { self.shuffled(self.node(input), by) };
        let functions = list(calls, |(column, call)| match &call.function {
            WindowKind::Aggregate(call) => format!("{} AS {}", aggregate_call(call), column.expr()),
            WindowKind::Function { name, args, .. } => {
                format!("{name}({}) AS {}", exprs(args), column.expr())
            }
        });
        let keys: Vec<_> = by.iter().map(ascending).chain(order_by.to_vec()).collect();
        input.sorted(&keys, false).under(format!(
            "Window [{functions}], [{}], [{}]",
            exprs(by),
            order(order_by)
        ))
    }

    fn limit(&self, input: &Node, offset: usize, count: Option<usize>) -> Line {
        let end = count.map_or(usize::MAX, |count| count.saturating_add(offset));
        let skipped = if offset == 0 { String::new() } else { format!(", offset={offset}") };
        match input {
            Node::Project { input, items } if is_top(input, end) => {
                self.limit(input, offset, count).under(format!("Project [{}]", list(items, defined)))
            }
            Node::Sort { input: unsorted, keys, .. } if is_top(input, end) => self
                .node(unsorted)
                .under(format!("TakeOrderedAndProject(limit={end}{skipped}, orderBy=[{}])", order(keys))),
            _ if count.is_none() => self.node(input).under(format!("CollectLimit -1{skipped}")),
            _ => self.node(input).under(format!("CollectLimit {end}{skipped}")),
        }
    }

    fn join(&self, join: &Join) -> Line {
        let strategy = Strategy::of(join, self.settings);
        let keys: [Vec<_>; 2] =
            join.keys.iter().map(|key| (key.left.clone(), key.right.clone())).collect::<(_, _)>().into();
        let side = |(input, keys, left): (&NodeRef, &Vec<Expr>, bool)| match strategy {
            Strategy::Broadcast { build_left } if build_left == left => {
                self.node(input).under("BroadcastExchange")
            }
            Strategy::SingleTask if !left => self.node(input).under("BroadcastExchange"),
            Strategy::Hash => self.shuffled(self.node(input), keys),
            Strategy::SortMerge => self
                .shuffled(self.node(input), keys)
                .sorted(&keys.iter().map(ascending).collect::<Vec<_>>(), false),
            _ => self.node(input),
        };
        let kind = match join.kind {
            JoinKind::Inner => "Inner",
            JoinKind::Left => "LeftOuter",
            JoinKind::Right => "RightOuter",
            JoinKind::Full => "FullOuter",
            JoinKind::Semi => "LeftSemi",
            JoinKind::Anti => "LeftAnti",
            JoinKind::Mark(_) => "ExistenceJoin",
            JoinKind::Single => "LeftSingle",
        };
        let on = format!("[{}], [{}], {kind}", exprs(&keys[0]), exprs(&keys[1]));
        let build =
            if strategy == (Strategy::Broadcast { build_left: true }) { "BuildLeft" } else { "BuildRight" };
        let mut text = match strategy {
            Strategy::Cartesian => "CartesianProduct Inner".to_owned(),
            Strategy::SortMerge => format!("SortMergeJoin {on}"),
            Strategy::Hash => format!("ShuffledHashJoin {on}"),
            _ if join.keys.is_empty() => format!("BroadcastNestedLoopJoin {build}, {kind}"),
            _ => format!("BroadcastHashJoin {on}, {build}"),
        };
        text.extend(join.condition.iter().map(|condition| format!(", {condition}")));
        Line { text, inputs: [(&join.left, &keys[0], true), (&join.right, &keys[1], false)].map(side).into() }
    }
}

fn exchange(by: &Partitioning, partitions: usize) -> String {
    match by {
        Partitioning::Hash(keys) if keys.is_empty() => "Exchange SinglePartition".to_owned(),
        Partitioning::Hash(keys) => format!("Exchange hashpartitioning({}, {partitions})", exprs(keys)),
        Partitioning::Range(keys) => format!("Exchange rangepartitioning({}, {partitions})", order(keys)),
        Partitioning::RoundRobin => format!("Exchange RoundRobinPartitioning({partitions})"),
    }
}

fn list<T>(items: &[T], text: impl Fn(&T) -> String) -> String {
    items.iter().map(text).collect::<Vec<_>>().join(", ")
}

fn exprs(exprs: &[Expr]) -> String {
    list(exprs, Expr::to_string)
}

fn columns(columns: &[Attribute]) -> String {
    list(columns, |column| column.expr().to_string())
}

fn defined((column, expr): &(Attribute, Expr)) -> String {
    if expr.as_column() == Some(column.id) {
        expr.to_string()
    } else {
        format!("{expr} AS {}", column.expr())
    }
}

fn order(keys: &[SortKey]) -> String {
    list(keys, |key| {
        let (direction, nulls) =
            (if key.descending { "DESC" } else { "ASC" }, if key.nulls_first { "FIRST" } else { "LAST" });
        format!("{} {direction} NULLS {nulls}", key.expr)
    })
}

fn aggregate_call(call: &AggregateCall) -> String {
    let filter = call.filter.as_ref().map_or(String::new(), |filter| format!(" FILTER (WHERE {filter})"));
    format!("{}({}{}){filter}", call.name, if call.distinct { "distinct " } else { "" }, exprs(&call.args))
}
