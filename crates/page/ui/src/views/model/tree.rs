//! A decision tree, drawn from left to right. It is a nested list, so a screen reader can walk it too.

use super::figures::{captioned, scrolling};
use crate::state::model::{Model, ModelCell};
use crate::widgets::binding::Binding;
use crate::widgets::controls::select;
use crate::widgets::{all, block, nothing, span, when};
use crate::words::{self, t};
use etincelle_protocol::ml::{Learnt, TreeNode};
use leptos::prelude::*;

const USUAL_LEVELS: usize = 3;

pub fn view(own: ModelCell, model: &Model) -> AnyView {
    let Learnt::Trees { tree, .. } = &model.trained.learnt else { return nothing() };
    let deepest = depth(tree);
    let levels = own.tree_levels.get().unwrap_or(USUAL_LEVELS).min(deepest);
    let chooser = when(deepest > 1, || {
        let chosen = Binding::new(levels, move |levels| own.tree_levels.set(Some(levels)));
        let options = (1..=deepest).map(|levels| (levels, levels.to_string()));
        block("levels", vec![select(t("Levels shown", "Niveaux affichés"), options, chosen)])
    });
    let caption = match model.spec.algorithm.starts_with("DecisionTree") {
        true => t("The tree", "L’arbre"),
        false => t("The first tree", "Le premier arbre"),
    };
    let drawing = view! { <ul class="drawn-tree">{node(tree, "", levels)}</ul> }.into_any();
    captioned(caption, vec![chooser, scrolling(caption, drawing)])
}

fn depth(tree: &TreeNode) -> usize {
    tree.children.iter().map(|child| depth(child) + 1).max().unwrap_or_default()
}

fn node(tree: &TreeNode, answer: &'static str, levels: usize) -> AnyView {
    let is_test = !tree.children.is_empty();
    let shown = tree.children.iter().filter(|_| levels > 0).zip([t("yes", "oui"), t("no", "non")]);
    let branches = all(shown, |(child, answer)| node(child, answer, levels - 1));
    let mut size = words::rows(tree.rows);
    if branches.is_empty() && tree.leaves > 1 {
        size += &say!(" · {} leaves", " · {} feuilles", tree.leaves);
    }
    let class = match tree.class {
        _ if is_test => "node".into(),
        Some(class) => format!("node leaf series-{}", class % 8),
        None => "node leaf series-0".to_owned(),
    };
    let text =
        if is_test { say!("{}?", "{} ?", tree.text.replace(" <= ", " ≤ ")) } else { tree.text.clone() };
    let answer = when(!answer.is_empty(), || span("answer", answer));
    let label = vec![span("term", text), span("extent", size)];
    let branches = when(!branches.is_empty(), || view! { <ul>{branches}</ul> }.into_any());
    view! { <li>{answer}<div class=class>{label}</div>{branches}</li> }.into_any()
}
