//! A figure in words, in English and French: labels, captions, and what stands in for the drawing.

/// `format!` in a language.
macro_rules! say {
    ($language:expr, $english:literal, $french:literal $(, $argument:expr)*) => {
        match $language {
            Language::English => format!($english $(, $argument)*),
            Language::French => format!($french $(, $argument)*),
        }
    };
}

mod alternative;
mod captions;
mod labels;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    English,
    French,
}

impl Language {
    pub(crate) fn pick<T>(self, english: T, french: T) -> T {
        if self == Self::English { english } else { french }
    }

    /// To six significant digits, or to the unit if there are more.
    pub fn number(self, value: f64) -> String {
        self.rounded(value, 6)
    }

    pub(crate) fn rounded(self, value: f64, digits: i32) -> String {
        self.to_places(value, digits - 1 - value.abs().log10().floor().max(-400.0) as i32)
    }

    fn to_places(self, value: f64, places: i32) -> String {
        let point = self.pick(".", ",");
        if value == 0.0 {
            return "0".into();
        }
        if !(1e-6..1e16).contains(&value.abs()) {
            let short = format!("{value:.5e}").parse().unwrap_or(value);
            return format!("{short:e}").replace('.', point);
        }
        let text = format!("{:.*}", places.clamp(0, 15) as usize, value.abs());
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        let mut words = String::from(if value < 0.0 { "-" } else { "" });
        for (index, digit) in whole.chars().enumerate() {
            if index > 0 && (whole.len() - index) % 3 == 0 {
                words += self.pick(",", "\u{202f}");
            }
            words.push(digit);
        }
        match fraction.trim_end_matches('0') {
            "" => words,
            fraction => words + point + fraction,
        }
    }

    fn count(self, count: u64) -> String {
        self.number(count as f64)
    }

    /// Four digits stay together, as they are often a year.
    fn whole(self, value: f64) -> String {
        if value.fract() == 0.0 && value.abs() < 1e4 {
            (value as i64).to_string()
        } else {
            self.number(value)
        }
    }

    /// For nouns whose plural takes an s. In French, zero is singular.
    fn counted(self, count: u64, english: &str, french: &str) -> String {
        let plural = self.pick(count != 1, count > 1);
        format!("{} {}{}", self.count(count), self.pick(english, french), if plural { "s" } else { "" })
    }

    fn quoted(self, name: &str) -> String {
        say!(self, "“{}”", "«\u{a0}{}\u{a0}»", shortened(name, 60))
    }
}

/// On one line, and cut to `most` characters.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    let mut short: String = text.chars().take(most).map(|c| if c.is_control() { ' ' } else { c }).collect();
    short.extend(text.chars().nth(most).map(|_| '…'));
    short
}
