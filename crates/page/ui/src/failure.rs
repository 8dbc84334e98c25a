//! What went wrong, kept as facts so that it can be worded again in the other language.

use crate::browser::decode;
use crate::model_failure::ModelFailure;
use crate::words::t;
use etincelle_model::Mistake;
use etincelle_plan::{DataType, ErrorKind, Position};
use etincelle_steps::{Problem, is_ambiguous_number};
use wasm_bindgen::JsValue;

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    Engine { kind: Option<ErrorKind>, condition: Option<String>, detail: String, position: Option<Position> },
    Form(Problem),
    Model(ModelFailure),
    Crash(String),
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self::Form(problem)
    }
}

impl From<Mistake> for Failure {
    fn from(mistake: Mistake) -> Self {
        Self::Model(ModelFailure::Mistake(mistake))
    }
}

impl From<JsValue> for Failure {
    fn from(error: JsValue) -> Self {
        let property = |name: &str| js_sys::Reflect::get(&error, &name.into()).unwrap_or_default();
        let text = |name| property(name).as_string();
        let detail =
            text("detail").or_else(|| text("message")).or_else(|| error.as_string()).unwrap_or_default();
        if text("kind").as_deref() == Some("crashed") {
            return Self::Crash(detail);
        }
        if let Some(reason) = text("condition").and_then(|name| Some(name.strip_prefix("MODEL.")?.to_owned()))
        {
            let parameters = decode(&property("parameters")).unwrap_or_default();
            return Self::Model(ModelFailure::Refusal { reason, parameters, message: detail });
        }
        let (kind, position) = (decode(&property("kind")), decode(&property("position")));
        Self::Engine { kind, condition: text("condition"), detail, position }
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self::Engine {
            kind: Some(ErrorKind::Internal),
            condition: None,
            detail: error.to_string(),
            position: None,
        }
    }
}

/// The engine's messages are in English, as Spark's are. These headings say the gist in both languages.
const HEADINGS: [(&str, &str, &str); 16] = [
    ("UNRESOLVED_COLUMN", "Unknown column", "Colonne introuvable"),
    ("TABLE_OR_VIEW_NOT_FOUND", "Unknown table", "Table introuvable"),
    ("UNRESOLVED_ROUTINE", "Unknown function", "Fonction inconnue"),
    ("AMBIGUOUS_REFERENCE", "Ambiguous name", "Nom ambigu"),
    ("DATATYPE_MISMATCH", "Types do not match", "Types incompatibles"),
    ("CAST_INVALID_INPUT", "A value cannot be converted", "Une valeur ne peut pas être convertie"),
    ("DIVIDE_BY_ZERO", "Division by zero", "Division par zéro"),
    (
        "MISSING_AGGREGATION",
        "A column is neither grouped nor aggregated",
        "Une colonne n’est ni groupée ni agrégée",
    ),
    ("MISSING_GROUP_BY", "GROUP BY is missing", "Il manque un GROUP BY"),
    ("PATH_NOT_FOUND", "File not found", "Fichier introuvable"),
    ("FAILED_READ_FILE", "Unreadable file", "Fichier illisible"),
    ("FILE_TOO_LARGE", "The file is too large: split it", "Fichier trop volumineux\u{a0}: découpez-le"),
    ("TOO_MANY_COLUMNS", "Too many columns", "Trop de colonnes"),
    ("UNABLE_TO_ACQUIRE_MEMORY", "Not enough memory", "Mémoire insuffisante"),
    ("IMPORT_COLUMNS_MISMATCH", "The columns are not the same", "Les colonnes ne sont pas les mêmes"),
    ("MALFORMED", "Malformed data", "Données mal formées"),
];

impl Failure {
    pub fn is_cancellation(&self) -> bool {
        matches!(self, Self::Engine { kind: Some(ErrorKind::Cancelled), .. })
    }

    pub fn position(&self) -> Option<Position> {
        if let Self::Engine { position, .. } = self { *position } else { None }
    }

    /// For a place in text that the user does not see.
    pub fn without_position(mut self) -> Self {
        if let Self::Engine { position, .. } = &mut self {
            *position = None;
        }
        self
    }

    pub fn heading(&self) -> String {
        let (kind, condition) = match self {
            Self::Form(problem) => return word_problem(problem),
            Self::Model(failure) => return failure.heading(),
            Self::Crash(_) => return t("The engine crashed", "Le moteur s’est arrêté brutalement").into(),
            Self::Engine { kind, condition, .. } => (kind, condition.as_deref().unwrap_or_default()),
        };
        let heading = match (HEADINGS.iter().find(|(class, ..)| condition.starts_with(class)), kind) {
            (Some((_, english, french)), _) => t(english, french),
            (_, Some(ErrorKind::Cancelled)) => t("Cancelled", "Opération annulée"),
            (_, Some(ErrorKind::Parse)) => t("Syntax error", "Erreur de syntaxe"),
            (_, Some(ErrorKind::Unsupported)) => t("Not supported", "Non pris en charge"),
            (_, Some(ErrorKind::Internal)) => t("Internal error", "Erreur interne"),
            _ => t("Error", "Erreur"),
        };
        match self.position() {
            Some(Position { line, column, .. }) => {
                say!("{heading} (line {line}, column {column})", "{heading} (ligne {line}, colonne {column})")
            }
            None => heading.into(),
        }
    }

    pub fn detail(&self) -> String {
        match self {
            _ if self.is_cancellation() => String::new(),
            Self::Engine { condition: Some(condition), detail, .. } => format!("{detail} [{condition}]"),
            Self::Engine { detail, .. } | Self::Crash(detail) => detail.clone(),
            Self::Form(_) | Self::Model(_) => String::new(),
        }
    }
}

fn word_problem(problem: &Problem) -> String {
    match problem {
        Problem::WrongValue { value: text, .. } | Problem::NotANumber(text) if is_ambiguous_number(text) => {
            let (whole, fraction) = (text.replace(',', ""), text.replace(',', "."));
            say!(
                "“{text}” could mean two numbers: write {whole} or {fraction}.",
                "« {text} » peut se lire de deux façons : écrivez {whole} ou {fraction}."
            )
        }
        Problem::NoColumnChosen => say!("Choose a column.", "Choisissez une colonne."),
        Problem::NoTableChosen => say!("Choose a table.", "Choisissez une table."),
        Problem::NoName => say!("Enter a name.", "Saisissez un nom."),
        Problem::NoFormula => say!("Enter a formula.", "Saisissez une formule."),
        Problem::NoColumnLeft => say!("Keep at least one column.", "Gardez au moins une colonne."),
        Problem::UnknownColumn(name) => {
            say!(
                "There is no column “{name}” at this point.",
                "Il n’y a pas de colonne « {name} » à ce stade."
            )
        }
        Problem::NameTaken(name) => {
            say!("The name “{name}” is already in use.", "Le nom « {name} » est déjà pris.")
        }
        Problem::WrongValue { value, column, expected } => {
            let kind = match expected {
                DataType::Boolean => t("true or false", "vrai ou faux"),
                whole if whole.is_integral() => t("whole numbers", "des nombres entiers"),
                _ => t("numbers", "des nombres"),
            };
            say!(
                "“{value}” does not suit the column “{column}”, which holds {kind}.",
                "« {value} » ne convient pas à la colonne « {column} », qui contient {kind}."
            )
        }
        Problem::NotANumber(text) => say!("“{text}” is not a number.", "« {text} » n’est pas un nombre."),
        Problem::NotACount(text) => {
            say!(
                "“{text}” is not a whole number from 0 up.",
                "« {text} » n’est pas un entier positif ou nul."
            )
        }
        Problem::NotAPercentage(text) => {
            say!(
                "“{text}” is not a percentage from 0 to 100.",
                "« {text} » n’est pas un pourcentage entre 0 et 100."
            )
        }
        Problem::NotASeed(text) => say!(
            "The seed must be a whole number from 0 up, not “{text}”.",
            "La graine doit être un entier positif ou nul, et non « {text} »."
        ),
    }
}
