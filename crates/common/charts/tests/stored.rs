//! Charts and figures as notebooks hold them. Their queries are tested in `tests/python/test_charts.py`.

use etincelle_charts::{Language, Unreadable, display, read_chart, read_figure};
use etincelle_protocol::charts::{Aggregate, Kind};
use serde_json::{Value as Json, json};

fn chart() -> Json {
    serde_json::from_str(include_str!("fixtures/chart-v1.json")).unwrap()
}

fn figure() -> Json {
    serde_json::from_str(include_str!("fixtures/figure-v1.json")).unwrap()
}

#[test]
fn a_chart_of_version_1_opens_and_is_written_back_the_same() {
    let read = read_chart(&chart()).unwrap();
    assert_eq!((read.kind, read.aggregate), (Kind::Bar, Some(Aggregate::Sum)));
    assert_eq!(json!(read), chart());
}

#[test]
fn a_figure_of_version_1_reads_in_both_languages() {
    let figure = read_figure(&figure()).unwrap();
    assert_eq!(
        Language::English.plain_text(&figure).lines().collect::<Vec<_>>(),
        [
            "Sales. Bar chart: Sum of amount by day and region. Values from -2.25 (Jan 2024, null) to 12,345.5 (Jan 2024, north).",
            "Left out: 1,200 rows where “amount” is null.",
            "Intervals of 1 month for “day”.",
            "The logarithmic scale leaves out 1 mark at or below zero.",
            "     day  region  Sum of amount",
            "Jan 2024   north       12,345.5",
            "Jan 2024    null          -2.25",
            "Feb 2024   north              7",
        ]
    );
    assert_eq!(Language::French.table(&figure, 1).1, [["janv. 2024", "north", "12\u{202f}345,5"]]);
    assert_eq!(
        Language::French.captions(&figure)[0],
        "Hors graphique\u{a0}: 1\u{202f}200 lignes où «\u{a0}amount\u{a0}» est null."
    );
}

#[test]
fn what_is_newer_unknown_or_too_large_is_refused() {
    let newer = json!({"version": 2, "kind": "violin"});
    assert_eq!(read_chart(&newer), Err(Unreadable::Newer(2)));
    assert_eq!(read_figure(&newer), Err(Unreadable::Newer(2)));
    assert!(
        matches!(read_chart(&json!({"colour": "region"})), Err(Unreadable::Malformed(why)) if why.contains("colour"))
    );
    let mut huge = figure();
    huge["points"] = json!(vec![[0, 1, 0]; 100_000]);
    assert!(read_figure(&huge).is_err());
}

/// A panic would end the page, and again at each visit since the notebook is saved.
#[test]
fn no_figure_that_can_be_read_makes_the_page_panic() {
    let odd = [0.0, -1.0, 1.0, 3.0, 1e-320, 4e9, 1e19, f64::MAX, f64::MIN];
    let kinds = ["bar", "line", "scatter", "histogram", "box", "heatmap", "area", "pie", "density"];
    let scales = ["number", "whole", "date", "timestamp", "text"];
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..500 {
        let mut numbers =
            |count: usize| (0..count).map(|_| odd[random.usize(..odd.len())]).collect::<Vec<_>>();
        let (edges, points, levels) = (numbers(4), [numbers(3), numbers(3)], numbers(5));
        let positions = [
            json!("values"),
            json!({"categories": []}),
            json!({"categories": ["", null, "é-à-ü ß"]}),
            json!({"bins": {"edges": [], "width": {"months": 0}, "closed": false}}),
            json!({"bins": {"edges": edges, "width": {"months": u32::MAX}, "closed": false}}),
            json!({"bins": {"edges": edges, "width": {"fixed": levels[0]}, "closed": random.bool()}}),
        ];
        let mut axis = || {
            let axis = json!({"column": "c", "scale": random.choice(scales), "positions": random.choice(&positions)});
            (random.u8(..8) > 0).then_some(axis)
        };
        let [x, y, color] = [axis(), axis(), axis()];
        let spread = json!({"x": levels[0], "color": levels[1], "rows": u64::MAX, "whiskers": levels[..2], "quartiles": levels[2..], "outliers": 0});
        let figure = json!({
            "version": 1, "kind": random.choice(kinds), "x": x, "y": y, "color": color, "points": points,
            "boxes": vec![spread; random.usize(..2)], "notes": [],
            "layout": {"width": random.choice([0, u32::MAX]), "y": {"log": random.bool()}, "horizontal": random.bool()},
        });
        assert_eq!(display(&read_figure(&figure).unwrap(), Language::French).len(), 3);
    }
}
