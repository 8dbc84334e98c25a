//! A cell of steps: a table, the steps that reshape it, and what they give.

mod forms;
mod list;
mod wording;

use super::import;
use super::notebook::result::{self, Reading};
use crate::state::chains::Resolved;
use crate::state::notebook::{Cell, Status};
use crate::state::steps::{self, Steps};
use crate::widgets::binding::Binding;
use crate::widgets::controls::{select_name, text_field};
use crate::widgets::result::{failure_box, waiting};
use crate::widgets::{block, fresh, heading, hint, icon, live, nothing, span, when};
use crate::words::t;
use etincelle_notebook::Kind;
use etincelle_steps::{Chain, to_pyspark, to_sql};
use leptos::prelude::*;

pub fn view(cell: Cell) -> AnyView {
    let current = Memo::new(move |_| steps::resolved(cell));
    let chain = Memo::new(move |_| steps::chain_of(cell));
    let name = Memo::new(move |_| chain.read().name.clone());
    vec![
        live(move || title(cell, chain.get())),
        live(move || import::view(&name.read())),
        list::view(cell, current),
        live(move || rows(cell, current)),
    ]
    .into_any()
}

fn title(cell: Cell, chain: Chain) -> AnyView {
    let source = Binding::new(chain.source.clone(), move |table| steps::set_source(cell, table));
    let tables = list::readable_tables(&chain);
    if chain.source.is_empty() && tables.is_empty() {
        return hint(t(
            "Steps reshape a table. Drop a file or open a sample first.",
            "Les étapes transforment une table. Déposez d’abord un fichier ou ouvrez un exemple.",
        ));
    }
    let name = match chain.name == chain.source {
        true if chain.name.is_empty() => nothing(),
        true => heading(&chain.name),
        false => {
            let name = Binding::new(chain.name.clone(), move |new| steps::rename(cell, &new));
            block("chain-name", vec![text_field(t("Name of the result", "Nom du résultat"), "", name)])
        }
    };
    let symbol = icon::icon(if chain.name == chain.source { icon::TABLE } else { icon::CHAIN });
    block(
        "chain-title",
        vec![symbol, name, span("spacer", ""), select_name(t("Source", "Source"), tables, source)],
    )
}

fn rows(cell: Cell, current: Memo<Resolved>) -> AnyView {
    let (state, life) = (cell.local::<Steps>(), cell.life());
    let computing = || waiting(t("Computing…", "Calcul en cours…"));
    let name = current.read_untracked().chain.name.clone();
    let rows = match (state.depth.get(), state.preview.get().map(|outcome| outcome.result)) {
        (Some(_), None) => return computing(),
        (Some(_), Some(Err(failure))) => return failure_box(&failure),
        (Some(_), Some(Ok(rows))) => rows,
        (None, _) => match life.rows.get() {
            Some(rows) => rows,
            None if life.status.get() == Status::Running => return computing(),
            None => {
                let is_broken = life.failure.read().is_some()
                    && current.with(|chain| chain.failure.is_some() && !chain.results.is_empty());
                return when(is_broken, || {
                    hint(say!(
                        "Until this is fixed, {name} cannot be read.",
                        "Tant que ce n’est pas corrigé, {name} ne peut pas être lue."
                    ))
                });
            }
        },
    };
    fresh(move || {
        let resolved = current.get();
        let (source, operations) =
            (&resolved.chain.source, &resolved.operations[..list::shown(cell, &resolved)]);
        let readings = vec![
            Reading {
                label: t("As PySpark", "En PySpark"),
                kind: Kind::Python,
                code: to_pyspark(source, operations),
            },
            Reading { label: t("As SQL", "En SQL"), kind: Kind::Sql, code: to_sql(source, operations) },
        ];
        let place = state.depth.get().map(|depth| match depth {
            0 => say!("Before any step", "Avant toute étape"),
            step => say!("After step {step}", "Après l’étape {step}"),
        });
        result::view(cell, rows.clone(), &name, readings, place)
    })
}
