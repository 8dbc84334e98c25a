//! What the cells, the formats and the sheets of a workbook mean.

use crate::*;
use etincelle_protocol::files::Change;

/// Rows are parted by `/` and cells by `|`. A cell is a number after `=`, and one formatted `00000` after `#`.
fn sheet(rows: &str, merged: &[&str]) -> String {
    let cell = |row: usize, (text, column): (&str, char)| match text.split_at_checked(1) {
        None => String::new(),
        Some(("=", number)) => format!(r#"<c r="{column}{row}"><v>{number}</v></c>"#),
        Some(("#", number)) => format!(r#"<c r="{column}{row}" s="1"><v>{number}</v></c>"#),
        _ => format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let row = |(cells, at): (&str, usize)| {
        format!(
            r#"<row r="{at}">{}</row>"#,
            cells.split('|').zip('A'..).map(|own| cell(at, own)).collect::<String>()
        )
    };
    let merged: String = merged.iter().map(|cells| format!(r#"<mergeCell ref="{cells}"/>"#)).collect();
    format!(
        "<worksheet><sheetData>{}</sheetData><mergeCells>{merged}</mergeCells></worksheet>",
        rows.split('/').zip(1..).map(row).collect::<String>()
    )
}

/// Each sheet has a name, a state and its XML. The parts are not under `xl/`, which they need not be.
fn workbook(sheets: &[(&str, &str, String)]) -> Import {
    let kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation =
        |id: &str, role: &str| format!(r#"<Relationship Id="{id}" Type="{kind}/{role}" Target="{id}.xml"/>"#);
    let listed: String = sheets
        .iter()
        .map(|(name, state, _)| format!(r#"<sheet name="{name}" state="{state}" r:id="{name}"/>"#))
        .collect();
    let relations: String = sheets.iter().map(|(name, ..)| relation(name, "worksheet")).collect();
    let styles = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="164" applyNumberFormat="1"/></cellXfs></styleSheet>"#;
    let types = r#"<Types><Override ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"/></Types>"#;
    let mut parts = vec![
        ("[Content_Types].xml".to_owned(), types.to_owned()),
        (
            "_rels/.rels".into(),
            format!("<Relationships>{}</Relationships>", relation("workbook", "officeDocument")),
        ),
        (
            "workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{kind}"><sheets>{listed}</sheets></workbook>"#),
        ),
        ("_rels/workbook.xml.rels".into(), format!("<Relationships>{relations}</Relationships>")),
        ("styles.xml".into(), styles.into()),
    ];
    parts.extend(sheets.iter().map(|(name, _, xml)| (format!("{name}.xml"), xml.clone())));
    drop_file("a.xlsx", zip(&Vec::from_iter(parts.iter().map(|(name, xml)| (&**name, &**xml)))))
}

fn one_sheet(rows: &str, merged: &[&str]) -> Import {
    workbook(&[("Data", "visible", sheet(rows, merged))])
}

#[test]
fn codes_keep_their_spelling() {
    check(
        &one_sheet("bin|step|zip|price/3E2|1.1|#1000|4.50/41|1.10|#75001|12.5", &[]),
        &["bin string|step string|zip string|price double", "3E2|1.1|01000|4.5", "41|1.10|75001|12.5"],
        &["\"bin\" could hold", "\"step\" could hold"],
    );
}

#[test]
fn numbers_typed_as_text_share_their_decimal_mark() {
    check(
        &one_sheet("n|cost|share/2.400|3.100,5|=0.25/=7|0,5|=1.125", &[]),
        &["n int|cost double|share double", "2400|3100.5|0.25", "7|0.5|1.125"],
        &[],
    );
}

#[test]
fn merged_cells() {
    check(
        &one_sheet(
            "Zone|2023||2024|/|in|out|in|out/East|=1|=8|=3|=9/|=5|=2|=7|=4/West|=6|=6|=1|=2",
            &["A1:A2", "B1:C1", "D1:E1", "A3:A4"],
        ),
        &[
            "Zone string|2023 in int|2023 out int|2024 in int|2024 out int",
            "East|1|8|3|9",
            "East|5|2|7|4",
            "West|6|6|1|2",
        ],
        &["2 lines"],
    );
}

#[test]
fn hidden_and_cover_sheets_are_passed_over() {
    let import = workbook(&[
        ("Choices", "hidden", sheet("key|n/a|=1/b|=2", &[])),
        ("Front", "visible", sheet("Yearly report/Author|Ana/Status|draft", &[])),
        ("Sales", "visible", sheet("item|qty/tea|=4/jam|=2", &[])),
    ]);
    check(&import, &["item string|qty int", "tea|4", "jam|2"], &["(2): Choices, Front"]);
    assert_eq!(import.summary.offers, [Change::Part("Front".into())]);
}

#[test]
fn open_document_times_and_padded_numbers() {
    let text = |text| {
        format!(r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#)
    };
    let content = format!(
        r#"<office:document-content><office:body><office:spreadsheet><table:table table:name="A"><table:table-row>{}{}</table:table-row><table:table-row><table:table-cell office:value-type="time" office:time-value="PT14H30M00S"/><table:table-cell office:value-type="float" office:value="1000"><text:p>01000</text:p></table:table-cell></table:table-row></table:table></office:spreadsheet></office:body></office:document-content>"#,
        text("start"),
        text("zip"),
    );
    let parts = [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<m/>"),
        ("content.xml", &content),
    ];
    check(&drop_file("a.ods", zip(&parts)), &["start string|zip string", "14:30:00|01000"], &[]);
}

#[test]
fn html_that_passes_for_a_workbook() {
    let page = "<html><style>td{}</style><TABLE border=1><TR><TH>Caf&eacute;<TH>cups<tr><td rowspan=2><b>A &amp; B</b><td>1 200<tr><td>7</table>";
    check(&drop_file("a.xls", page), &["Café string|cups int", "A & B|1200", "A & B|7"], &[]);
}
