//! The Spark SQL that converts a column of strings as a reading does.

use super::*;
use etincelle_plan::DataType;

/// How the names of the months begin, in English and in French.
const MONTH_STARTS: [&str; 12] = [
    "jan", "feb fev", "mar", "apr avr", "may mai", "jun juin", "jul juil", "aug aou", "sep", "oct", "nov",
    "dec",
];

fn list(words: &[&str]) -> String {
    words.iter().map(|word| crate::import::python::sql_text(word)).collect::<Vec<_>>().join(", ")
}

impl Reading {
    fn has(&self, traits: Traits) -> bool {
        self.seen & traits != 0
    }

    fn date_marks(&self) -> Traits {
        self.seen >> DATE_MARKS.1 & 0b111
    }

    /// Whether Spark's CSV reader gives the same values when told the type.
    pub fn is_plain(&self, has_nulls: bool) -> bool {
        let is_usual = !self.has(LOCAL | UNUSUAL | NOT_FINITE | YEAR_LAST) && self.date_marks() <= 1;
        match &self.data_type {
            DataType::String => !has_nulls,
            DataType::Boolean => is_usual && !self.has(NUMBER),
            DataType::TimestampNtz => is_usual && !self.has(OFFSET),
            number if number.is_integral() && self.has(POINT_FRACTION) => false,
            _ => is_usual && !self.has(CODE) && !(self.comma && self.has(TWO_VALUES)),
        }
    }

    /// None for the rare spellings that have no expression of a reasonable length.
    pub fn sql(&self, column: &str) -> Option<String> {
        match &self.data_type {
            DataType::String => {
                let likely = if self.nulls >= Some(Absence::Likely) { ", 'NA'" } else { "" };
                Some(format!("if({column} IN ({}{likely}), NULL, {column})", list(&SURE_NULLS)))
            }
            DataType::Boolean => {
                let digit = |digit| if self.has(NUMBER) { format!(", '{digit}'") } else { String::new() };
                let (yes, no) = (list(&TRUE_WORDS) + &digit(1), list(&FALSE_WORDS) + &digit(0));
                Some(format!(
                    "CASE WHEN lower({column}) IN ({yes}) THEN true WHEN lower({column}) IN ({no}) THEN false END"
                ))
            }
            number if number.is_numeric() => Some(self.number_sql(column)),
            DataType::Date | DataType::Timestamp | DataType::TimestampNtz => {
                let moment = self.patterned_sql(column).or_else(|| self.spelled_sql(column))?;
                Some(format!("CAST({moment} AS {})", self.data_type.sql()))
            }
            other => Some(format!("try_cast({column} AS {})", other.sql())),
        }
    }

    fn number_sql(&self, column: &str) -> String {
        let (decimal, thousands) = if self.comma { (',', '.') } else { ('.', ',') };
        let units = UNITS.0.into_iter().zip(UNITS.1..).filter(|(_, bit)| self.has(1 << bit));
        let dropped =
            numbers::GROUP_MARKS.replace('\'', "\\'") + &String::from_iter(units.map(|(unit, _)| unit));
        let (from, to) = if self.has(UNUSUAL) { ("−", "-") } else { ("", "") };
        let mut text = format!("translate({column}, '{from}{decimal}{thousands}{dropped}', '{to}.')");
        if self.has(UNUSUAL) {
            text = format!("regexp_replace({text}, r'^\\((.+)\\)$|^(.+)-$', '-$1$2')");
        }
        if self.has(UNUSUAL) && self.has(NOT_FINITE) {
            text = format!("replace({text}, '∞', 'inf')");
        }
        if self.data_type.is_integral() && self.has(if self.comma { COMMA_FRACTION } else { POINT_FRACTION })
        {
            text = format!("regexp_replace({text}, r'\\.0+$', '')");
        }
        format!("try_cast({text} AS {})", self.data_type.sql())
    }

    /// For dates that all follow one pattern of digits.
    fn patterned_sql(&self, column: &str) -> Option<String> {
        let marks =
            Some(self.date_marks()).filter(|marks| marks.count_ones() == 1 && !self.has(UNUSUAL | OFFSET))?;
        let order = match self.seen & (YEAR_FIRST | YEAR_LAST) {
            YEAR_FIRST => "yyyy/M/d",
            YEAR_LAST if self.day_first => "d/M/yyyy",
            YEAR_LAST => "M/d/yyyy",
            _ => return None,
        };
        let pattern =
            order.replace('/', &char::from(DATE_MARKS.0[marks.trailing_zeros() as usize]).to_string());
        let time = if self.has(TIME) { "[ H:mm[:ss]]" } else { "" };
        Some(format!("try_to_timestamp({column}, '{pattern}{time}')"))
    }

    /// Picks the year, the month, the day and the time out of the text.
    fn spelled_sql(&self, column: &str) -> Option<String> {
        let part = |pattern: &str, group: usize| format!("regexp_extract({column}, r'{pattern}', {group})");
        let date = |year: String, month: String, day: String| {
            let year = match self.has(SHORT_YEAR | MONTH_NAME) {
                true => format!("lpad({year}, 4, if({year} < '50', '20', '19'))"),
                false => year,
            };
            format!("try_cast(concat({year}, '-', {month}, '-', {day}) AS DATE)")
        };
        let mut dates = Vec::new();
        if self.has(YEAR_FIRST) {
            let digits = part(r"^\d{4}[-/.]\d+[-/.]\d+", 0);
            dates.push(format!("try_cast(translate({digits}, '/.', '--') AS DATE)"));
        }
        if self.has(YEAR_LAST) {
            let [first, second, year] = [1, 2, 3].map(|group| part(r"^(\d\d?)[-/.](\d\d?)[-/.](\d+)", group));
            dates.push(if self.day_first { date(year, second, first) } else { date(year, first, second) });
        }
        if self.has(MONTH_NAME) {
            let starts = MONTH_STARTS
                .iter()
                .zip(1..)
                .flat_map(|(starts, month)| starts.split(' ').map(move |own| (own, month)));
            let numbers: Vec<_> = starts.map(|(start, month)| format!("'{start}', {month}")).collect();
            // The last such word, since `mardi` begins as March does.
            let names = MONTH_STARTS.join("|").replace(' ', "|");
            let word = format!("regexp_extract(translate(lower({column}), 'éû', 'eu'), '.*({names})', 1)");
            let month = format!("try_element_at(map({}), {word})", numbers.join(", "));
            dates.push(date(part(r"\d+\D+(\d+)", 1), month, part(r"\d+", 0)));
        }
        let date = match &dates[..] {
            [] => return None,
            [only] => only.clone(),
            _ => format!("coalesce({})", dates.join(", ")),
        };
        if !self.has(TIME) || self.data_type == DataType::Date {
            return Some(date);
        }
        let time = format!("translate(upper({}), 'H \u{202f}', ':')", part(r"\d\d?[:hH]\d\d.*", 0));
        let text = format!("trim(concat({date}, ' ', {time}))");
        match (self.has(TWELVE_HOURS), self.has(OFFSET)) {
            (_, true) => None,
            (true, _) => Some(format!(
                "coalesce(try_to_timestamp({text}, 'yyyy-MM-dd h:mm[:ss][.SSSSSS]a'), try_cast({text} AS TIMESTAMP))"
            )),
            (false, _) => Some(format!("try_cast({text} AS TIMESTAMP)")),
        }
    }
}
