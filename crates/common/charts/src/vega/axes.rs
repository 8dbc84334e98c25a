//! The horizontal and vertical channels: bands for categories, scales for numbers and times.

use super::{Canvas, LETTER, is_logarithmic, longest};
use crate::calendar::{DAY, is_time};
use crate::words::shortened;
use etincelle_protocol::charts::{Axis, AxisLayout, Kind, Positions, Scale};
use serde_json::{Value as Json, json};

/// The field of a datum that an axis reads, and whether it runs across the page.
#[derive(Clone, Copy)]
pub struct Side {
    pub field: &'static str,
    pub across: bool,
}

pub const X: Side = Side { field: "x", across: true };
pub const Y: Side = Side { field: "y", across: false };

impl Side {
    pub fn turned(self, turned: bool) -> Self {
        Self { across: self.across != turned, ..self }
    }

    /// Vega-Lite's channel, or with a suffix its end or its offset.
    pub fn channel(self, suffix: &str) -> String {
        format!("{}{suffix}", if self.across { "x" } else { "y" })
    }
}

impl Canvas<'_> {
    fn axis_layout(&self, side: Side) -> &AxisLayout {
        if side.field == "x" { &self.figure.layout.x } else { &self.figure.layout.y }
    }

    /// About the room that the marks have along a side.
    pub(super) fn length(&self, side: Side) -> f64 {
        let legend = self.figure.color.is_some() && !self.figure.layout.hide_legend && !self.is_narrow();
        if side.across { self.width - if legend { 200.0 } else { 80.0 } } else { self.height }
    }

    pub(super) fn is_narrow(&self) -> bool {
        self.width < 520.0
    }

    fn guide(&self, axis: &Axis, side: Side) -> Json {
        let layout = self.axis_layout(side);
        let title =
            shortened(&layout.title.clone().unwrap_or_else(|| self.look.language.axis_title(axis)), 200);
        let mut guide = json!({"title": title, "titleLimit": self.length(side).max(200.0)});
        if let Some(angle) = layout.angle {
            guide["labelAngle"] = angle.into();
        }
        guide
    }

    pub(super) fn position(&mut self, axis: &Axis, side: Side, range: [f64; 2]) -> Json {
        match axis.positions {
            Positions::Categories(_) => self.bands(axis, side),
            _ => self.continuous(axis, side, range),
        }
    }

    pub(super) fn bands(&mut self, axis: &Axis, side: Side) -> Json {
        let labels = self.labels(axis);
        let room = self.length(side) / labels.len().max(1) as f64;
        let mut guide = self.guide(axis, side);
        guide["labelExpr"] = self.label_expression(side.field, &labels).into();
        guide["labelLimit"] =
            if side.across { room.max(130.0) } else { (self.width * 0.3).min(260.0) }.into();
        guide["labelOverlap"] = (room < 13.0).into();
        guide["ticks"] = false.into();
        guide["labelColor"] = self.look.text().into();
        if side.across && guide["labelAngle"].is_null() {
            guide["labelAngle"] = json!(if longest(&labels) + 6.0 <= room {
                0
            } else if room > 20.0 {
                -40
            } else {
                -90
            });
        }
        let domain: Vec<_> = (0..labels.len()).collect();
        json!({"field": side.field, "type": "ordinal", "scale": {"domain": domain}, "axis": guide})
    }

    /// Sets the format of an axis or a legend.
    pub(super) fn write_numbers(&self, guide: &mut Json, range: [f64; 2]) {
        guide["format"] = number_format(range).into();
        if guide["format"] == "~s" {
            // Each label has its own prefix, and d3's giga is a billion to most readers.
            let billion = self.look.language.pick("B", "Md");
            guide["labelExpr"] = format!("replace(format(datum.value, '~s'), 'G', '{billion}')").into();
        }
    }

    /// `range` is that of the marks.
    pub(super) fn continuous(&self, axis: &Axis, side: Side, range: [f64; 2]) -> Json {
        let layout = self.axis_layout(side);
        let (mut guide, mut scale) = (self.guide(axis, side), json!({"zero": false}));
        let mut ticks = (self.length(side) / if side.across { 90.0 } else { 55.0 }).round().max(2.0);
        let measures = side.field == "y" && self.figure.kind != Kind::Heatmap;
        guide["grid"] = (measures || self.figure.kind == Kind::Scatter).into();
        guide["domain"] = (!measures).into();
        guide["ticks"] = (!measures).into();
        guide["labelFlush"] = false.into();
        guide["labelOverlap"] = true.into();
        guide["labelSeparation"] = LETTER.into();
        if is_time(axis.scale) {
            scale = json!({"type": "utc"});
            guide["labelExpr"] = time_labels(axis.scale).into();
            if axis.scale == Scale::Date {
                ticks = ticks.min(((range[1] - range[0]) / DAY).max(2.0));
            }
        } else if is_logarithmic(axis, layout.log) {
            scale = json!({"type": "log"});
            self.write_numbers(&mut guide, range);
            guide["format"] = number_format(range).replace("~f", "~r").into();
        } else {
            self.write_numbers(&mut guide, layout.range.unwrap_or(range));
            if axis.scale == Scale::Whole {
                guide["tickMinStep"] = 1.into();
                ticks = ticks.min((range[1] - range[0]).max(1.0).ceil());
            }
        }
        guide["tickCount"] = ticks.into();
        let rounded = layout.range.is_none() && scale["type"].is_null() && guide["grid"] == true;
        scale["nice"] = if rounded { ticks.into() } else { false.into() };
        let margin =
            if is_time(axis.scale) { DAY } else { (range[0].abs() / 10.0).max(f64::from(range[0] == 0.0)) };
        let lone = (range[0] == range[1]).then_some([range[0] - margin, range[0] + margin]);
        let [start, end] = layout.range.or(lone).unwrap_or(range);
        // Vega-Lite wraps plain times in `datetime`, which the interpreter would take for years.
        scale["domain"] = match is_time(axis.scale) {
            true => json!({"expr": format!("[{start:e}, {end:e}]")}),
            false => json!([start, end]),
        };
        let kind = if is_time(axis.scale) { "temporal" } else { "quantitative" };
        json!({"field": side.field, "type": kind, "scale": scale, "axis": guide})
    }
}

/// In d3's notation. Vega adds the precision that tells the ticks apart.
fn number_format([least, greatest]: [f64; 2]) -> &'static str {
    match least.abs().max(greatest.abs()) {
        size if size >= 1e15 || (size < 1e-5 && size > 0.0) => "~e",
        size if size >= 1e7 && greatest - least >= size / 100.0 && (least <= 0.0 || least >= 1.0) => "~s",
        // Years have no separator.
        size if size < 2500.0 && least >= 1000.0 => "~f",
        _ => ",~f",
    }
}

/// Each tick says what changes there, and the first also what it is part of.
fn time_labels(scale: Scale) -> String {
    let written = |pattern: &str| format!("utcFormat(datum.value, '{pattern}')");
    let under_first =
        |pattern: &str, whole: &str| format!("[{}, datum.index ? '' : {}]", written(pattern), written(whole));
    let clock = |pattern: &str| {
        if scale == Scale::Date { "''".to_owned() } else { under_first(pattern, "%-d %b %Y") }
    };
    format!(
        "utcmilliseconds(datum.value) ? {} : utcseconds(datum.value) ? {} \
         : utchours(datum.value) + utcminutes(datum.value) ? {} : utcdate(datum.value) > 1 ? {} \
         : utcmonth(datum.value) ? {} : {}",
        clock("%H:%M:%S.%L"),
        clock("%H:%M:%S"),
        clock("%H:%M"),
        under_first("%-d %b", "%Y"),
        under_first("%b", "%Y"),
        written("%Y"),
    )
}
