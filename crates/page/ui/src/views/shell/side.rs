//! The panels on the right of the notebook, and the buttons that open them.

use crate::browser;
use crate::state::app;
use crate::state::panels::Side;
use crate::views::{jobs, reference, variables};
use crate::widgets::controls::{button, icon_button};
use crate::widgets::{all, block, fresh, heading, icon, live, nothing, span, when};
use crate::words::t;
use leptos::prelude::*;

fn name(side: Side) -> &'static str {
    match side {
        Side::Jobs => "Jobs",
        Side::Variables => "Variables",
        Side::Reference => t("Reference", "Référence"),
    }
}

fn switch_id(side: Side) -> &'static str {
    match side {
        Side::Jobs => "jobs-switch",
        Side::Variables => "variables-switch",
        Side::Reference => "reference-switch",
    }
}

pub fn switches() -> Vec<AnyView> {
    let sides = [(Side::Reference, icon::HELP), (Side::Variables, icon::BRACES), (Side::Jobs, icon::PULSE)];
    all(sides, |(side, icon)| live(move || switch(side, icon)))
}

fn switch(side: Side, icon: &'static str) -> AnyView {
    let panels = app().panels;
    let is_open = panels.side() == Some(side);
    let beat = when(side == Side::Jobs && app().runner.is_busy.get(), || span("beat", ""));
    let switch = button(name(side)).icon(icon).class("button quiet switch").id(switch_id(side));
    switch.expanded(is_open).holding(vec![beat], move || {
        panels.open((!is_open).then_some(side));
        if side == Side::Reference && !is_open {
            browser::focus("#reference-search");
        }
    })
}

pub fn panel() -> AnyView {
    app().panels.side().map_or_else(nothing, |side| fresh(move || frame(side)))
}

fn frame(side: Side) -> AnyView {
    let (class, closing, content) = match side {
        Side::Jobs => ("jobs-panel", t("Close Jobs", "Fermer les jobs"), jobs::view().into_any()),
        Side::Variables => ("side-panel", t("Close Variables", "Fermer les variables"), variables::view()),
        Side::Reference => ("side-panel", t("Close the reference", "Fermer la référence"), reference::view()),
    };
    let close = icon_button(icon::CLOSE, closing).on(move || {
        app().panels.open(None);
        browser::focus(format!("#{}", switch_id(side)));
    });
    let widen = when(side == Side::Jobs, || live(widen));
    let top = block("toolbar", vec![heading(name(side)), span("spacer", ""), widen, close]);
    view! { <section class=class aria-label=name(side)>{top}{content}</section> }.into_any()
}

fn widen() -> AnyView {
    let is_wide = app().panels.wide_jobs;
    let label = match is_wide.get() {
        true => t("Narrow the panel", "Réduire le panneau"),
        false => t("Widen the panel", "Élargir le panneau"),
    };
    icon_button(icon::EXPAND, label).on(move || is_wide.update(|is_wide| *is_wide = !*is_wide))
}
