//! Folders, archives, workbooks, and the files that the lab hands out.

use crate::*;
use etincelle_io::export;
use etincelle_protocol::files::ExportFormat;

#[test]
fn an_archive_is_one_table_or_the_chosen_file() {
    let archive = zip(&[
        ("b.csv", "n,s\n2.5,y\n"),
        ("a.csv", "n,s\n1,x\n"),
        ("notes.txt", "Hello"),
        ("__MACOSX/._a.csv", "?"),
    ]);
    let import = drop_file("a.zip", &archive);
    check(&import, &["n double|s string", "2.5|y", "1.0|x"], &["(1): notes.txt"]);
    assert_eq!(import.summary.parts, ["a.csv", "b.csv", "notes.txt"]);
    let part = Dialect { part: Some("a.csv".into()), ..Dialect::default() };
    check(&try_drop("a.zip", &archive, &part).unwrap(), &["n int|s string", "1|x"], &[]);
}

#[test]
fn a_folder_gives_its_partition_columns() {
    let context = workspace(&[
        ("d/year=2023/a.csv", b"n,s\n1,x\n"),
        ("d/year=2024/a.csv", b"n,s\n2,y\n"),
        ("d/_SUCCESS", b""),
    ]);
    check(
        &import("d", "t", &Dialect::default(), &context).unwrap(),
        &["n int|s string|year int", "1|x|2023", "2|y|2024"],
        &[],
    );
}

#[test]
fn a_folder_matches_columns_by_name_and_says_what_it_read() {
    let context = workspace(&[
        ("d/a.csv", b"city,mm,note\nPau,12,light rain\nGap,7,dry all day\n"),
        ("d/b.csv", b"note,city,mm\n\"\"\"wet\"\", cold\",Dax,30\n"),
        ("d/c.csv", b"city,sun\nNice,9\n"),
    ]);
    let expected =
        ["city string|mm int|note string", "Pau|12|light rain", "Gap|7|dry all day", "Dax|30|\"wet\", cold"];
    let told = "Files read (2): a.csv, b.csv. Files with other columns were left out (1): c.csv.";
    check(&import("d", "t", &Dialect::default(), &context).unwrap(), &expected, &[told]);
}

#[test]
fn a_workbook() {
    let text = |cell: &str, text: &str| format!(r#"<c r="{cell}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let sheet = format!(
        r#"<worksheet><sheetData><row r="1">{}</row><row r="3">{}{}{}</row>
        <row r="4">{}<c r="B4"><v>0.30000000000000004</v></c><c r="C4" s="1"><v>45322</v></c></row></sheetData></worksheet>"#,
        text("A1", "Title"),
        text("A3", "code"),
        text("B3", "price"),
        text("C3", "day"),
        text("A4", "007"),
    );
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation = |role: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="r1" Type="{kind}/{role}" Target="{target}"/></Relationships>"#
        )
    };
    let workbook = zip(&[
        ("_rels/.rels", &relation("officeDocument", "xl/workbook.xml")),
        (
            "xl/workbook.xml",
            &format!(
                r#"<workbook xmlns:r="{kind}"><sheets><sheet name="Ventes" sheetId="1" r:id="r1"/></sheets></workbook>"#
            ),
        ),
        ("xl/_rels/workbook.xml.rels", &relation("worksheet", "worksheets/sheet1.xml")),
        (
            "xl/styles.xml",
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#,
        ),
        ("xl/worksheets/sheet1.xml", &sheet),
    ]);
    let import = drop_file("a.xlsx", workbook);
    check(&import, &["code string|price double|day date", "007|0.3|2024-01-31"], &["skipped: 2"]);
    assert_eq!(import.summary.detected.part.as_deref(), Some("Ventes"));
}

fn download(source: &dyn Source, format: ExportFormat) -> Vec<u8> {
    let batches =
        source.read(0, &Vec::from_iter(0..source.fields().len())).unwrap().map(Result::unwrap).collect();
    export(format, source.fields(), &[batches], &workspace(&[])).unwrap().content
}

#[test]
fn downloads_come_back_the_same() {
    let flat = drop_file(
        "a.json",
        r#"[{"a":1.5,"b":"é; \"x\"\n","c":"2024-01-31 10:00:00.123456","d":true},{"a":-2,"d":false}]"#,
    )
    .source;
    let nested = drop_file("a.json", r#"[{"a":[{"1":"x","0":[1]}],"b":{"c":null}},{"a":[]}]"#).source;
    for format in [
        ExportFormat::Csv,
        ExportFormat::CsvFrench,
        ExportFormat::Json,
        ExportFormat::Parquet,
        ExportFormat::Arrow,
    ] {
        for source in [&flat, &nested].into_iter().take(if format.extension() == "csv" { 1 } else { 2 }) {
            let back = drop_file(&format!("b.{}", format.extension()), download(&**source, format));
            assert_eq!(table(&*back.source), table(&**source), "{format:?}");
        }
    }
}

#[test]
fn formulas_stay_text() {
    let source =
        drop_file("a.json", r#"[{"=h":"=1+1","n":-1.5},{"=h":"@x;+y","n":2},{"=h":"-3","n":0}]"#).source;
    let expected = "\u{feff}\"'=h\";\"n\"\r\n\"'=1+1\";-1,5\r\n\"'@x;+y\";2,0\r\n\"-3\";0,0\r\n\n\r\n";
    assert_eq!(String::from_utf8(download(&*source, ExportFormat::CsvFrench)).unwrap(), expected);
}

/// Written by pyarrow: `write_feather` with its default codec, and a stream.
const PACKED_ARROW: [&[u8]; 2] = [include_bytes!("data/lz4.feather"), include_bytes!("data/zstd.arrows")];

#[test]
fn compressed_arrow() {
    let first = format!("1|{}|a|[1.5]", "é".repeat(20));
    for content in PACKED_ARROW {
        let expected = ["n bigint|s string|k string|l array<double>", &first, "NULL||b|[]", "3|NULL|a|NULL"];
        check(&drop_file("a.arrow", content), &expected, &[]);
        assert!(refusal("a.arrow", &content[..content.len() - 30]).contains("damaged"));
    }
}

#[test]
fn what_would_unpack_past_the_limit_is_refused_first() {
    let too_much = 1600_u32 << 20;
    let mut archive = zip(&[("a.csv", "a,b\n1,2\n")]);
    let entry = archive.windows(4).position(|four| four == b"PK\x01\x02").unwrap();
    archive[entry + 24..][..4].copy_from_slice(&too_much.to_le_bytes());

    let mut arrow = PACKED_ARROW[0].to_vec();
    let frame = arrow.windows(4).position(|four| four == b"\x04\x22\x4d\x18").unwrap();
    arrow[frame - 8..frame].copy_from_slice(&u64::from(too_much).to_le_bytes());

    // The start of a real file of zeros, and the size at its end. What lies between is never reached.
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&vec![b'0'; 5 << 20]).unwrap();
    let mut gzip = gzip.finish().unwrap();
    gzip.resize(gzip.len() * 320, 0);
    gzip.extend(too_much.to_le_bytes());

    for (name, content) in [("a.zip", archive), ("a.arrow", arrow), ("a.csv.gz", gzip)] {
        let message = refusal(name, content);
        assert!(message.contains("more than 1536 MB") && message.contains("Split it"), "{message}");
    }
}

#[test]
fn too_many_columns_are_refused_in_any_format() {
    let keys: Vec<_> = (0..20_481).map(|at| format!("\"k{at}\":1")).collect();
    let late = format!("a,b\n{}{}\n", "1,2\n".repeat(400), "1,".repeat(20_481));
    for (name, content) in [("a.json", format!("{{{}}}", keys.join(","))), ("a.csv", late)] {
        assert!(refusal(name, content).contains("more than 20480 columns"), "{name}");
    }
}
