//! Text files as people have them.

use crate::*;
use etincelle_plan::DataType;

#[track_caller]
fn csv(content: &str, expected: &[&str], warnings: &[&str]) {
    check(&drop_file("a.csv", content), expected, warnings);
}

#[test]
fn french_excel_file_and_its_program() {
    let import = drop_file("a.csv", b"nom;prix;n\xe9 le;cp;actif\r\nZo\xe9;1\xa0234,5;31/01/2024;01000;VRAI\r\nLuc;-0,25;01/02/2024;75001;FAUX\r\n");
    let expected = [
        "nom string|prix double|né le date|cp string|actif boolean",
        "Zoé|1234.5|2024-01-31|01000|true",
        "Luc|-0.25|2024-02-01|75001|false",
    ];
    check(&import, &expected, &[]);
    let (detected, program) = (import.summary.detected, import.summary.pyspark);
    assert_eq!((detected.decimal_comma, detected.day_first), (Some(true), Some(true)));
    assert!(
        program.contains(r#"spark.read.csv("a.csv", header=True, sep=";", encoding="ISO-8859-1""#),
        "{program}"
    );
    assert!(program.contains("CAST(try_to_timestamp(`né le`, 'd/M/yyyy') AS DATE)"), "{program}");
}

#[test]
fn names_stay_text_in_the_program() {
    let program = drop_file("a.csv", "\"x\"\"); f(`\",b\n1,2\n").summary.pyspark;
    assert_eq!(program, r#"spark.read.csv("a.csv", header=True, schema="`x\"); f(``` INT, b INT")"#);
}

#[test]
fn legacy_encodings() {
    let second_row =
        |bytes: &[u8]| table(&*drop_file("a.csv", [b"id,text\n1,", bytes, b"\n"].concat()).source).remove(1);
    assert_eq!(second_row(b"\x80 l\x92\xe9t\xe9"), "1|€ l’été");
    assert_eq!(second_row(b"d\x82j\x85 pr\x88t"), "1|déjà prêt");
    assert_eq!(second_row(b"d\x8ej\x88 pr\x90t"), "1|déjà prêt");
    assert_eq!(second_row(b"d\xc3\xa9j\xe0"), "1|déjà");
    assert_eq!(
        second_row(&encoding_rs::WINDOWS_1251.encode("Доброе утро, Москва".replace(',', "").as_str()).0),
        "1|Доброе утро Москва"
    );
}

#[test]
fn separate_accents_are_joined_in_names_and_reported_in_values() {
    csv("pre\u{301}nom,n\nZoe\u{301},1\n", &["prénom string|n int", "Zoe\u{301}|1"], &["Unicode NFD"]);
}

#[test]
fn numbers() {
    csv(
        "a,b,c\n\"1,234.5\",(12),15 %\n−2,3-,7.5%\n",
        &["a double|b int|c double", "1234.5|-12|15.0", "-2.0|-3|7.5"],
        &["sign %"],
    );
    csv(
        "a,b,c\n+33612345678,12345678901234567890,3000000000\n1,2,3\n",
        &["a string|b string|c bigint", "+33612345678|12345678901234567890|3000000000", "1|2|3"],
        &[],
    );
    csv(
        "a;b\n1,234;x\n5,678;y\n",
        &["a double|b string", "1.234|x", "5.678|y"],
        &["\"a\" could have decimals"],
    );
    csv(
        "a;b\n1.234;2,5\n5.678;1\n",
        &["a int|b double", "1234|2.5", "5678|1.0"],
        &["\"a\" could have decimals"],
    );
    csv("prix\n1,5\n2,25\n", &["prix double", "1.5", "2.25"], &[]);
    csv("1,5;2,5\n3,5;4,5\n", &["_c0 double|_c1 double", "1.5|2.5", "3.5|4.5"], &[]);
}

#[test]
fn dates() {
    let named = "a;b\n1er février 2024;Jan 31, 2024 2:05 PM\nmardi 3 déc. 2024;31-Aug-24\n";
    csv(
        named,
        &["a date|b timestamp", "2024-02-01|2024-01-31 14:05:00", "2024-12-03|2024-08-31 00:00:00"],
        &[],
    );
    csv(
        "d,e\n01/02/2024,2024-01-01T10:00:00+02:00\n",
        &["d date|e timestamp", "2024-02-01|2024-01-01 08:00:00"],
        &["\"d\" could be day first"],
    );
    csv(
        "d,v\n01/02/2024,1.2.10\n1/31/2024,1.3.11\n",
        &["d date|v string", "2024-01-02|1.2.10", "2024-01-31|1.3.11"],
        &[],
    );
}

#[test]
fn missing_values_are_reported() {
    let content = "n,country,note\n1,NA,fine\nn/a,FR,NULL\n?,DE,-\n";
    csv(
        content,
        &["n int|country string|note string", "1|NA|fine", "NULL|FR|NULL", "NULL|DE|-"],
        &["2 values, first on line 3", "1 value, on line 3"],
    );
}

#[test]
fn a_late_value_widens_its_column() {
    let content = format!("a,b\n{}0.5,soon\n", "1,2\n".repeat(20_000));
    let import = drop_file("a.csv", content);
    let lines = table(&*import.source);
    assert_eq!([&lines[0], &lines[20_001]], ["a double|b string", "0.5|soon"]);
    assert!(import.summary.warnings[0].contains("line 20002 (\"soon\")"));
}

#[test]
fn layouts() {
    let expected = ["id int|name string|n int", "1|a|5", "2|b|6"];
    csv("Sales report;;\n;;\nid;name;n\n1;a;5\n2;b;6\n", &expected, &["skipped: 2"]);
    csv("Exported by:,Ana\nDate:,2024-01-01\n\nid,name,n\n1,a,5\n2,b,6\n", &expected, &["skipped: 3"]);
    csv(
        "sep=|\nid|name|n|\n1|a|5|\n|||\nid|name|n|\n2|b|6|\n",
        &expected,
        &["1 row, on line 4", "1 row, on line 5"],
    );
    csv(
        "country,2022,2023\nPeru,5,7\nChad,9,3\n",
        &["country string|2022 int|2023 int", "Peru|5|7", "Chad|9|3"],
        &[],
    );
    csv("a,A,,é\n1,2,3,4\n", &["a int|A_2 int|_c2 int|é int", "1|2|3|4"], &["became \"A_2\""]);
    csv(
        "a,b\n1\n2,3\n4,5\n6,7,8\n",
        &["a int|b int|_c2 int", "1|NULL|NULL", "2|3|NULL", "4|5|NULL", "6|7|8"],
        &["line 2", "line 5"],
    );
    csv("cat,red\ndog,red\n", &["_c0 string|_c1 string", "cat|red", "dog|red"], &["names or data"]);
    csv("a,b\n", &["a string|b string"], &[]);
}

#[test]
fn quotes() {
    csv("a,b\n\"x\r\ny\",\"say \"\"hi\"\"\"\n", &["a string|b string", "x\ny|say \"hi\""], &[]);
    csv("a,b\n1,\"say \\\"hi\\\", twice\"\n", &["a int|b string", "1|say \"hi\", twice"], &[]);
    csv("a,b\n1,\"open\n2,x\n3,\"y\"\n", &["a int|b string", "1|\"open", "2|x", "3|y"], &["never closed"]);
}

#[test]
fn text_that_is_not_delimited() {
    let fixed = "Stations, April\n\nID   NAME        HEIGHT\n007  Le Puy        625.5\n012  Le Mans        51.0\n013  La Ciotat       3.0\n";
    check(
        &drop_file("a.txt", fixed),
        &["ID string|NAME string|HEIGHT double", "007|Le Puy|625.5", "012|Le Mans|51.0", "013|La Ciotat|3.0"],
        &["skipped: 2"],
    );
    let prose = ["It rained, and we stayed in.", "", "Nobody came", "Then, at last, the sun."];
    check(&drop_file("a.txt", prose.join("\n")), &[&["value string"], &prose[..]].concat(), &[]);
}

#[test]
fn json_shapes() {
    let expected = ["a bigint|b struct<c:string>|d date", "1|{x}|2024-01-31", "2|NULL|NULL"];
    let records = [r#"{"a":1,"b":{"c":"x"},"d":"2024-01-31"}"#, r#"{"a":2}"#];
    let array = format!("[\n  {},\n]\n", records.join(",\n  "));
    for content in [
        records.join("\r\n"),
        records.join("\n").replace('{', "{\n"),
        format!("{{\"data\": {{\"rows\": {array}}}}}"),
        array,
    ] {
        check(&drop_file("a.json", &content), &expected, &[]);
        check(&drop_file("unnamed", &content), &expected, &[]);
    }
    check(
        &drop_file("a.json", format!("{}\n{{\"a\":\n{}", records[0], records[1])),
        &expected,
        &["1 row, on line 2"],
    );
    check(&drop_file("a.json", r#"{"total":1,"items":[{"a":1}]}"#), &["a bigint", "1"], &["(1): total"]);
    check(&drop_file("a.json", "[1, 2.5, null]"), &["value double", "1.0", "2.5", "NULL"], &[]);
}

#[test]
fn broken_files_name_their_cause() {
    assert!(
        refusal("a.json", "[\n{\"a\": 1},\n{\"a\" 2}\n]")
            .ends_with("expected a colon on line 3. (line 3, column 6)")
    );
    assert!(refusal("a.json", "[\n{\"a\": 1},\n{\"a\": 2}").contains("line 3"));
    assert!(refusal("a.json", "[".repeat(100_000)).contains("levels of nesting"));
    assert!(refusal("a.csv", " \n").contains("empty"));
    assert!(refusal("a.csv", "a,".repeat(30_000) + "a").contains("more than 20480 columns"));
    assert!(refusal("a.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01").contains("not text"));
    assert!(refusal("a.csv.gz", b"\x1f\x8b\x08\0\0\0").contains("damaged"));
}

#[test]
fn overrides_win() {
    let types = [("_c1".into(), DataType::Double), ("_c2".into(), DataType::String)].into();
    let overrides = Dialect {
        header: Some(false),
        skip_lines: Some(1),
        day_first: Some(false),
        types,
        ..Dialect::default()
    };
    let import = try_drop("a.csv", b"d,x,y\n01/02/2024,soon,NA\n01/03/2024,2,3\n", &overrides).unwrap();
    check(
        &import,
        &["_c0 date|_c1 double|_c2 string", "2024-01-02|NULL|NA", "2024-01-03|2.0|3"],
        &["on line 2 (\"soon\")"],
    );
}
