//! The controls of each kind of step.

use super::wording;
use crate::state::app;
use crate::widgets::binding::Binding;
use crate::widgets::controls::*;
use crate::widgets::{block, hint, nothing, when};
use crate::words::t;
use etincelle_plan::{DataType, Field, JoinKind};
use etincelle_steps::*;
use leptos::prelude::AnyView;

pub fn blank_steps() -> [Step; 16] {
    let draw = |percent: &str| Draw { percent: percent.into(), seed: "42".into() };
    [
        Step::Filter(Filter { conditions: vec![Condition::default()], any: false }),
        Step::Sort(vec![Order::default()]),
        Step::Select(Vec::new()),
        Step::Drop(Vec::new()),
        Step::Derive(Derive { name: String::new(), formula: Formula::Combine(Combine::default()) }),
        Step::Group(Group { keys: Vec::new(), measures: vec![Measure::default()] }),
        Step::Rename(Rename::default()),
        Step::Cast(Cast { column: String::new(), to: DataType::Double, lenient: false }),
        Step::FillNulls(vec![Fill::default()]),
        Step::DropNulls(DropNulls::default()),
        Step::Distinct(Vec::new()),
        Step::Limit("100".into()),
        Step::Join(Join { table: String::new(), kind: JoinKind::Inner, keys: vec![JoinKey::default()] }),
        Step::Union(String::new()),
        Step::Sample(draw("10")),
        Step::Split(Split { draw: draw("80"), rest: false }),
    ]
}

/// `tables` are those that the step may read.
pub fn controls(step: &Binding<Step>, input: &[Field], tables: Vec<String>) -> Vec<AnyView> {
    match &step.value {
        Step::Select(names) => vec![column_set(
            t("Columns to keep", "Colonnes à garder"),
            input,
            step.variant(names, Step::Select),
        )],
        Step::Drop(names) => vec![column_set(
            t("Columns to drop", "Colonnes à supprimer"),
            input,
            step.variant(names, Step::Drop),
        )],
        Step::Rename(own) => rename(&step.variant(own, Step::Rename), input),
        Step::Cast(own) => cast(&step.variant(own, Step::Cast), input),
        Step::Filter(own) => filter(&step.variant(own, Step::Filter), input),
        Step::Derive(own) => derive(&step.variant(own, Step::Derive), input),
        Step::FillNulls(fills) => vec![lines(
            t("Add a column", "Ajouter une colonne"),
            step.variant(fills, Step::FillNulls),
            |fill| {
                let value =
                    text_field(t("Fill with", "Remplacer par"), "", fill.part(|fill| &mut fill.value));
                vec![column(input, fill.part(|fill| &mut fill.column)), value]
            },
        )],
        Step::DropNulls(own) => drop_nulls(&step.variant(own, Step::DropNulls), input),
        Step::Distinct(names) => vec![
            column_set(
                t("Columns to compare", "Colonnes à comparer"),
                input,
                step.variant(names, Step::Distinct),
            ),
            all_by_default(),
        ],
        Step::Sort(orders) => {
            vec![lines(t("Then by…", "Puis par…"), step.variant(orders, Step::Sort), |order| {
                let directions =
                    [(false, t("ascending", "croissant")), (true, t("descending", "décroissant"))];
                let direction =
                    select(t("Order", "Ordre"), directions, order.part(|order| &mut order.descending));
                vec![column(input, order.part(|order| &mut order.column)), direction]
            })]
        }
        Step::Limit(count) => {
            vec![text_field(t("Number of rows", "Nombre de lignes"), "", step.variant(count, Step::Limit))]
        }
        Step::Group(own) => grouping(&step.variant(own, Step::Group), input),
        Step::Join(own) => join(&step.variant(own, Step::Join), input, tables),
        Step::Union(table) => vec![
            select_name("Table", tables, step.variant(table, Step::Union)),
            hint(t(
                "Columns are matched by name. Those that one side lacks are null there.",
                "Les colonnes sont associées par leur nom. Celles qui manquent d’un côté y valent NULL.",
            )),
        ],
        Step::Sample(own) => {
            vec![draw(t("Rows to keep (%)", "Lignes à garder (%)"), &step.variant(own, Step::Sample))]
        }
        Step::Split(own) => split(&step.variant(own, Step::Split)),
    }
}

fn column(input: &[Field], name: Binding<String>) -> AnyView {
    select_column(t("Column", "Colonne"), input, name)
}

fn all_by_default() -> AnyView {
    hint(t("With none ticked, every column counts.", "Si aucune n’est cochée, toutes les colonnes comptent."))
}

fn rename(rename: &Binding<Rename>, input: &[Field]) -> Vec<AnyView> {
    let to = text_field(t("New name", "Nouveau nom"), "", rename.part(|rename| &mut rename.to));
    vec![column(input, rename.part(|rename| &mut rename.column)), to]
}

fn cast(cast: &Binding<Cast>, input: &[Field]) -> Vec<AnyView> {
    let types = wording::types().map(|(to, words)| (to.clone(), format!("{words} – {to}")));
    let lenient =
        t("Turn what cannot be converted into null", "Remplacer par NULL ce qui ne peut pas être converti");
    vec![
        column(input, cast.part(|cast| &mut cast.column)),
        select(t("New type", "Nouveau type"), types, cast.part(|cast| &mut cast.to)),
        checkbox(lenient, cast.part(|cast| &mut cast.lenient)),
    ]
}

fn condition(row: &Binding<Condition>, input: &[Field]) -> Vec<AnyView> {
    let example =
        match input.iter().find(|field| field.name == row.value.column).map(|field| &field.data_type) {
            _ if row.value.test == Test::OneOf => "a; b; c",
            Some(DataType::Date) => "2024-12-31",
            Some(DataType::Timestamp | DataType::TimestampNtz) => "2024-12-31 23:59:00",
            Some(DataType::Boolean) => t("true", "vrai"),
            _ => "",
        };
    vec![
        column(input, row.part(|row| &mut row.column)),
        select(
            t("Operator", "Opérateur"),
            Test::ALL.map(|test| (test, wording::test(test))),
            row.part(|row| &mut row.test),
        ),
        when(row.value.test.takes_value(), || {
            text_field(t("Value", "Valeur"), example, row.part(|row| &mut row.value))
        }),
    ]
}

fn filter(filter: &Binding<Filter>, input: &[Field]) -> Vec<AnyView> {
    let modes = [
        (false, t("all conditions", "toutes les conditions")),
        (true, t("any condition", "au moins une condition")),
    ];
    let mode = || {
        select(
            t("Keep rows that meet", "Garder les lignes qui remplissent"),
            modes,
            filter.part(|filter| &mut filter.any),
        )
    };
    let conditions = filter.part(|filter| &mut filter.conditions);
    vec![
        lines(t("Add a condition", "Ajouter une condition"), conditions, |row| condition(&row, input)),
        when(filter.value.conditions.len() > 1, mode),
    ]
}

fn derive(derive: &Binding<Derive>, input: &[Field]) -> Vec<AnyView> {
    let formula = derive.part(|derive| &mut derive.formula);
    let kinds = [
        (Formula::Combine(Combine::default()), t("a calculation", "un calcul")),
        (Formula::Apply(Apply::default()), t("a function", "une fonction")),
        (Formula::Choose(Choose::default()), t("if … then … else", "si … alors … sinon")),
        (Formula::Sql(String::new()), t("a SQL formula", "une formule SQL")),
    ];
    let is_current = |kind: &Formula| std::mem::discriminant(kind) == std::mem::discriminant(&formula.value);
    let kinds =
        kinds.map(|(blank, words)| (if is_current(&blank) { formula.value.clone() } else { blank }, words));
    let name = text_field(
        t("Name of the new column", "Nom de la nouvelle colonne"),
        "",
        derive.part(|derive| &mut derive.name),
    );
    let mut controls = vec![name, select(t("Computed by", "Obtenue par"), kinds, formula.clone())];
    controls.extend(match &formula.value {
        Formula::Combine(own) => {
            let combine = formula.variant(own, Formula::Combine);
            let operators = Operator::ALL.map(|operator| (operator, wording::operator(operator)));
            vec![
                operand(t("Left", "À gauche"), combine.part(|combine| &mut combine.left), input),
                select(t("Operation", "Opération"), operators, combine.part(|combine| &mut combine.operator)),
                operand(t("Right", "À droite"), combine.part(|combine| &mut combine.right), input),
            ]
        }
        Formula::Apply(own) => {
            let apply = formula.variant(own, Formula::Apply);
            let functions = Function::ALL.map(|function| (function, wording::function(function)));
            let function =
                select(t("Function", "Fonction"), functions, apply.part(|apply| &mut apply.function));
            vec![function, column(input, apply.part(|apply| &mut apply.column))]
        }
        Formula::Choose(own) => {
            let choose = formula.variant(own, Formula::Choose);
            vec![
                group(
                    "",
                    t("If", "Si"),
                    vec![block("fields", condition(&choose.part(|choose| &mut choose.condition), input))],
                ),
                operand(t("Then", "Alors"), choose.part(|choose| &mut choose.then), input),
                operand(t("Else", "Sinon"), choose.part(|choose| &mut choose.otherwise), input),
            ]
        }
        Formula::Sql(text) => {
            vec![text_field(t("Formula", "Formule"), "round(a / b, 2)", formula.variant(text, Formula::Sql))]
        }
    });
    controls
}

fn operand(label: &'static str, operand: Binding<Operand>, input: &[Field]) -> AnyView {
    let (typed, field) = match &operand.value {
        Operand::Column(_) => (Operand::default(), nothing()),
        Operand::Value(text) => {
            let label = say!("{label}: value", "{label} : valeur");
            (operand.value.clone(), text_field(&label, "", operand.variant(text, Operand::Value)))
        }
    };
    let columns = input.iter().map(|field| (Operand::Column(field.name.clone()), field.name.clone()));
    let options = [(typed, t("(a fixed value)", "(une valeur fixe)").to_owned())].into_iter().chain(columns);
    block("fields", vec![select(label, options, operand), field])
}

fn drop_nulls(drop: &Binding<DropNulls>, input: &[Field]) -> Vec<AnyView> {
    let modes = [
        (false, t("any of these is missing", "l’une de ces valeurs manque")),
        (true, t("all of these are missing", "toutes ces valeurs manquent")),
    ];
    vec![
        select(t("Drop a row when", "Supprimer une ligne quand"), modes, drop.part(|drop| &mut drop.all)),
        column_set(t("Columns", "Colonnes"), input, drop.part(|drop| &mut drop.columns)),
        all_by_default(),
    ]
}

fn grouping(grouping: &Binding<Group>, input: &[Field]) -> Vec<AnyView> {
    let measure = |measure: Binding<Measure>| {
        let statistics = Statistic::ALL.map(|statistic| (statistic, wording::statistic(statistic)));
        vec![
            select(t("Compute", "Calculer"), statistics, measure.part(|measure| &mut measure.statistic)),
            when(measure.value.statistic != Statistic::Rows, || {
                column(input, measure.part(|measure| &mut measure.column))
            }),
            text_field(
                t("Name", "Nom"),
                &measure.value.default_name(),
                measure.part(|measure| &mut measure.name),
            ),
        ]
    };
    vec![
        column_set(t("Group by", "Regrouper par"), input, grouping.part(|grouping| &mut grouping.keys)),
        lines(
            t("Add an aggregate", "Ajouter un agrégat"),
            grouping.part(|grouping| &mut grouping.measures),
            measure,
        ),
    ]
}

fn join(join: &Binding<Join>, input: &[Field], tables: Vec<String>) -> Vec<AnyView> {
    let other = app().tables.fields(&join.value.table);
    let key = |key: Binding<JoinKey>| {
        vec![
            select_column(
                t("Key in this table", "Clé dans cette table"),
                input,
                key.part(|key| &mut key.left),
            ),
            select_column(t("Key in the other", "Clé dans l’autre"), &other, key.part(|key| &mut key.right)),
        ]
    };
    vec![
        select_name("Table", tables, join.part(|join| &mut join.table)),
        lines(t("Add a key", "Ajouter une clé"), join.part(|join| &mut join.keys), key),
        select(t("Keep", "Garder"), wording::joins(), join.part(|join| &mut join.kind)),
    ]
}

fn split(split: &Binding<Split>) -> Vec<AnyView> {
    let parts = [
        (false, t("the first part", "la première partie")),
        (true, t("the other rows", "les autres lignes")),
    ];
    vec![
        draw(t("First part (%)", "Première partie (%)"), &split.part(|split| &mut split.draw)),
        select(t("Keep", "Garder"), parts, split.part(|split| &mut split.rest)),
    ]
}
