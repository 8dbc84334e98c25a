//! Functions over a window.

use super::bind::definition;
use super::{Clause, Resolver, WindowGroup};
use crate::typed::Typed;
use etincelle_functions::{Binder, WindowFunction};
use etincelle_logical::{self as logical, Attribute, Frame, RangeBound, WindowCall, WindowKind};
use etincelle_plan::{Call, DataType, Error, Expr, FrameBound, Result, Value, Window, WindowFrame, quote};

const WHOLE_PARTITIONS: [&str; 3] = ["median", "percentile_cont", "percentile_disc"];

impl Resolver<'_, '_> {
    pub(super) fn over(&mut self, function: &Expr, window: &Window) -> Result<Typed> {
        let call = match function {
            Expr::Call(call) => call,
            Expr::Sql(text) => return self.over(&self.analyzer.parse_expression(text)?, window),
            Expr::Alias { expr, .. } => return self.over(expr, window),
            _ => return Err(not_a_window_function("This expression")),
        };
        if self.is_grouped_function(call) {
            return self.grouped_function(call, Some(window));
        }
        if self.inside_aggregate {
            let message =
                "A window function cannot be used inside an aggregate. Compute it in a column first.";
            return Err(Error::analysis("", message).at(call.position));
        }
        if !matches!(self.clause, Clause::Select | Clause::OrderBy | Clause::Qualify) {
            let message = "A window function cannot be used in this clause. Compute it in a column first.";
            return Err(Error::analysis("WINDOW_FUNCTION_NOT_ALLOWED_IN_CLAUSE", message).at(call.position));
        }
        let window = self.complete(window)?;
        self.windowed(call, &window).map_err(|error| error.at(call.position))
    }

    /// Fills in what a window takes from the one that it names.
    fn complete(&self, window: &Window) -> Result<Window> {
        let mut window = window.clone();
        for _ in 0..=self.named_windows.len() {
            let Some(name) = &window.name else { return Ok(window) };
            let found =
                self.named_windows.iter().find(|(own, _)| self.analyzer.settings.same_name(own, name));
            let Some((_, base)) = found else { break };
            window = Window {
                name: base.name.clone(),
                partition_by: [&base.partition_by[..], &window.partition_by].concat(),
                order_by: [&base.order_by[..], &window.order_by].concat(),
                frame: window.frame.or_else(|| base.frame.clone()),
            };
        }
        let message = format!("No WINDOW clause defines {}.", quote(&window.name.unwrap_or_default()));
        Err(Error::analysis("MISSING_WINDOW_SPECIFICATION", message))
    }

    fn windowed(&mut self, call: &Call, window: &Window) -> Result<Typed> {
        let (function, result, nullable) = self.window_function(call)?;
        let partition_by = self.expand_all(&window.partition_by)?;
        let keys = window.order_by.iter().map(|key| self.sort_key(key));
        let (order_by, order_texts): (Vec<_>, Vec<_>) = keys.collect::<Result<_>>()?;
        let whole = |frame: &WindowFrame| {
            frame.start == FrameBound::UnboundedPreceding && frame.end == FrameBound::UnboundedFollowing
        };
        if matches!(&function, WindowKind::Aggregate(call) if WHOLE_PARTITIONS.contains(&call.name))
            && !(order_by.is_empty() && window.frame.as_ref().is_none_or(whole))
        {
            let message = format!("The window of {} takes neither ORDER BY nor a frame.", result.name);
            return Err(Error::analysis("INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC", message));
        }
        let frame = frame_of(&function, window, &result.name)?;
        let (frame, frame_text) = self.frame(&frame, &order_by)?;

        let mut clauses = Vec::new();
        if !partition_by.is_empty() {
            let texts: Vec<_> = partition_by.iter().map(|key| key.text.as_str()).collect();
            clauses.push(format!("PARTITION BY {}", texts.join(", ")));
        }
        if !order_by.is_empty() {
            clauses.push(format!("ORDER BY {}", order_texts.join(", ")));
        }
        clauses.push(frame_text);
        let attribute =
            Attribute::fresh(&format!("{} OVER ({})", result.name, clauses.join(" ")), result.data_type);
        let functions = vec![(attribute.clone(), WindowCall { function, frame })];
        let partition_by = partition_by.into_iter().map(|key| key.expr).collect();
        self.add_window(WindowGroup { partition_by, order_by, functions });
        Ok(Typed::placeholder(&attribute, nullable))
    }

    /// Functions over the same window share a sort, unless one reads the result of another.
    fn add_window(&mut self, group: WindowGroup) {
        let args = match &group.functions[0].1.function {
            WindowKind::Aggregate(call) => call.args.iter().chain(&call.filter).collect::<Vec<_>>(),
            WindowKind::Function { args, .. } => args.iter().collect(),
        };
        let read: logical::ColumnSet = args.into_iter().flat_map(logical::Expr::columns).collect();
        let windows = &mut self.found.windows;
        let nested =
            windows.iter().flat_map(|own| &own.functions).any(|(result, _)| read.contains(&result.id));
        let same =
            |own: &&mut WindowGroup| own.partition_by == group.partition_by && own.order_by == group.order_by;
        match windows.iter_mut().find(same) {
            Some(own) if !nested => own.functions.extend(group.functions),
            _ => windows.push(group),
        }
    }

    fn window_function(&mut self, call: &Call) -> Result<(WindowKind, Attribute, bool)> {
        let name = call.name.to_lowercase();
        let definition = definition(&name)?;
        if call.distinct {
            let message = format!(
                "{} over a window cannot be DISTINCT. size(collect_set(…)) counts distinct values.",
                quote(&name)
            );
            return Err(Error::analysis("DISTINCT_WINDOW_FUNCTION_UNSUPPORTED", message));
        }
        let (args, modifiers) = self.modified_arguments(&name, definition, call)?;
        match definition.binder {
            Binder::Aggregate(_) => {
                let (call, result, nullable) = self.analyzer.aggregate_call(&name, args, modifiers)?;
                Ok((WindowKind::Aggregate(call), result, nullable))
            }
            Binder::Window(binder) => {
                let (bound, args) = self.analyzer.bind(binder, &name, args, &modifiers)?;
                let function =
                    WindowKind::Function { name: definition.names[0], function: bound.implementation, args };
                Ok((function, Attribute::fresh(&bound.text, bound.data_type), bound.nullable))
            }
            _ => Err(not_a_window_function(&quote(&name))),
        }
    }

    fn frame(&mut self, frame: &WindowFrame, order_by: &[logical::SortKey]) -> Result<(Frame, String)> {
        if frame.start == FrameBound::UnboundedFollowing || frame.end == FrameBound::UnboundedPreceding {
            return Err(bad_frame("SPECIFIED_WINDOW_FRAME_INVALID_BOUND", "starts after it ends"));
        }
        let key =
            order_by.first().map(|key| key.expr.data_type()).filter(|key| !frame.rows && key.is_numeric());
        let ((start, start_text), (end, end_text)) =
            (self.offset(&frame.start, key)?, self.offset(&frame.end, key)?);
        let number = |offset: &Option<Offset>| offset.as_ref().and_then(Offset::number);
        if number(&start).zip(number(&end)).is_some_and(|(start, end)| start > end) {
            return Err(bad_frame("SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON", "starts after it ends"));
        }
        let text =
            format!("{} BETWEEN {start_text} AND {end_text}", if frame.rows { "ROWS" } else { "RANGE" });
        if frame.rows {
            let whole = |offset: Offset| {
                offset.number().ok_or_else(|| {
                    bad_frame("SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE", "counts rows in whole numbers")
                })
            };
            return Ok((
                Frame::Rows { start: start.map(whole).transpose()?, end: end.map(whole).transpose()? },
                text,
            ));
        }
        let mut bound =
            |offset: Option<Offset>| offset.map(|offset| self.range_bound(offset, order_by)).transpose();
        Ok((Frame::Range { start: bound(start)?, end: bound(end)? }, text))
    }

    /// `key` is the type that the distance is cast to, which shows in its text.
    fn offset(&mut self, bound: &FrameBound, key: Option<&DataType>) -> Result<(Option<Offset>, String)> {
        let (distance, preceding) = match bound {
            FrameBound::UnboundedPreceding => return Ok((None, "UNBOUNDED PRECEDING".into())),
            FrameBound::UnboundedFollowing => return Ok((None, "UNBOUNDED FOLLOWING".into())),
            FrameBound::CurrentRow => return Ok((Some(Offset::Current), "CURRENT ROW".into())),
            FrameBound::Preceding(distance) => (self.analyzer.standalone(distance)?, true),
            FrameBound::Following(distance) => (self.analyzer.standalone(distance)?, false),
        };
        let text = match preceding {
            true if key.is_some_and(|key| key != distance.data_type()) => {
                format!("(- {}) FOLLOWING", distance.text)
            }
            true => format!("{} PRECEDING", distance.text),
            false => format!("{} FOLLOWING", distance.text),
        };
        Ok((Some(Offset::Away { distance: Box::new(distance), preceding }), text))
    }

    fn range_bound(&mut self, offset: Offset, order_by: &[logical::SortKey]) -> Result<RangeBound> {
        let Offset::Away { distance, preceding } = offset else { return Ok(RangeBound::CurrentRow) };
        let key = match order_by {
            [key] => key,
            [] => return Err(bad_frame("RANGE_FRAME_WITHOUT_ORDER", "is a range, and needs an ORDER BY")),
            _ => {
                return Err(bad_frame(
                    "RANGE_FRAME_MULTI_ORDER",
                    "is a range, and needs exactly one sort key",
                ));
            }
        };
        let key_type = key.expr.data_type();
        let distance = match (key_type, distance.data_type()) {
            (DataType::Date, DataType::Integer) => *distance,
            (DataType::Date, other) if other.is_numeric() => {
                return Err(bad_frame(
                    "RANGE_FRAME_INVALID_TYPE",
                    "counts days in an INT, or takes an interval",
                ));
            }
            (DataType::String, _) => {
                return Err(bad_frame("SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE", "is a range over text"));
            }
            _ if key_type.is_numeric() => self.analyzer.cast(*distance, key_type)?,
            _ => *distance,
        };
        let operator = if preceding == key.descending { "+" } else { "-" };
        let at = self.analyzer.call(operator, vec![Typed::new(key.expr.clone(), true, "key"), distance]);
        let at = at
            .map_err(|_| bad_frame("RANGE_FRAME_INVALID_TYPE", "has bounds that do not suit its sort key"))?;
        Ok(RangeBound::At(self.analyzer.cast(at, key_type)?.expr))
    }
}

enum Offset {
    Current,
    Away { distance: Box<Typed>, preceding: bool },
}

impl Offset {
    fn number(&self) -> Option<i64> {
        let Self::Away { distance, preceding } = self else { return Some(0) };
        let number = distance
            .expr
            .as_literal()
            .and_then(Value::as_int)
            .filter(|_| distance.data_type().is_integral())?;
        Some(if *preceding { number.saturating_neg() } else { number })
    }
}

/// The frame that was given, or the one that the function implies.
fn frame_of(function: &WindowKind, window: &Window, text: &str) -> Result<WindowFrame> {
    let ordered = !window.order_by.is_empty();
    let end = if ordered { FrameBound::CurrentRow } else { FrameBound::UnboundedFollowing };
    let default = WindowFrame { rows: !ordered, start: FrameBound::UnboundedPreceding, end };
    let WindowKind::Function { function, .. } = function else {
        return Ok(window.frame.clone().unwrap_or(default));
    };
    if !ordered {
        let message = format!("{text} needs an ordered window: add ORDER BY or .orderBy(…).");
        return Err(Error::analysis("WINDOW_FUNCTION_FRAME_NOT_ORDERED", message));
    }
    let required = match function {
        WindowFunction::NthValue { .. } => return Ok(window.frame.clone().unwrap_or(default)),
        WindowFunction::CumeDist => default,
        WindowFunction::Shift { offset, .. } => {
            let at = FrameBound::Following(Expr::literal(*offset, DataType::Long));
            WindowFrame { rows: true, start: at.clone(), end: at }
        }
        _ => WindowFrame { rows: true, ..default },
    };
    if window.frame.as_ref().is_some_and(|frame| *frame != required) {
        return Err(Error::analysis(
            "WINDOW_FUNCTION_AND_FRAME_MISMATCH",
            format!("{text} does not take this window frame."),
        ));
    }
    Ok(required)
}

fn bad_frame(subclass: &str, fault: &str) -> Error {
    Error::analysis(&format!("DATATYPE_MISMATCH.{subclass}"), format!("The window frame {fault}."))
}

fn not_a_window_function(what: &str) -> Error {
    let message = format!("{what} is neither an aggregate nor a window function, so it takes no window.");
    Error::analysis("UNSUPPORTED_EXPR_FOR_WINDOW", message)
}
