//! What the user must know about an import, in English and in French.
//!
//! The readers of files only name a warning. Its words are here, since a reply carries both languages.

/// How often something happened, and the first time.
#[derive(Clone, Debug, PartialEq)]
pub struct Cases {
    pub count: u64,
    pub line: usize,
    /// Set when several files are read.
    pub file: Option<String>,
    pub example: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Warning {
    GuessedEncoding(&'static str),
    MixedEncodings,
    SeparateAccents,
    BrokenCharacters(&'static str),
    SkippedLines { count: usize, first: String },
    ShortRows(Cases),
    LongRows(Cases),
    EmptyRows(Cases),
    RepeatedHeaders(Cases),
    OpenQuotes(Cases),
    TotalRow(Cases),
    BrokenJson(Cases),
    Renamed { from: String, to: String },
    Missing { column: String, cases: Cases },
    KeptAsText { column: String, cases: Cases },
    NotConverted { column: String, data_type: String, cases: Cases },
    DateOrder { column: String, day_first: bool },
    DecimalMark { column: String, comma: bool },
    Unit { column: String, unit: char },
    LeftOut { read: String, others: Vec<String> },
    OtherColumns { read: Vec<String>, others: Vec<String> },
    HeaderDoubt { has_header: bool },
    HeaderRows(usize),
    RowNames,
    OneColumn,
    NotesAmong(Cases),
    NotesBelow { count: usize, first: String },
    Codes { column: String, is_text: bool },
    JsonKeys { by_column: bool },
    EarlierReading,
}

impl Cases {
    /// Such as `3 rows, first on line 12`.
    fn tell(&self, [english, french]: [&str; 2]) -> [String; 2] {
        let (count, line) = (self.count, self.line);
        let of = |word: &str| self.file.as_ref().map(|file| format!(" {word} {file}")).unwrap_or_default();
        match count {
            1 => [
                format!("1 {english}, on line {line}{}", of("of")),
                format!("1 {french}, à la ligne {line}{}", of("de")),
            ],
            _ => [
                format!("{count} {english}s, first on line {line}{}", of("of")),
                format!("{count} {french}s, dès la ligne {line}{}", of("de")),
            ],
        }
    }

    fn rows(&self, english: &str, french: &str) -> [String; 2] {
        let [en, fr] = self.tell(["row", "ligne"]);
        [format!("{english}: {en}."), format!("{french} : {fr}.")]
    }

    fn values(&self, column: &str, english: &str, french: &str) -> [String; 2] {
        let ([en, fr], example) = (self.tell(["value", "valeur"]), &self.example);
        [
            format!("Column \"{column}\" {english}: {en} (\"{example}\")."),
            format!("La colonne « {column} » {french} : {fr} (« {example} »)."),
        ]
    }
}

fn listed(names: &[String]) -> String {
    names[..names.len().min(8)].join(", ") + if names.len() > 8 { ", …" } else { "" }
}

impl Warning {
    /// English, then French.
    pub fn texts(&self) -> [String; 2] {
        let [english, french] = self.worded();
        // French punctuation stays on the line of its word.
        let spaces = [(" :", "\u{a0}:"), (" ;", "\u{202f};"), ("« ", "«\u{a0}"), (" »", "\u{a0}»")];
        [english, spaces.iter().fold(french, |text, (plain, fixed)| text.replace(plain, fixed))]
    }

    fn worded(&self) -> [String; 2] {
        match self {
            Self::GuessedEncoding(name) => [
                format!("The file is not in UTF-8, and was read as {name}. If letters look wrong, choose another encoding."),
                format!("Le fichier n’est pas en UTF-8 ; il a été lu en {name}. Si des lettres sont fausses, changez d’encodage."),
            ],
            Self::MixedEncodings => [
                "The file mixes two encodings. What is not UTF-8 was read as windows-1252.".into(),
                "Le fichier mélange deux encodages. Ce qui n’est pas de l’UTF-8 a été lu en windows-1252.".into(),
            ],
            Self::SeparateAccents => [
                "Accents are stored apart from their letters (Unicode NFD). Values were left so, and may not equal the same words typed.".into(),
                "Les accents sont stockés séparément de leurs lettres (Unicode NFD). Les valeurs restent ainsi, et peuvent différer des mêmes mots tapés au clavier.".into(),
            ],
            Self::BrokenCharacters(name) => [
                format!("Some bytes are not valid in the encoding {name}, and were replaced by \u{fffd}."),
                format!("Certains octets ne sont pas valides en {name} et ont été remplacés par \u{fffd}."),
            ],
            Self::SkippedLines { count, first } => [
                format!("Lines above the table were skipped: {count}, from line 1 (\"{first}\")."),
                format!("Des lignes au-dessus du tableau ont été ignorées : {count}, dès la ligne 1 (« {first} »)."),
            ],
            Self::ShortRows(cases) => cases.rows(
                "Rows with too few values were completed with nulls",
                "Des lignes trop courtes ont été complétées par des valeurs nulles",
            ),
            Self::LongRows(cases) => cases.rows(
                "Rows have more values than there are columns, so columns were added",
                "Des lignes ont plus de valeurs qu’il n’y a de colonnes ; des colonnes ont été ajoutées",
            ),
            Self::EmptyRows(cases) => cases.rows("Rows without any value were left out", "Des lignes sans aucune valeur ont été ignorées"),
            Self::RepeatedHeaders(cases) => cases.rows("Rows that repeat the header were left out", "Des lignes qui répètent l’en-tête ont été ignorées"),
            Self::OpenQuotes(cases) => cases.rows(
                "A quote is never closed, and was kept as text. The file may be cut short or damaged",
                "Un guillemet n’est jamais refermé et a été gardé tel quel. Le fichier est peut-être tronqué ou abîmé",
            ),
            Self::TotalRow(cases) => cases.rows(
                "The last row looks like a total, and was kept among the data",
                "La dernière ligne ressemble à un total et a été gardée parmi les données",
            ),
            Self::BrokenJson(cases) => cases.rows("Lines that are not valid JSON were left out", "Des lignes qui ne sont pas du JSON valide ont été ignorées"),
            Self::Renamed { from, to } => [
                format!("Another column is named \"{from}\", so this one became \"{to}\"."),
                format!("Une autre colonne s'appelle « {from} » ; celle-ci devient « {to} »."),
            ],
            Self::Missing { column, cases } => cases.values(
                column,
                "has marks for missing data, which were read as null",
                "contient des marques de donnée manquante, lues comme nulles",
            ),
            Self::KeptAsText { column, cases } => cases.values(
                column,
                "was kept as text because of values unlike the others",
                "reste du texte à cause de valeurs différentes des autres",
            ),
            Self::NotConverted { column, data_type, cases } => cases.values(
                column,
                &format!("has values that are not of type {data_type}, which became null"),
                &format!("contient des valeurs qui ne sont pas de type {data_type}, devenues nulles"),
            ),
            Self::DateOrder { column, day_first } => {
                let [en, fr] = if *day_first { ["day", "jour"] } else { ["month", "mois"] };
                [
                    format!("The dates in column \"{column}\" could be day first or month first. They were read {en} first."),
                    format!("Les dates de la colonne « {column} » peuvent commencer par le jour ou par le mois. Elles ont été lues {fr} en premier."),
                ]
            }
            Self::DecimalMark { column, comma } => {
                let [en, fr] = if *comma { ["comma", "la virgule"] } else { ["point", "le point"] };
                [
                    format!("The numbers in column \"{column}\" could have decimals or thousands. The decimal mark was taken to be the {en}."),
                    format!("Les nombres de la colonne « {column} » peuvent avoir des décimales ou des milliers. Le séparateur décimal retenu est {fr}."),
                ]
            }
            Self::Unit { column, unit } => [
                format!("Column \"{column}\" was read as numbers, without the sign {unit}."),
                format!("La colonne « {column} » a été lue comme des nombres, sans le signe {unit}."),
            ],
            Self::LeftOut { read, others } => {
                let (count, others) = (others.len(), listed(others));
                [
                    format!("\"{read}\" was read. Other parts were left out ({count}): {others}."),
                    format!("« {read} » a été lu. D’autres parties ont été ignorées ({count}) : {others}."),
                ]
            }
            Self::OtherColumns { read, others } => {
                let (kept, read, count, others) = (read.len(), listed(read), others.len(), listed(others));
                [
                    format!("Files read ({kept}): {read}. Files with other columns were left out ({count}): {others}."),
                    format!("Fichiers lus ({kept}) : {read}. Des fichiers aux colonnes différentes ont été ignorés ({count}) : {others}."),
                ]
            }
            Self::HeaderDoubt { has_header } => {
                let [en, fr] = if *has_header { ["names", "des noms"] } else { ["data", "des données"] };
                [
                    format!("The first row could hold column names or data. It was read as {en}."),
                    format!("La première ligne peut contenir des noms de colonnes ou des données. Elle a été lue comme {fr}."),
                ]
            }
            Self::HeaderRows(count) => [
                format!("The header stands on {count} lines. They give the column names, and none of them is data."),
                format!("L’en-tête occupe {count} lignes. Elles donnent les noms des colonnes, et aucune n’est lue comme des données."),
            ],
            Self::RowNames => [
                "The header is one name short. The first column was taken for row names, as R writes them.".into(),
                "Il manque un nom dans l’en-tête. La première colonne a été prise pour des noms de lignes, comme les écrit R.".into(),
            ],
            Self::OneColumn => [
                "The first line has no comma, so the file was read as one column whose values hold commas.".into(),
                "La première ligne n’a pas de virgule ; le fichier a été lu comme une seule colonne dont les valeurs en contiennent.".into(),
            ],
            Self::NotesAmong(cases) => {
                let ([en, fr], example) = (cases.tell(["row", "ligne"]), &cases.example);
                [
                    format!("Comments, headings or balances among the rows were left out: {en} (\"{example}\")."),
                    format!("Des commentaires, des intertitres ou des soldes ont été ignorés : {fr} (« {example} »)."),
                ]
            }
            Self::NotesBelow { count, first } => [
                format!("Lines under the table were left out: {count}, from \"{first}\"."),
                format!("Des lignes sous le tableau ont été ignorées : {count}, à partir de « {first} »."),
            ],
            Self::Codes { column, is_text } => {
                let [en, fr] = if *is_text { ["text", "du texte"] } else { ["numbers", "des nombres"] };
                [
                    format!("Column \"{column}\" could hold numbers, or codes such as 1.10 and 1E5. It was read as {en}."),
                    format!("La colonne « {column} » peut contenir des nombres, ou des codes comme 1.10 et 1E5. Elle a été lue comme {fr}."),
                ]
            }
            Self::JsonKeys { by_column } => {
                let [en, fr] = if *by_column { ["columns", "colonnes"] } else { ["rows", "lignes"] };
                [
                    format!("The outer keys could name rows or columns. They were read as {en}."),
                    format!("Les clés extérieures peuvent nommer des lignes ou des colonnes. Elles ont été lues comme des {fr}."),
                ]
            }
            Self::EarlierReading => [
                "This table is read as it was when it was saved. The lab now reads its file differently, and probably better.".into(),
                "Cette table est lue comme lors de son enregistrement. Le labo lit désormais son fichier autrement, et sans doute mieux.".into(),
            ],
        }
    }
}
