//! Words, in English and in French, that hint at what a cell is. None of them decides alone.

const NAMES: &str = "id name nom prenom prénom date time heure year année annee month mois day jour country pays \
    region région city ville commune town département departement state code type category catégorie label libellé \
    libelle description title titre author auteur user client customer product produit item items article shop store \
    magasin address adresse email age âge sex sexe gender value valeur amount montant price prix quantity quantité qty \
    score action status statut ticker geo indicator indicateur series variable station site group groupe class classe \
    student élève timestamp datetime débit crédit debit credit index key entity comment commentaire unit unité";
const CODES: &str = "version versions release ref reference référence réf code codes id sku section chapter chapitre \
    clause paragraph paragraphe question exercise exercice lesson leçon icd cim naf nace wbs build firmware lot part";
const MEASURES: &str = "price prices prix cost coût cout amount montant total tarif rate taux weight poids score \
    value valeur fee salary salaire temp temperature height taille length longueur eur usd";
const UNITS: &str = "m cm mm km nm um ft in mi kg g mg ug t lb lbs oz l ml cl s ms us ns sec min h hr hrs d y yr \
    k c f degc degf deg degrees celsius kelvin pa hpa kpa mpa bar mbar psi atm v mv kv a ma w kw mw wh kwh mwh gwh j kj \
    kcal n kn hz khz mhz db rpm bpm mph kph kt knots ppm ppb psu ntu mol m2 m3 km2 ha eur usd gbp chf euro euros \
    dollars percent pct count nb number nombre years ans days jours hours heures minutes seconds secondes meters metres \
    mètres tonnes persons personnes habitants thousands milliers millions utc gmt cet unit units unité unités int \
    integer float double numeric string text texte bool boolean yyyy aaaa hh";
const PLACEHOLDERS: &str = "unknown inconnu inconnue absent absente abs pending tbd tba error erreur none aucun \
    missing manquant nan free gratuit closed fermé";
const NOTES: &str = "source sources note notes nb champ lecture copyright generated exported printed downloaded \
    extracted updated généré exporté imprimé édité extrait";
const BALANCES: [&str; 10] = [
    "solde",
    "ancien solde",
    "nouveau solde",
    "balance",
    "opening balance",
    "closing balance",
    "beginning balance",
    "starting balance",
    "ending balance",
    "final balance",
];
const TOTALS: [&str; 8] =
    ["total", "totals", "totaux", "grand total", "subtotal", "sous-total", "sum", "somme"];
const COMMENT_MARKS: [&str; 5] = ["#", "//", "%", "--", ";"];

fn words(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn lists(list: &str, word: &str) -> bool {
    word.len() < 16 && {
        let word = word.to_lowercase();
        list.split(' ').any(|own| own == word)
    }
}

fn begins_with(cell: &str, labels: &[&str]) -> bool {
    labels.iter().any(|label| {
        cell.get(..label.len()).is_some_and(|start| start.eq_ignore_ascii_case(label))
            && !cell[label.len()..].starts_with(char::is_alphanumeric)
    })
}

/// As columns are often named.
pub fn is_usual_name(cell: &str) -> bool {
    words(cell).count() <= 2
        && words(cell).any(|word| lists(NAMES, word))
        && !cell.ends_with(':')
        && !cell.contains(|c: char| c.is_ascii_digit())
}

pub fn names_codes(name: &str) -> bool {
    words(name).any(|word| lists(CODES, word))
}

pub fn names_measures(name: &str) -> bool {
    words(name).any(|word| lists(MEASURES, word))
}

pub fn is_unit(cell: &str) -> bool {
    let is_bracketed = cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    is_bracketed
        || cell.len() <= 14 && cell.contains(['/', '%', '°', '²', '³', 'µ', '€', '$', '£', '^'])
        || words(cell).count() <= 3 && words(cell).any(|word| lists(UNITS, word))
}

/// As people write where they have no number.
pub fn is_placeholder(cell: &str) -> bool {
    lists(PLACEHOLDERS, cell)
}

/// Such as `Source: INSEE`, `* provisional` or `(3 rows)`.
pub fn is_remark(cell: &str) -> bool {
    cell.ends_with(':')
        || cell.contains(": ")
        || cell.starts_with(['*', '(', '[', '©', '†'])
        || words(cell).count() >= 6
        || is_source(cell)
}

pub fn is_source(cell: &str) -> bool {
    cell.contains(' ') && words(cell).next().is_some_and(|word| lists(NOTES, word))
}

pub fn is_balance(cell: &str) -> bool {
    begins_with(cell, &BALANCES)
}

pub fn is_total(cell: &str) -> bool {
    begins_with(cell, &TOTALS)
}

/// What follows the mark of a comment.
#[inline]
pub fn comment(cell: &str) -> Option<&str> {
    COMMENT_MARKS.iter().find_map(|mark| cell.strip_prefix(mark))
}
