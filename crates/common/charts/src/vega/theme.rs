//! Type, lines and colours, after those of `www/page/base.css`, and the formats of each language.

use super::Look;
use serde_json::{Value as Json, json};

const SYSTEM_FONT: &str = "system-ui, 'Segoe UI', sans-serif";
const PAGE_FONT: &str = "Inter, system-ui, sans-serif";

impl Look {
    fn either<T>(self, light: T, dark: T) -> T {
        if self.dark { dark } else { light }
    }

    pub(super) fn page(self) -> &'static str {
        self.either("#ffffff", "#17181c")
    }

    pub(super) fn text(self) -> &'static str {
        self.either("#1f2126", "#e8e7e4")
    }

    pub(super) fn muted(self) -> &'static str {
        self.either("#63666e", "#a0a4ad")
    }

    /// For null, and for the rest of a pie.
    pub(super) fn neutral(self) -> &'static str {
        self.either("#b3b0aa", "#686c76")
    }

    pub(super) fn palette(self) -> [&'static str; 10] {
        self.either(
            [
                "#e0661f", "#2f6fc4", "#1d9a78", "#8a5cc4", "#dba514", "#d2477f", "#3bb0cc", "#8a6240",
                "#86a52e", "#44506a",
            ],
            [
                "#f58742", "#6aa3f0", "#45c4a0", "#b08ce6", "#ecc547", "#ee7aa7", "#74d5e8", "#bb9270",
                "#a9c957", "#c5cde0",
            ],
        )
    }

    /// From little to much.
    pub(super) fn gradient(self) -> [&'static str; 5] {
        self.either(
            ["#fde6cf", "#f9b571", "#ec772b", "#b8430e", "#65210a"],
            ["#43291f", "#8a3d17", "#d6621c", "#f9a557", "#ffe9c4"],
        )
    }

    /// From negative to positive.
    pub(super) fn two_gradients(self) -> [&'static str; 5] {
        self.either(
            ["#1b4a8f", "#7fabe0", "#f3f1ed", "#f4a264", "#a3380a"],
            ["#a9ccff", "#3c6fb5", "#2a2d34", "#c05a1d", "#ffcb94"],
        )
    }
}

pub fn config(look: Look) -> Json {
    let (language, text, muted) = (look.language, look.text(), look.muted());
    let edge = look.either("#b9b4ac", "#565b66");
    // Ticks name neither days nor whole months, but d3 wants a list of each.
    let days = ["1", "2", "3", "4", "5", "6", "7"];
    json!({
        "background": if look.alone { look.page() } else { "transparent" },
        "padding": if look.alone { 16 } else { 4 },
        "font": if look.alone { SYSTEM_FONT } else { PAGE_FONT },
        "aria": false,
        "view": {"stroke": null},
        "mark": {"color": look.palette()[0]},
        "rule": {"color": look.palette()[0]},
        "text": {"color": muted, "fontSize": 11},
        "title": {
            "anchor": "start", "frame": "bounds", "color": text, "fontSize": 15, "fontWeight": 600, "offset": 14,
            "subtitleColor": muted, "subtitleFontSize": 12, "subtitlePadding": 5,
        },
        "axis": {
            "domainColor": edge, "tickColor": edge, "gridColor": look.either("#ebe9e5", "#2a2d34"),
            "labelColor": muted, "labelFontSize": 12, "labelPadding": 6, "tickSize": 4, "maxExtent": 300,
            "titleColor": text, "titleFontSize": 12, "titleFontWeight": 600, "titlePadding": 10,
        },
        "legend": {
            "labelColor": text, "labelFontSize": 12, "labelLimit": 170, "rowPadding": 4, "symbolOpacity": 1,
            "titleColor": text, "titleFontSize": 12, "titleFontWeight": 600, "titleLimit": 190, "titlePadding": 8,
            "gradientThickness": 12,
        },
        "locale": {
            "number": {
                "decimal": language.pick(".", ","), "thousands": language.pick(",", "\u{202f}"),
                "grouping": [3], "currency": ["", ""], "percent": language.pick("%", "\u{202f}%"),
            },
            "time": {
                "dateTime": "%x %X", "date": language.pick("%Y-%m-%d", "%d/%m/%Y"), "time": "%H:%M:%S",
                "periods": ["", ""], "days": days, "shortDays": days,
                "months": language.months(), "shortMonths": language.months(),
            },
        },
    })
}
