//! Steps in words.

use crate::words::t;
use etincelle_plan::{DataType, JoinKind};
use etincelle_steps::*;

pub fn title(step: &Step) -> &'static str {
    match step {
        Step::Select(_) => t("Select columns", "Choisir des colonnes"),
        Step::Drop(_) => t("Drop columns", "Retirer des colonnes"),
        Step::Rename(_) => t("Rename", "Renommer"),
        Step::Cast(_) => t("Change type", "Changer le type"),
        Step::Filter(_) => t("Filter", "Filtrer"),
        Step::Derive(_) => t("Derived column", "Colonne calculée"),
        Step::FillNulls(_) => t("Fill nulls", "Remplir les vides"),
        Step::DropNulls(_) => t("Drop nulls", "Écarter les vides"),
        Step::Distinct(_) => t("Distinct", "Dédoublonner"),
        Step::Sort(_) => t("Sort", "Trier"),
        Step::Limit(_) => t("Limit", "Limiter"),
        Step::Group(_) => t("Group and aggregate", "Regrouper et agréger"),
        Step::Join(_) => t("Join", "Joindre"),
        Step::Union(_) => t("Union", "Empiler (union)"),
        Step::Sample(_) => t("Sample", "Échantillonner"),
        Step::Split(_) => t("Split", "Scinder"),
    }
}

fn listed<T>(items: &[T], separator: &str, word: impl Fn(&T) -> String) -> String {
    items.iter().map(word).collect::<Vec<_>>().join(separator)
}

pub fn summary(step: &Step) -> String {
    match step {
        Step::Distinct(columns) | Step::DropNulls(DropNulls { columns, .. }) if columns.is_empty() => {
            say!("all columns", "toutes les colonnes")
        }
        Step::Select(columns)
        | Step::Drop(columns)
        | Step::Distinct(columns)
        | Step::DropNulls(DropNulls { columns, .. }) => columns.join(", "),
        Step::Rename(Rename { column, to }) => format!("{column} → {to}"),
        Step::Cast(Cast { column, to, .. }) => format!("{column} → {to}"),
        Step::Filter(Filter { conditions, any }) => {
            listed(conditions, if *any { t(" or ", " ou ") } else { t(" and ", " et ") }, condition)
        }
        Step::Derive(derive) => format!("{} = {}", derive.name, formula(&derive.formula)),
        Step::FillNulls(fills) => listed(fills, ", ", |fill| format!("{} ← {}", fill.column, fill.value)),
        Step::Sort(orders) => listed(orders, ", ", |order| {
            format!("{} {}", order.column, if order.descending { "↓" } else { "↑" })
        }),
        Step::Limit(count) => say!("first {count} rows", "{count} premières lignes"),
        Step::Group(Group { keys, measures }) => {
            let measures = listed(measures, ", ", |measure| {
                if measure.name.is_empty() { measure.default_name() } else { measure.name.clone() }
            });
            if keys.is_empty() {
                measures
            } else {
                say!("{measures} by {}", "{measures} par {}", keys.join(", "))
            }
        }
        Step::Join(Join { table, keys, .. }) => {
            say!(
                "{table} on {}",
                "{table} sur {}",
                listed(keys, ", ", |key| format!("{} = {}", key.left, key.right))
            )
        }
        Step::Union(table) => table.clone(),
        Step::Sample(Draw { percent, seed })
        | Step::Split(Split { draw: Draw { percent, seed }, rest: false }) => {
            say!("{percent}%, seed {seed}", "{percent} %, graine {seed}")
        }
        Step::Split(Split { draw: Draw { percent, seed }, .. }) => {
            say!("all but {percent}%, seed {seed}", "tout sauf {percent} %, graine {seed}")
        }
    }
}

fn condition(row: &Condition) -> String {
    let start = format!("{} {}", row.column, test(row.test));
    if row.test.takes_value() { format!("{start} {}", row.value) } else { start }
}

fn formula(formula: &Formula) -> String {
    let operand = |(Operand::Column(text) | Operand::Value(text)): &Operand| text.clone();
    match formula {
        Formula::Combine(Combine { left, operator, right }) => {
            format!("{} {} {}", operand(left), operator.symbol(), operand(right))
        }
        Formula::Apply(Apply { function, column }) => format!("{}({column})", function.name()),
        Formula::Choose(choose) => {
            let (test, then, otherwise) =
                (condition(&choose.condition), operand(&choose.then), operand(&choose.otherwise));
            say!("if {test} then {then} else {otherwise}", "si {test} alors {then} sinon {otherwise}")
        }
        Formula::Sql(text) => text.clone(),
    }
}

pub fn test(test: Test) -> &'static str {
    match test {
        Test::Equal => "=",
        Test::NotEqual => "≠",
        Test::Less => "<",
        Test::AtMost => "≤",
        Test::Greater => ">",
        Test::AtLeast => "≥",
        Test::OneOf => t("is one of", "est parmi"),
        Test::Contains => t("contains", "contient"),
        Test::Lacks => t("does not contain", "ne contient pas"),
        Test::StartsWith => t("starts with", "commence par"),
        Test::EndsWith => t("ends with", "se termine par"),
        Test::Missing => t("is null", "est vide (NULL)"),
        Test::Present => t("is not null", "n’est pas vide"),
    }
}

pub fn operator(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "plus",
        Operator::Subtract => t("minus", "moins"),
        Operator::Multiply => t("times", "multiplié par"),
        Operator::Divide => t("divided by", "divisé par"),
        Operator::Remainder => "modulo",
        Operator::Concatenate => t("followed by (text)", "suivi de (texte)"),
    }
}

pub fn function(function: Function) -> &'static str {
    match function {
        Function::Round => t("round", "arrondi"),
        Function::Floor => t("round down", "arrondi inférieur"),
        Function::Absolute => t("absolute value", "valeur absolue"),
        Function::SquareRoot => t("square root", "racine carrée"),
        Function::Logarithm => t("natural logarithm", "logarithme népérien"),
        Function::Upper => t("upper case", "majuscules"),
        Function::Lower => t("lower case", "minuscules"),
        Function::Trim => t("trim spaces", "sans espaces autour"),
        Function::Length => t("length", "longueur"),
        Function::Year => t("year", "année"),
        Function::Month => t("month", "mois"),
        Function::Day => t("day of the month", "jour du mois"),
        Function::Hour => t("hour", "heure"),
    }
}

pub fn statistic(statistic: Statistic) -> &'static str {
    match statistic {
        Statistic::Rows => t("number of rows", "nombre de lignes"),
        Statistic::Count => t("number of values", "nombre de valeurs"),
        Statistic::CountDistinct => t("distinct values", "valeurs distinctes"),
        Statistic::Sum => t("sum", "somme"),
        Statistic::Mean => t("mean", "moyenne"),
        Statistic::Median => t("median", "médiane"),
        Statistic::Min => "minimum",
        Statistic::Max => "maximum",
        Statistic::StandardDeviation => t("standard deviation", "écart type"),
    }
}

pub fn types() -> [(DataType, &'static str); 8] {
    [
        (DataType::Double, t("number", "nombre")),
        (DataType::Integer, t("whole number", "entier")),
        (DataType::Long, t("large whole number", "grand entier")),
        (DataType::Decimal(18, 2), t("amount", "montant")),
        (DataType::String, t("text", "texte")),
        (DataType::Boolean, t("true or false", "vrai ou faux")),
        (DataType::Date, "date"),
        (DataType::Timestamp, t("date and time", "date et heure")),
    ]
}

pub fn joins() -> [(JoinKind, &'static str); 6] {
    [
        (JoinKind::Inner, t("rows that match (inner)", "les lignes appariées (inner)")),
        (JoinKind::Left, t("all rows of this table (left)", "toutes les lignes de cette table (left)")),
        (JoinKind::Right, t("all rows of the other (right)", "toutes les lignes de l’autre (right)")),
        (JoinKind::Full, t("all rows of both (full)", "toutes les lignes des deux (full)")),
        (
            JoinKind::Semi,
            t("rows with a match, as they are (semi)", "les lignes appariées, telles quelles (semi)"),
        ),
        (JoinKind::Anti, t("rows without a match (anti)", "les lignes sans correspondance (anti)")),
    ]
}
