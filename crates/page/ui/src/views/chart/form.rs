//! The controls of a chart cell. Every change draws the chart again.

use crate::state::app;
use crate::state::chart::{self, language};
use crate::state::notebook::Cell;
use crate::widgets::binding::Binding;
use crate::widgets::controls::{button, checkbox, group, select, select_name, text_field};
use crate::widgets::{all, block, disclosure, hint, icon, nothing, when};
use crate::words::t;
use etincelle_charts::{Role, Roles};
use etincelle_plan::Field;
use etincelle_protocol::charts::{Aggregate, Bars, Chart, Kind, Sort};
use leptos::prelude::*;

pub fn view(cell: Cell, chart: Chart) -> AnyView {
    let (names, fields) = (app().tables.names(), app().tables.fields(&chart.table));
    if names.is_empty() && chart.table.is_empty() {
        return hint(t(
            "There is no table to draw yet. Open a file or a sample.",
            "Il n’y a pas encore de table à représenter. Ouvrez un fichier ou un exemple.",
        ));
    }
    let table =
        Binding::new(chart.table.clone(), move |table| chart::change(cell, &chart::blank(Some(table))));
    let mut controls =
        vec![select_name("Table", with(names, Some(&chart.table).filter(|name| !name.is_empty())), table)];
    let kinds = kinds(cell, &chart);
    let chart = Binding::new(chart, move |chart| chart::change(cell, &chart));
    if !chart.value.table.is_empty() {
        controls.extend(columns(&chart, &fields));
    }
    let options = disclosure("chart-options", "Options".into(), vec![block("chart-fields", options(&chart))]);
    block("chart-form", vec![kinds, block("chart-fields", controls), options])
}

/// What is chosen stays on offer while its table does not exist.
fn with(mut names: Vec<String>, chosen: Option<&String>) -> Vec<String> {
    names.extend(chosen.filter(|name| !names.contains(name)).cloned());
    names
}

fn kinds(cell: Cell, chart: &Chart) -> AnyView {
    let offered = [
        (Kind::Bar, icon::BARS, t("Bar", "Barres")),
        (Kind::Line, icon::LINE, t("Line", "Courbe")),
        (Kind::Scatter, icon::SCATTER, t("Scatter", "Nuage")),
        (Kind::Histogram, icon::HISTOGRAM, t("Histogram", "Histogramme")),
        (Kind::Box, icon::BOX, t("Box", "Boîte")),
        (Kind::Heatmap, icon::HEATMAP, t("Heatmap", "Carte de chaleur")),
    ];
    let buttons = all(offered, |(kind, icon, label)| {
        let button = button(label).class("chart-kind").icon(icon).current(kind == chart.kind);
        let (enabled, chart) = (!chart.table.is_empty(), chart.clone());
        button.enabled(enabled).on(move || chart::change_kind(cell, &chart, kind))
    });
    group("unnamed", t("Kind of chart", "Type de graphique"), vec![block("chart-kinds", buttons)])
}

fn columns(chart: &Binding<Chart>, fields: &[Field]) -> Vec<AnyView> {
    let (kind, roles) = (chart.value.kind, Roles::of(&chart.value));
    let none = t("None", "Aucune");
    let x = chart.part(|chart| &mut chart.x);
    let mut controls = vec![column("X", fields, roles.x, (kind == Kind::Box).then_some(none), x)];
    let measured = matches!(kind, Kind::Bar | Kind::Line | Kind::Area | Kind::Pie);
    let y = chart.part(|chart| &mut chart.y);
    controls.extend(roles.y.filter(|_| !measured).map(|role| column("Y", fields, role, None, y)));
    if measured {
        controls.extend(measure("Y", fields, chart, |chart| &mut chart.y));
    }
    let color = t("Colour", "Couleur");
    match roles.color {
        _ if kind == Kind::Heatmap => {
            controls.extend(measure(color, fields, chart, |chart| &mut chart.color))
        }
        Some(role) => {
            controls.push(column(color, fields, role, Some(none), chart.part(|chart| &mut chart.color)))
        }
        None => {}
    }
    controls
}

/// `none` names the choice of no column, if there is one.
fn column(
    label: &str,
    fields: &[Field],
    role: Role,
    none: Option<&str>,
    name: Binding<Option<String>>,
) -> AnyView {
    let names = fields.iter().filter(|field| role.accepts(&field.data_type)).map(|field| field.name.clone());
    let names = with(names.collect(), name.value.as_ref()).into_iter().map(|name| (Some(name.clone()), name));
    select(
        label,
        none.map(|none| (None, format!("({})", none.to_lowercase()))).into_iter().chain(names),
        name,
    )
}

/// A column and its aggregate. No column is a count of rows.
fn measure(
    label: &str,
    fields: &[Field],
    chart: &Binding<Chart>,
    reach: fn(&mut Chart) -> &mut Option<String>,
) -> [AnyView; 2] {
    let counts = Roles::of(&chart.value).aggregate == Some(Aggregate::Count);
    let whole = chart.clone();
    let name = Binding::new(chart.part(reach).value.filter(|_| !counts), move |name: Option<String>| {
        whole.update(|chart| {
            if name.is_none() || counts {
                chart.aggregate = Some(if name.is_none() { Aggregate::Count } else { Aggregate::Mean });
            }
            *reach(chart) = name;
        });
    });
    let aggregates = [Aggregate::Sum, Aggregate::Mean, Aggregate::Median, Aggregate::Min, Aggregate::Max];
    let aggregates = aggregates.map(|aggregate| (Some(aggregate), language().aggregate(aggregate)));
    let plain =
        if chart.value.kind == Kind::Line { t("None", "Aucun") } else { t("Automatic", "Automatique") };
    let aggregate = when(!counts, || {
        let choices = [(None, plain)].into_iter().chain(aggregates);
        select(t("Aggregate", "Agrégat"), choices, chart.part(|chart| &mut chart.aggregate))
    });
    [column(label, fields, Role::Measure, Some(language().aggregate(Aggregate::Count)), name), aggregate]
}

fn options(chart: &Binding<Chart>) -> Vec<AnyView> {
    let (kind, automatic) = (chart.value.kind, t("Automatic", "Automatique"));
    let title = chart.part(|chart| &mut chart.layout.title);
    let title = Binding::new(title.value.clone().unwrap_or_default(), move |text: String| {
        title.set(Some(text).filter(|text| !text.trim().is_empty()));
    });
    let numbers = |label, usual: &[u32], number: Binding<Option<u32>>| {
        let all = usual.iter().copied().chain(number.value.filter(|number| !usual.contains(number)));
        let choices = all.map(|number| (Some(number), number.to_string()));
        select(label, [(None, automatic.to_owned())].into_iter().chain(choices), number)
    };
    let roles = Roles::of(&chart.value);
    let sorts = [
        (None, automatic),
        (Some(Sort::Value), t("Largest first", "Du plus grand au plus petit")),
        (Some(Sort::Label), t("By label", "Par libellé")),
        (Some(Sort::Rows), t("As in the table", "Comme dans la table")),
    ];
    let bars = [
        (None, automatic),
        (Some(Bars::Stack), t("Stacked", "Empilées")),
        (Some(Bars::Group), t("Side by side", "Côte à côte")),
        (Some(Bars::Overlay), t("Overlaid", "Superposées")),
    ];
    let only = |condition: bool, control: AnyView| if condition { control } else { nothing() };
    let grouped = roles.x == Role::Groups;
    let binned = matches!(roles.x, Role::Groups | Role::Intervals | Role::Progress);
    let shared = matches!(kind, Kind::Bar | Kind::Histogram) && chart.value.color.is_some();
    vec![
        text_field(t("Title", "Titre"), "", title),
        only(
            binned,
            numbers(
                t("Intervals", "Intervalles"),
                &[5, 10, 20, 50, 100],
                chart.part(|chart| &mut chart.bins),
            ),
        ),
        only(
            grouped,
            numbers(
                t("Most categories", "Catégories au plus"),
                &[5, 10, 50, 100, 200],
                chart.part(|chart| &mut chart.limit),
            ),
        ),
        only(kind == Kind::Bar, select(t("Order", "Ordre"), sorts, chart.part(|chart| &mut chart.sort))),
        only(shared, select(t("Bars", "Barres"), bars, chart.part(|chart| &mut chart.layout.bars))),
        only(
            matches!(kind, Kind::Line | Kind::Scatter),
            checkbox(t("Logarithmic X", "X logarithmique"), chart.part(|chart| &mut chart.layout.x.log)),
        ),
        only(
            kind != Kind::Heatmap,
            checkbox(t("Logarithmic Y", "Y logarithmique"), chart.part(|chart| &mut chart.layout.y.log)),
        ),
    ]
}
