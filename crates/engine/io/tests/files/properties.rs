//! Seeded random tables and bytes.

use crate::*;
use etincelle_io::read;
use etincelle_plan::{DataType, Read};
use fastrand::Rng;

const TYPES: [&str; 6] = ["int", "double", "date", "boolean", "string", "string"];
const WORDS: [&str; 8] =
    ["Zoé", "a, b", "x;y", "say \"hi\"", "two\nlines", "l’été", "a|b\tc", "crème brûlée"];
const MONTHS: [[&str; 4]; 2] = [["janvier", "février", "mars", "avril"], ["Jan", "February", "Mar", "April"]];
const BOOLEANS: [[&str; 2]; 3] = [["true", "false"], ["VRAI", "FAUX"], ["True", "False"]];

struct Style {
    separator: &'static str,
    line_end: &'static str,
    comma: bool,
    thousands: &'static str,
    dates: usize,
    quotes_all: bool,
    booleans: [&'static str; 2],
    null: &'static str,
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
                format!("{day} {} 2024", MONTHS[0][month - 1]),
                format!("{} {day}, 2024", MONTHS[1][month - 1]),
                format!("{day}.{month:02}.2024"),
            ];
            (iso, spellings[style.dates].clone())
        }
        3 => {
            let at = rng.usize(..2);
            (BOOLEANS[0][at].into(), style.booleans[at].into())
        }
        4 => same(format!("0{high}")),
        _ => same(rng.choice(WORDS).unwrap().into()),
    }
}

/// The expected lines and the text of a table. A tidy one has no title, blank row or word for null.
fn random_table(rows: usize, is_tidy: bool, rng: &mut Rng) -> (Vec<String>, String) {
    let comma = rng.bool();
    let style = Style {
        separator: rng.choice([",", ";", "\t", "|"]).unwrap(),
        line_end: rng.choice(["\n", "\r\n", "\r"]).unwrap(),
        comma,
        thousands: rng.choice(["", "\u{a0}", "\u{202f}", " ", if comma { "." } else { "," }]).unwrap(),
        dates: rng.usize(..6),
        quotes_all: rng.bool(),
        booleans: rng.choice(BOOLEANS).unwrap(),
        null: if is_tidy { "" } else { rng.choice(["", "NULL", "N/A", "\\N"]).unwrap() },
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
            if at == missing { ("NULL".into(), style.null.into()) } else { cell(*kind, &style, rng) }
        };
        let (shown, written): (Vec<String>, _) = kinds.iter().enumerate().map(value).unzip();
        expected.push(shown.join("|"));
        if !is_tidy && row > 0 && rng.u8(..6) == 0 {
            text += style.line_end;
        }
        text += &line(written);
    }
    let above = match if is_tidy { 0 } else { rng.u8(..3) } {
        0 => String::new(),
        1 => format!("sep={}{}", style.separator, style.line_end),
        _ => format!("Rapport annuel{0}{0}", style.line_end),
    };
    text.insert_str(0, &above);
    (expected, text)
}

#[test]
fn any_table_in_any_dialect_comes_back() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let (expected, text) = random_table(rng.usize(1..12), true, &mut rng);
        let bytes = match rng.u8(..5) {
            0 => text.clone().into_bytes(),
            1 => format!("\u{feff}{text}").into_bytes(),
            2 => encoding_rs::WINDOWS_1252.encode(&text.replace('\u{202f}', "\u{a0}")).0.into_owned(),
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
fn titles_blank_rows_and_words_for_null_change_nothing_but_the_warnings() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (expected, text) = random_table(rng.usize(3..12), false, &mut rng);
        let import = drop_file("a.csv", &text);
        assert_eq!(table(&*import.source), expected, "seed {seed}: {text:?}");
        let warns_of = |what: &str| import.summary.warnings.iter().any(|warning| warning.contains(what));
        assert_eq!(warns_of("skipped: 2"), text.starts_with("Rapport"), "seed {seed}");
        assert_eq!(warns_of("missing data"), ["NULL", "N/A", "\\N"].iter().any(|null| text.contains(null)));
    }
}

#[test]
fn any_records_in_any_json_shape_come_back() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let mut expected = vec!["a bigint|b struct<c:string>|d array<double>".to_owned()];
        let records = Vec::from_iter((0..rng.usize(1..8)).map(|row| {
            let (a, c) = (rng.i64(..), rng.choice(WORDS).unwrap());
            let mut record = serde_json::json!({ "d": [0.5, row], "b": { "c": c }, "a": a });
            let mut shown = [a.to_string(), format!("{{{c}}}"), format!("[0.5, {row}.0]")];
            if let Some(at) = Some(rng.usize(..6)).filter(|at| *at < 3 && row > 0) {
                record.as_object_mut().unwrap().remove(["a", "b", "d"][at]);
                shown[at] = "NULL".into();
            }
            expected.push(shown.join("|"));
            record
        }));
        let is_pretty = rng.bool();
        let print =
            |value: &serde_json::Value| if is_pretty { format!("{value:#}") } else { value.to_string() };
        let text = match rng.u8(..3) {
            0 => records.iter().map(print).collect::<Vec<_>>().join("\n"),
            1 => print(&records.into()),
            _ => print(&serde_json::json!({ "data": { "rows": records } })),
        };
        let text = text.replace('\n', rng.choice(["\n", "\r\n"]).unwrap());
        let bytes = match rng.u8(..3) {
            0 => text.clone().into_bytes(),
            1 => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
            _ => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        };
        assert_eq!(table(&*drop_file("a.json", bytes).source), expected, "seed {seed}: {text}");
    }
}

#[test]
fn partitions_may_begin_inside_quotes() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let (mut expected, text) = random_table(40, true, &mut rng);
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
