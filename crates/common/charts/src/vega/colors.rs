//! The colour channel and its legend.

use super::{Canvas, extent};
use crate::calendar::is_time;
use etincelle_protocol::charts::{Axis, Kind, Note, Positions, Scale};
use serde_json::{Value as Json, json};

impl Canvas<'_> {
    /// Of the field `c`; null if the figure has one colour.
    pub(super) fn color(&mut self) -> Json {
        let figure = self.figure;
        figure.color.as_ref().map_or(Json::Null, |axis| self.color_by(axis))
    }

    pub(super) fn color_by(&mut self, axis: &Axis) -> Json {
        let layout = &self.figure.layout;
        let title = layout.legend_title.clone().unwrap_or_else(|| self.look.language.axis_title(axis));
        let mut legend = json!({"title": title});
        if self.is_narrow() {
            legend["orient"] = "bottom".into();
            legend["columns"] = 2.into();
        }
        let (kind, scale) = match axis.positions {
            Positions::Values => self.gradient(axis, &mut legend),
            _ => ("ordinal", self.swatches(axis, &mut legend)),
        };
        let repeats_x = self.figure.kind != Kind::Pie && self.is_colored_by_x();
        let legend = if layout.hide_legend || repeats_x { Json::Null } else { legend };
        json!({"field": "c", "type": kind, "scale": scale, "legend": legend})
    }

    /// Then each place has one colour, and needs neither a legend nor room for the others.
    pub(super) fn is_colored_by_x(&self) -> bool {
        let (x, color) = (&self.figure.x, &self.figure.color);
        let both = x.as_ref().zip(color.as_ref()).filter(|(x, color)| x.column == color.column);
        both.is_some_and(|(x, color)| {
            [x, color].iter().all(|axis| matches!(axis.positions, Positions::Categories(_)))
        })
    }

    fn swatches(&mut self, axis: &Axis, legend: &mut Json) -> Json {
        let labels = self.labels(axis);
        legend["labelExpr"] = self.label_expression("c", &labels).into();
        let domain: Vec<_> = (0..labels.len()).collect();
        let Positions::Categories(values) = &axis.positions else {
            return json!({"domain": domain, "scheme": self.ordered_scheme()});
        };
        let palette = self.look.palette();
        let color = |index: &usize| match values.get(*index) {
            Some(Some(_)) => palette[index % palette.len()],
            _ => self.look.neutral(),
        };
        json!({"range": domain.iter().map(color).collect::<Vec<_>>(), "domain": domain})
    }

    /// Without the end that would fade into the page.
    fn ordered_scheme(&self) -> Json {
        json!({"name": "viridis", "extent": if self.look.dark { [0.25, 1.0] } else { [0.0, 0.9] }})
    }

    fn gradient(&self, axis: &Axis, legend: &mut Json) -> (&'static str, Json) {
        let range = extent(self.figure.points.iter().map(|[.., color]| *color));
        legend["gradientLength"] = self.height.min(180.0).into();
        legend["tickCount"] = 4.into();
        if is_time(axis.scale) {
            legend["format"] = if axis.scale == Scale::Date { "%x" } else { "%x %H:%M" }.into();
            return ("temporal", json!({"type": "utc", "scheme": self.ordered_scheme()}));
        }
        self.write_numbers(legend, range);
        if axis.scale == Scale::Whole {
            legend["tickMinStep"] = 1.into();
        }
        let counted = self.figure.notes.iter().any(|note| matches!(note, Note::Counted { .. }));
        let scale = if self.figure.kind == Kind::Scatter {
            json!({"scheme": self.ordered_scheme(), "zero": false})
        } else if counted {
            // Without the faintest shade, so that a lone point shows.
            legend["format"] = ",d".into();
            let kind = if range[1] > 50.0 * range[0] { "log" } else { "linear" };
            json!({"type": kind, "range": self.look.gradient()[1..], "domain": [1.0, range[1].max(2.0)]})
        } else {
            let domain = shades(range);
            let colors = if range[0] < 0.0 && range[1] > 0.0 {
                self.look.two_gradients()
            } else {
                self.look.gradient()
            };
            json!({"domain": domain, "range": colors, "interpolate": "rgb", "zero": false})
        };
        ("quantitative", scale)
    }
}

/// The values at the ends of a heatmap's gradient. Zero is in the middle if there are both signs.
pub fn shades([least, greatest]: [f64; 2]) -> [f64; 2] {
    if least < 0.0 && greatest > 0.0 {
        [least.min(-greatest), greatest.max(-least)]
    } else if least == greatest {
        [least.min(0.0), if least == 0.0 { 1.0 } else { least.max(0.0) }]
    } else {
        [least, greatest]
    }
}
