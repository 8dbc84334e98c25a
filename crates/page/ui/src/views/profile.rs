//! A card for each column of a result: nulls, distinct values, range and distribution.

use crate::engine::Rows;
use crate::state::chart::language;
use crate::state::{app, chart};
use crate::widgets::result::{failure_box, waiting};
use crate::widgets::{all, block, fresh, hint, live, span};
use crate::words::{decimal, rows, t, whole};
use etincelle_protocol::charts::{ColumnProfile, Positions, Profile, Scale};
use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

pub fn view(result: Rows) -> AnyView {
    fresh(move || {
        let outcome = RwSignal::new(None);
        let result = result.clone();
        spawn_local(async move {
            let label = t("Profiling columns", "Profil des colonnes");
            outcome.try_set(Some(app().activity.track(label, chart::profile(result.plan())).await.result));
        });
        live(move || match &*outcome.read() {
            None => waiting(t("Reading every row…", "Lecture de toutes les lignes…")),
            Some(Ok(profile)) => cards(profile),
            Some(Err(failure)) => failure_box(failure),
        })
    })
}

fn cards(profile: &Profile) -> AnyView {
    let cards = all(&profile.columns, |column| card(column, profile.rows));
    let label = say!("Profile of {}", "Profil de {}", rows(profile.rows as usize));
    view! { <ul class="profile" aria-label=label tabindex="0">{cards}</ul> }.into_any()
}

fn card(column: &ColumnProfile, rows: u64) -> AnyView {
    let (name, data_type) = (column.field.name.clone(), column.field.data_type.to_string());
    let (name_tip, type_tip) = (name.clone(), data_type.clone());
    let distribution = match &column.axis.positions {
        _ if column.counts.is_empty() && column.nulls + column.nan + column.infinite == rows => {
            hint(t("No value to show.", "Aucune valeur à montrer."))
        }
        _ if column.counts.is_empty() => hint(t("Most values differ.", "La plupart des valeurs diffèrent.")),
        Positions::Bins { .. } => histogram(column),
        _ => commonest(column, rows),
    };
    let facts = all(facts(column, rows), |(name, value)| {
        let tip = value.clone();
        view! { <dt>{name}</dt><dd title=tip>{value}</dd> }.into_any()
    });
    view! {
        <li>
            <div class="profile-name"><strong title=name_tip>{name}</strong><span title=type_tip>{data_type}</span></div>
            <div class="profile-shape">{distribution}</div>
            <dl>{facts}</dl>
        </li>
    }
    .into_any()
}

fn facts(column: &ColumnProfile, rows: u64) -> Vec<(&'static str, String)> {
    let part = |count: u64| {
        if count == 0 { "0".into() } else { format!("{} ({})", whole(count), share(count, rows)) }
    };
    let about = if column.estimated { "≈\u{a0}" } else { "" };
    let mut facts = vec![(t("Nulls", "Valeurs null"), part(column.nulls))];
    let odd = [("NaN", column.nan), (t("Infinite", "Infinies"), column.infinite)];
    facts.extend(odd.into_iter().filter(|(_, count)| *count > 0).map(|(name, count)| (name, part(count))));
    facts.push((t("Distinct", "Distinctes"), format!("{about}{}", whole(column.distinct))));
    let value = |text: &String| match (column.axis.scale, text.parse()) {
        (Scale::Number, Ok(number)) if text.len() > 12 => language().number(number),
        (scale, _) => language().text(text, scale),
    };
    facts.extend(["Minimum", "Maximum"].into_iter().zip(column.range.iter().flatten().map(value)));
    facts.extend(column.mean.map(|mean| (t("Mean", "Moyenne"), language().number(mean))));
    facts
}

/// Never 0% for some, nor 100% for not all.
fn share(count: u64, rows: u64) -> String {
    let percent = 100.0 * count as f64 / rows.max(1) as f64;
    let number = match percent {
        _ if count == rows => "100".into(),
        ..0.1 => format!("<\u{202f}{}", decimal(0.1, 1)),
        _ => decimal(percent.min(99.9), usize::from(!(9.95..99.0).contains(&percent))),
    };
    number + t("%", "\u{202f}%")
}

fn histogram(column: &ColumnProfile) -> AnyView {
    let most = column.counts.iter().copied().max().unwrap_or_default().max(1) as f64;
    let words = |(index, count): (usize, &u64)| {
        say!("{}: {}", "{}\u{a0}: {}", language().label(&column.axis, index as f64), rows(*count as usize))
    };
    let bars = all(column.counts.iter().enumerate(), |(index, count)| {
        let height = if *count == 0 { 0.0 } else { (100.0 * *count as f64 / most).max(3.0) };
        view! { <span title=words((index, count)) style=format!("--share:{height:.1}%")></span> }.into_any()
    });
    let filled: Vec<_> =
        column.counts.iter().enumerate().filter(|(_, count)| **count > 0).map(words).collect();
    view! { <div class="profile-bins" role="img" aria-label=filled.join(t("; ", "\u{a0}; "))>{bars}</div> }
        .into_any()
}

fn commonest(column: &ColumnProfile, total: u64) -> AnyView {
    let line = |(index, count): (usize, &u64)| {
        let label = language().label(&column.axis, index as f64);
        let tip = say!("{label}: {}", "{label}\u{a0}: {}", rows(*count as usize));
        let style = format!("--share:{:.1}%", 100.0 * *count as f64 / total as f64);
        let parts = vec![span("", label), span("muted", share(*count, total))];
        view! { <div title=tip style=style>{parts}</div> }.into_any()
    };
    block("profile-values", all(column.counts.iter().enumerate(), line))
}
