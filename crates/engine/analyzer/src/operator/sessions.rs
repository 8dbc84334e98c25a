//! `GROUP BY session_window(time, gap)`: a session goes on for as long as its rows follow within the gap.

use super::select::{Block, ordinal};
use crate::Analyzer;
use crate::relation::Relation;
use etincelle_plan::{DataType, Error, Expr, FrameBound, Grouping, Result, SortKey, Window, WindowFrame};

/// The function, and the column that stands for it.
pub(crate) const SESSION: &str = "session_window";

impl Analyzer<'_> {
    /// The block's result, if one of its keys is a session.
    pub(super) fn by_session(&mut self, input: &Relation, block: &Block) -> Result<Option<Relation>> {
        let Some(Grouping::Keys(keys)) = block.grouping else { return Ok(None) };
        let Some((at, args)) = keys.iter().enumerate().find_map(|(at, key)| Some((at, arguments(key)?)))
        else {
            return Ok(None);
        };
        let [time, gap] = args else {
            return Err(Error::analysis(
                "WRONG_NUM_ARGS.WITHOUT_SUGGESTION",
                "A session needs a time and a gap.",
            ));
        };
        let mut others = Vec::new();
        for key in keys[..at].iter().chain(&keys[at + 1..]) {
            if arguments(key).is_some() {
                return Err(Error::analysis(
                    "MULTIPLE_TIME_WINDOWS",
                    "A query can group by one session only.",
                ));
            }
            others.push(
                if block.with_keys { key } else { ordinal(key, block.items, "GROUP BY")?.unwrap_or(key) }
                    .clone(),
            );
        }
        let input = self.with_sessions(input, others, time, gap)?;

        let mut keys = keys.clone();
        keys[at] = match &keys[at] {
            Expr::Alias { names, .. } => Expr::column(SESSION).alias(names.concat()),
            _ => Expr::column(SESSION),
        };
        // Spark merges sessions in sorted order, and leaves them so.
        let sorted: Vec<_> =
            keys[..at].iter().chain(&keys[at + 1..]).chain([&keys[at]]).map(ascending).collect();
        let order_by = if block.order_by.is_empty() && !block.distinct { &sorted } else { block.order_by };
        self.select(&input, &Block { grouping: Some(&Grouping::Keys(keys.clone())), order_by, ..*block })
            .map(Some)
    }

    fn with_sessions(
        &mut self,
        input: &Relation,
        keys: Vec<Expr>,
        time: &Expr,
        gap: &Expr,
    ) -> Result<Relation> {
        let call = |name: &str, a: Expr, b: Expr| Expr::call(name, vec![a, b]);
        // No name that a user would write.
        let [start, end, opening, first] = ["#start", "#end", "#opening", "#first"];
        let typed = self.select(input, &Block::of(&[time.clone(), gap.clone()]))?.fields();
        let time = match typed[0].data_type {
            DataType::TimestampNtz => time.clone(),
            _ => time.clone().cast(DataType::Timestamp),
        };
        let gap = match typed[1].data_type {
            DataType::String => gap.clone().cast(DataType::CalendarInterval),
            _ => gap.clone(),
        };
        let timed =
            self.with_columns(input, &[time.clone().alias(start), call("+", time, gap).alias(end)])?;
        let timed = self.filter(&timed, &call(">", Expr::column(end), Expr::column(start)))?;

        let latest = |name: &str, window: Window| Expr::Over {
            function: Box::new(Expr::call("max", vec![Expr::column(name)])),
            window: Box::new(window),
        };
        let order_by = vec![ascending(&Expr::column(start))];
        let so_far = Window { partition_by: keys.clone(), order_by, ..Window::default() };
        let before = WindowFrame {
            rows: true,
            start: FrameBound::UnboundedPreceding,
            end: FrameBound::Preceding(Expr::int(1)),
        };
        let goes_on =
            call("<=", Expr::column(start), latest(end, Window { frame: Some(before), ..so_far.clone() }));
        let opens = Expr::call("not", vec![call("<=>", goes_on, Expr::literal(true, DataType::Boolean))]);
        let opened = self.with_columns(&timed, &[call("when", opens, Expr::column(start)).alias(opening)])?;
        let numbered = self.with_columns(&opened, &[latest(opening, so_far).alias(first)])?;

        let whole = Window { partition_by: [keys, vec![Expr::column(first)]].concat(), ..Window::default() };
        let bounds = call("struct", Expr::column(first).alias("start"), latest(end, whole).alias("end"));
        self.with_columns(&numbered, &[bounds.alias(SESSION)])
    }
}

fn arguments(key: &Expr) -> Option<&[Expr]> {
    match key {
        Expr::Call(call) if call.name.eq_ignore_ascii_case(SESSION) => Some(&call.args),
        Expr::Alias { expr, .. } => arguments(expr),
        _ => None,
    }
}

fn ascending(expr: &Expr) -> SortKey {
    SortKey { expr: expr.clone(), descending: false, nulls_first: None }
}
