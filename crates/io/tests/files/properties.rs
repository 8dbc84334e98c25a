//! Seeded random tables and bytes.

use crate::*;
use etincelle_io::read;
use etincelle_plan::{DataType, Read};
use fastrand::Rng;

const TYPES: [&str; 6] = ["int", "double", "date", "boolean", "string", "string"];
const WORDS: [&str; 8] =
    ["Zoé", "a, b", "x;y", "say \"hi\"", "two\nlines", "l’été", "a|b\tc", "crème brûlée"];
const MONTHS: [&str; 4] = ["janvier", "février", "mars", "avril"];

struct Style {
    separator: &'static str,
    line_end: &'static str,
    comma: bool,
    thousands: &'static str,
    dates: usize,
    quotes_all: bool,
}

/// A value as `show` words it, and as the style writes it.
fn cell(kind: usize, style: &Style, rng: &mut Rng) -> (String, String) {
    let (high, low) = (rng.u32(1..999), rng.u32(0..999));
    let (month, day) = (rng.usize(1..=4), rng.u32(13..=28));
    let same = |text: String| (text.clone(), text);
    match kind {
        0 => same(rng.i32(-999..999).to_string()),
        1 => (
            format!("{high}{low:03}.25"),
            format!("{high}{}{low:03}{}25", style.thousands, if style.comma { ',' } else { '.' }),
        ),
        2 => {
            let iso = format!("2024-{month:02}-{day}");
            let spellings = [
                iso.clone(),
                format!("{day}/{month:02}/2024"),
                format!("{month}/{day}/2024"),
                format!("{day} {} 2024", MONTHS[month - 1]),
            ];
            (iso, spellings[style.dates].clone())
        }
        3 if style.comma => [("true", "VRAI"), ("false", "FAUX")]
            .map(|(shown, written)| (shown.into(), written.into()))[rng.usize(..2)]
        .clone(),
        3 => same(rng.bool().to_string()),
        4 => same(format!("0{high}")),
        _ => same(rng.choice(WORDS).unwrap().into()),
    }
}

/// The expected lines and the text of a table.
fn random_table(rows: usize, rng: &mut Rng) -> (Vec<String>, String) {
    let comma = rng.bool();
    let style = Style {
        separator: rng.choice([",", ";", "\t", "|"]).unwrap(),
        line_end: rng.choice(["\n", "\r\n", "\r"]).unwrap(),
        comma,
        thousands: rng.choice(["", "\u{a0}", " ", if comma { "." } else { "," }]).unwrap(),
        dates: rng.usize(..4),
        quotes_all: rng.bool(),
    };
    let line = |cells: Vec<String>| {
        let needs_quotes =
            |cell: &str| style.quotes_all || cell.contains(style.separator) || cell.contains(['"', '\n']);
        let quoted = cells.into_iter().map(|cell| {
            if needs_quotes(&cell) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell }
        });
        quoted.collect::<Vec<_>>().join(style.separator) + style.line_end
    };
    let kinds: Vec<_> = (0..rng.usize(2..7)).map(|_| rng.usize(..TYPES.len())).collect();
    let columns: Vec<_> =
        kinds.iter().enumerate().map(|(at, kind)| format!("clé{at} {}", TYPES[*kind])).collect();
    let (mut expected, mut text) =
        (vec![columns.join("|")], line((0..kinds.len()).map(|at| format!("clé{at}")).collect()));
    for row in 0..rows {
        let missing = if row > 0 { rng.usize(..2 * kinds.len()) } else { usize::MAX };
        let value = |(at, kind): (usize, &usize)| {
            if at == missing { ("NULL".into(), String::new()) } else { cell(*kind, &style, rng) }
        };
        let (shown, written): (Vec<String>, _) = kinds.iter().enumerate().map(value).unzip();
        expected.push(shown.join("|"));
        text += &line(written);
    }
    (expected, text)
}

#[test]
fn any_table_in_any_dialect_comes_back() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let (expected, text) = random_table(rng.usize(1..12), &mut rng);
        let bytes = match rng.u8(..5) {
            0 => text.clone().into_bytes(),
            1 => format!("\u{feff}{text}").into_bytes(),
            2 => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
            3 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        };
        let import = drop_file("a.csv", bytes);
        assert_eq!(
            (table(&*import.source), import.summary.warnings),
            (expected, vec![]),
            "seed {seed}: {text:?}"
        );
    }
}

#[test]
fn partitions_may_begin_inside_quotes() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let (mut expected, text) = random_table(40, &mut rng);
        let mut context = workspace(&[("a.csv", text.as_bytes())]);
        context
            .settings
            .values
            .insert("spark.sql.files.maxPartitionBytes".into(), rng.usize(5..200).to_string());
        let import = import("a.csv", "t", &Dialect::default(), &context).unwrap();
        let mut found = table(&*import.source);
        assert!(import.source.partitions() > 1 && import.summary.warnings.is_empty(), "seed {seed}");
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "seed {seed}");
    }
}

#[test]
fn no_bytes_make_it_panic() {
    let pieces: [&[u8]; 36] = [
        b",",
        b";",
        b"\t",
        b"\"",
        b"'",
        b"\\",
        b"\n",
        b"\n",
        b"\r",
        b" ",
        b"  ",
        b"1",
        b"007",
        b".",
        b"-",
        b"/",
        b":",
        b"a",
        b"2024",
        b"{",
        b"}",
        b"[",
        b"]",
        b"{\"a\":",
        b"\xe9",
        b"\xc3\xa9",
        b"\xe2\x82\xac",
        b"\0",
        b"\xff\xfe",
        b"\xef\xbb\xbf",
        b"sep=",
        b"```",
        b"mai",
        b"\\u00",
        b"//",
        b"\x1a",
    ];
    let mut accepted = 0;
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let alphabet = rng.choose_multiple(pieces, 2 + seed as usize % 12);
        let bytes: Vec<u8> = match seed % 10 {
            0 => (0..rng.usize(..200)).map(|_| rng.u8(..)).collect(),
            _ => (0..rng.usize(..60)).flat_map(|_| rng.choice(&alphabet).unwrap().iter().copied()).collect(),
        };
        let name = rng.choice(["a.csv", "a.json", "a.txt"]).unwrap();
        let context = workspace(&[(name, &bytes)]);
        if let Ok(import) = import(name, "t", &Dialect::default(), &context) {
            assert_eq!(table(&*import.source).len() as u64, import.summary.rows + 1, "seed {seed}");
            accepted += 1;
        }
        let options = ["multiLine", "inferSchema", "header"]
            .map(|name| (name.to_owned(), rng.bool().to_string()))
            .into();
        let request = Read {
            format: name[2..].replace("txt", "text"),
            paths: vec![name.into()],
            options,
            schema: None,
        };
        if let Ok(source) = read(&request, &context, &mut Vec::new()) {
            let all = Vec::from_iter(0..source.fields().len());
            (0..source.partitions())
                .for_each(|partition| source.read(partition, &all).unwrap().for_each(drop));
        }
    }
    assert!(accepted > 1000);
}

/// Quotes and padding send a cell down the general path, so the two copies check the quick one.
#[test]
fn usual_spellings_are_read_as_any_other() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (mark, places) = (rng.choice([".", ","]).unwrap(), rng.choice([0, 0, 1, 2, 3, 3, 14]).unwrap());
        let longest = rng.usize(1..18);
        let mut number = || {
            let (sign, length) = (rng.choice(["", "-"]).unwrap(), rng.usize(1..=longest));
            let mut digits = |count| (0..count).map(|_| rng.digit(10)).collect::<String>();
            format!("{sign}{}{}{}", digits(length), if places > 0 { mark } else { "" }, digits(places))
        };
        let cells: Vec<_> = (0..3).map(|_| number()).collect();
        let forced =
            [DataType::Integer, DataType::Decimal(9, 3), DataType::Double].get(seed as usize % 6).cloned();
        let overrides = Dialect {
            header: Some(true),
            types: forced.map(|forced| ("b".into(), forced)).into_iter().collect(),
            ..Dialect::default()
        };
        let [plain, padded] = [("", ""), ("\" ", " \"")].map(|(open, close)| {
            let text: String = cells.iter().map(|cell| format!("x;{open}{cell}{close}\n")).collect();
            let import = try_drop("a.csv", format!("a;b\n{text}").as_bytes(), &overrides).unwrap();
            let lines: Vec<_> = table(&*import.source).iter().map(|line| line.replace(' ', "")).collect();
            (lines, import.summary.warnings.len(), import.summary.detected)
        });
        assert_eq!(plain, padded, "seed {seed}: {cells:?}");
    }
}
