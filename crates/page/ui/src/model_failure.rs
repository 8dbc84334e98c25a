//! Why a model cannot be trained, in both languages.

use crate::words::{french, t};
use etincelle_model::{MOST_TRIALS, Mistake};
use etincelle_protocol::ml::ParamKind;
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq)]
pub enum ModelFailure {
    /// Found in the form.
    Mistake(Mistake),
    /// Found in the rows. `reason` follows `MODEL.` in the engine's condition.
    Refusal { reason: String, parameters: BTreeMap<String, String>, message: String },
}

impl ModelFailure {
    pub fn heading(&self) -> String {
        match self {
            Self::Mistake(mistake @ Mistake::BadParam { kind, .. }) => {
                format!("{} {}", word_mistake(mistake), expectation(kind))
            }
            Self::Mistake(mistake) => word_mistake(mistake),
            Self::Refusal { reason, parameters, message } => {
                word_refusal(reason, parameters).unwrap_or_else(|| message.clone())
            }
        }
    }
}

fn word_mistake(mistake: &Mistake) -> String {
    if !french() {
        return mistake.to_string();
    }
    match mistake {
        Mistake::Newer => {
            "Ce modèle vient d’une version plus récente d’Étincelle. Mettez le labo à jour.".into()
        }
        Mistake::Damaged => "Les réglages de ce modèle sont illisibles.".into(),
        Mistake::NoTable => "Choisissez la table d’entraînement.".into(),
        Mistake::NoTestTable => "Choisissez la table de test.".into(),
        Mistake::NoLabel => "Choisissez la colonne à prédire.".into(),
        Mistake::NoFeature => "Cochez au moins une variable explicative.".into(),
        Mistake::NoText => "Les thèmes se cherchent dans des textes : cochez une colonne de texte.".into(),
        Mistake::NoRatings => {
            "Choisissez trois colonnes différentes : l’utilisateur, l’article et la note.".into()
        }
        Mistake::NotOneNumber => {
            "La régression isotonique prend une seule variable, lue comme un nombre.".into()
        }
        Mistake::LabelIsFeature(name) => {
            format!("« {name} » est la colonne à prédire : elle ne peut pas servir de variable explicative.")
        }
        Mistake::UnknownAlgorithm(name) => format!("Une cellule de modèle ne propose pas « {name} »."),
        Mistake::UnknownMetric(name) => format!("Ce modèle ne peut pas être optimisé selon « {name} »."),
        Mistake::UnknownParam(name) => format!("Cet algorithme n’a pas de paramètre « {name} »."),
        Mistake::UnknownLanguage(name) => format!("Il n’y a pas de liste de mots vides pour « {name} »."),
        Mistake::BadFill { column, value } => {
            format!("« {value} » n’est pas un nombre et ne peut pas compléter « {column} ».")
        }
        Mistake::BadParam { name, value, .. } => format!("{name} ne peut pas valoir « {value} »."),
        Mistake::BadPercent => "La part d’entraînement doit être supérieure à 0 et inférieure à 100.".into(),
        Mistake::BadSeed => "La graine doit être un nombre entier.".into(),
        Mistake::BadFolds => "La validation croisée demande de 2 à 100 plis.".into(),
        Mistake::EmptyGrid => {
            "Choisissez un paramètre à optimiser et donnez-lui des valeurs à essayer.".into()
        }
        Mistake::TooManyTrials => format!("L’optimisation essaie au plus {MOST_TRIALS} combinaisons."),
    }
}

fn expectation(kind: &ParamKind) -> String {
    let wanted = match kind {
        ParamKind::Integer { min: Some(min) } => {
            say!("a whole number from {min} up", "un entier à partir de {min}")
        }
        ParamKind::Integer { .. } => say!("a whole number", "un entier"),
        ParamKind::Number { min: Some(min), max: Some(max) } => {
            say!("a number from {min} to {max}", "un nombre entre {min} et {max}")
        }
        ParamKind::Number { min: Some(min), .. } => {
            say!("a number from {min} up", "un nombre à partir de {min}")
        }
        ParamKind::Choice(options) => options.join(t(" or ", " ou ")),
        ParamKind::Boolean => say!("true or false", "true ou false"),
        ParamKind::Integers => {
            say!("whole numbers from 1 up, such as 10, 5", "des entiers à partir de 1, comme 10, 5")
        }
        _ => say!("a number", "un nombre"),
    };
    say!("It takes {wanted}.", "Il faut {wanted}.")
}

fn word_refusal(reason: &str, parameters: &BTreeMap<String, String>) -> Option<String> {
    let [column, count, most] =
        ["column", "count", "most"].map(|name| parameters.get(name).map_or("", String::as_str));
    Some(match reason {
        "NO_ROWS" => {
            say!("There are no rows to learn from.", "Il n’y a aucune ligne pour entraîner le modèle.")
        }
        "NO_WORDS" => say!("The chosen texts hold no words.", "Les textes choisis ne contiennent aucun mot."),
        "NO_NUMBERS" => say!(
            "“{column}” holds no numbers. Read it as a category, or untick it.",
            "« {column} » ne contient aucun nombre. Lisez-la comme une catégorie, ou décochez-la."
        ),
        "LABEL_WITHOUT_NUMBERS" => say!(
            "“{column}” holds no numbers to predict. To predict a category, choose a classifier.",
            "« {column} » ne contient aucun nombre à prédire. Pour prédire une catégorie, choisissez un classifieur."
        ),
        "NO_COMPLETE_ROW" => say!(
            "Every row lacks a value in one of these columns: {column}.",
            "Il manque à chaque ligne une valeur dans l’une de ces colonnes : {column}."
        ),
        "ONE_CLASS" => say!(
            "“{column}” has the same value in every training row. A classifier needs at least two.",
            "« {column} » a la même valeur dans toutes les lignes d’entraînement. Un classifieur en demande au moins deux."
        ),
        "NOT_TWO_CLASSES" => say!(
            "This classifier tells two classes apart, and “{column}” has {count}. Tick “One model for each class”.",
            "Ce classifieur distingue deux classes, et « {column} » en a {count}. Cochez « Un modèle par classe »."
        ),
        "TOO_MANY_CLASSES" => say!(
            "“{column}” has {count} different values, and this classifier takes up to {most}. To predict a quantity, choose a regression.",
            "« {column} » a {count} valeurs différentes, et ce classifieur en accepte {most} au plus. Pour prédire une quantité, choisissez une régression."
        ),
        "METRIC_FOR_TWO_CLASSES" => say!(
            "This metric is for two classes, and “{column}” has {count}. Tune for another.",
            "Cette métrique vaut pour deux classes, et « {column} » en a {count}. Choisissez-en une autre."
        ),
        "EMPTY_FOLD" => say!(
            "There are too few training rows for this many folds.",
            "Il y a trop peu de lignes d’entraînement pour autant de plis."
        ),
        "UNFIT_FEATURE" if french() => format!(
            "« {column} » a une valeur que cette loi n’accepte pas : multinomial et complement refusent les nombres négatifs, et bernoulli n’accepte que 0 et 1. La loi gaussian accepte tout nombre."
        ),
        _ => return None,
    })
}
