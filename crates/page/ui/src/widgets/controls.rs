//! Buttons and labelled form controls.

use super::binding::Binding;
use super::icon::{self, icon};
use super::{all, block, span, when};
use crate::words::t;
use etincelle_plan::Field;
use etincelle_steps::Draw;
use leptos::prelude::*;

#[derive(Clone, Default)]
pub struct Button {
    label: String,
    icon: &'static str,
    class: &'static str,
    id: Option<String>,
    icon_only: bool,
    disabled: bool,
    current: bool,
    expanded: Option<bool>,
}

pub fn button(label: impl Into<String>) -> Button {
    Button { label: label.into(), class: "button", ..Button::default() }
}

/// Its label is read out, and shown on hovering.
pub fn icon_button(icon: &'static str, label: impl Into<String>) -> Button {
    Button { icon, class: "button quiet square", icon_only: true, ..button(label) }
}

impl Button {
    pub fn icon(self, icon: &'static str) -> Self {
        Self { icon, ..self }
    }

    pub fn class(self, class: &'static str) -> Self {
        Self { class, ..self }
    }

    pub fn primary(self) -> Self {
        self.class("button primary")
    }

    pub fn id(self, id: impl Into<String>) -> Self {
        Self { id: Some(id.into()), ..self }
    }

    pub fn enabled(self, enabled: bool) -> Self {
        Self { disabled: !enabled, ..self }
    }

    /// Marks the chosen one of a set.
    pub fn current(self, current: bool) -> Self {
        Self { current, ..self }
    }

    /// For a button that opens something.
    pub fn expanded(self, expanded: bool) -> Self {
        Self { expanded: Some(expanded), ..self }
    }

    pub fn on(self, press: impl Fn() + 'static) -> AnyView {
        self.draw("button", Vec::new(), Box::new(press))
    }

    /// With more content after the label.
    pub fn holding(self, content: Vec<AnyView>, press: impl Fn() + 'static) -> AnyView {
        self.draw("button", content, Box::new(press))
    }

    pub fn submit(self) -> AnyView {
        self.draw("submit", Vec::new(), Box::new(|| ()))
    }

    fn draw(self, kind: &'static str, content: Vec<AnyView>, press: Box<dyn Fn()>) -> AnyView {
        let tip = self.icon_only.then(|| self.label.clone());
        let name = tip.clone();
        let text = when(!self.icon_only, || span("label", self.label));
        // Unlike `disabled`, `aria-disabled` leaves the keyboard's focus where it is.
        view! {
            <button
                type=kind
                class=self.class
                id=self.id
                title=tip
                aria-label=name
                aria-disabled=self.disabled.then_some("true")
                aria-current=self.current.then_some("true")
                aria-expanded=self.expanded.map(|expanded| expanded.to_string())
                on:click=move |_| if !self.disabled { press() }
            >
                {icon(self.icon)}{text}{content}
            </button>
        }
        .into_any()
    }
}

pub fn form(
    class: &'static str,
    label: &'static str,
    submit: impl Fn() + 'static,
    children: Vec<AnyView>,
) -> AnyView {
    let on_submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        submit();
    };
    view! { <form class=class aria-label=label on:submit=on_submit>{children}</form> }.into_any()
}

pub fn group(class: &'static str, legend: impl Into<String>, children: Vec<AnyView>) -> AnyView {
    view! { <fieldset class=class><legend>{legend.into()}</legend>{children}</fieldset> }.into_any()
}

fn labelled(label: &str, control: AnyView) -> AnyView {
    let label = span("caption", label);
    view! { <label class="field">{label}{control}</label> }.into_any()
}

/// Reports its text on leaving or on Enter, so that nothing is drawn again under the caret.
pub fn text_field(label: &str, example: &str, text: Binding<String>) -> AnyView {
    let (value, example) = (text.value.clone(), example.to_owned());
    let change = move |event| text.set(event_target_value(&event));
    let input = view! { <input prop:value=value placeholder=example autocomplete="off" spellcheck="false" on:change=change /> };
    labelled(label, input.into_any())
}

pub fn checkbox(label: &str, checked: Binding<bool>) -> AnyView {
    let (value, label) = (checked.value, span("", label));
    let change = move |event| checked.set(event_target_checked(&event));
    view! { <label class="check"><input type="checkbox" prop:checked=value on:change=change />{label}</label> }.into_any()
}

pub fn select<T: Clone + PartialEq + 'static, S: Into<String>>(
    label: &str,
    options: impl IntoIterator<Item = (T, S)>,
    choice: Binding<T>,
) -> AnyView {
    let (values, texts): (Vec<T>, Vec<String>) =
        options.into_iter().map(|(value, text)| (value, text.into())).unzip();
    let chosen = values.iter().position(|value| *value == choice.value);
    select_index(label, texts, chosen, Box::new(move |index| choice.set(values[index].clone())))
}

fn select_index(
    label: &str,
    texts: Vec<String>,
    chosen: Option<usize>,
    choose: Box<dyn Fn(usize)>,
) -> AnyView {
    let option = |index: Option<usize>, text: String| {
        let value = index.map(|index| index.to_string()).unwrap_or_default();
        view! { <option value=value disabled=index.is_none() prop:selected={index == chosen}>{text}</option> }
            .into_any()
    };
    let prompt = when(chosen.is_none(), || option(None, t("Choose…", "Choisir…").into()));
    let options = all(texts.into_iter().enumerate(), |(index, text)| option(Some(index), text));
    let change = move |event| event_target_value(&event).parse().into_iter().for_each(&choose);
    labelled(label, view! { <select on:change=change>{prompt}{options}</select> }.into_any())
}

pub fn select_name(label: &str, names: Vec<String>, name: Binding<String>) -> AnyView {
    select(label, names.into_iter().map(|name| (name.clone(), name)), name)
}

pub fn select_column(label: &str, fields: &[Field], name: Binding<String>) -> AnyView {
    select_name(label, fields.iter().map(|field| field.name.clone()).collect(), name)
}

/// Columns are kept in the order in which they were ticked. One that is gone can still be unticked.
pub fn column_set(legend: &'static str, fields: &[Field], chosen: Binding<Vec<String>>) -> AnyView {
    let names: Vec<_> = fields.iter().map(|field| field.name.clone()).collect();
    let gone = chosen.value.iter().filter(|name| !names.contains(name));
    let boxes = all(names.iter().chain(gone), |name| {
        let (set, column) = (chosen.clone(), name.clone());
        let toggle = move |on: bool| {
            set.update(
                |names| if on { names.push(column.clone()) } else { names.retain(|name| *name != column) },
            );
        };
        checkbox(name, Binding::new(chosen.value.contains(name), toggle))
    });
    let (label, next) = match chosen.value.is_empty() {
        true => (t("Tick all", "Tout cocher"), names),
        false => (t("Untick all", "Tout décocher"), Vec::new()),
    };
    group(
        "columns",
        legend,
        vec![block("checks", boxes), button(label).class("link").on(move || chosen.set(next.clone()))],
    )
}

/// One line of controls for each item, with buttons to add and remove lines.
pub fn lines<T: Clone + Default + 'static>(
    add: &'static str,
    items: Binding<Vec<T>>,
    controls: impl Fn(Binding<T>) -> Vec<AnyView>,
) -> AnyView {
    let count = items.value.len();
    let mut lines = all(0..count, |index| {
        let list = items.clone();
        let remove = icon_button(icon::CLOSE, t("Remove this line", "Retirer cette ligne"));
        let remove = when(count > 1, || remove.on(move || list.update(|items| drop(items.remove(index)))));
        block("line", vec![block("fields", controls(items.part(move |items| &mut items[index]))), remove])
    });
    lines.push(
        button(add).icon(icon::ADD).class("link").on(move || items.update(|items| items.push(T::default()))),
    );
    block("lines", lines)
}

/// A share of rows to draw at random, and the seed that makes the draw repeatable.
pub fn draw(label: &str, draw: &Binding<Draw>) -> AnyView {
    let seed = text_field(t("Seed", "Graine"), "", draw.part(|draw| &mut draw.seed));
    block("fields", vec![text_field(label, "", draw.part(|draw| &mut draw.percent)), seed])
}
