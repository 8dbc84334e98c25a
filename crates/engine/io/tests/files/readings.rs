//! Layouts that can be read in several ways: the one that is chosen, and those that are offered.

use crate::*;
use etincelle_protocol::files::{Change, DETECTION};

/// Its first offer must give a table that begins with `other`.
#[track_caller]
fn weighed(name: &str, content: &str, expected: &[&str], warnings: &[&str], other: Option<&str>) {
    let import = drop_file(name, content);
    check(&import, expected, warnings);
    let offered = import.summary.offers.first().map(|change| {
        let other =
            try_drop(name, content.as_bytes(), &change.clone().applied_to(Dialect::default())).unwrap();
        assert!(!other.summary.offers.contains(change), "{change:?} is offered again");
        format!("{} rows of {}", other.summary.rows, table(&*other.source)[0])
    });
    assert_eq!(offered.as_deref(), other);
}

#[track_caller]
fn csv(content: &str, expected: &[&str], warnings: &[&str], other: Option<&str>) {
    weighed("a.csv", content, expected, warnings, other);
}

#[test]
fn headers_that_hold_numbers() {
    csv(
        "port,2019\nBrest,81400\nSète,9350\n",
        &["port string|2019 int", "Brest|81400", "Sète|9350"],
        &["names or data"],
        Some("3 rows of _c0 string|_c1 int"),
    );
    csv(
        ",0,1,2\n0,0.5,7.5,9.5\n1,2.5,1.5,3.5\n",
        &["_c0 int|0 double|1 double|2 double", "0|0.5|7.5|9.5", "1|2.5|1.5|3.5"],
        &[],
        None,
    );
    csv(
        "geo\t2018\t2019\nFR\t4.5 p\t:\nDE\t: c\t7.5\n",
        &["geo string|2018 string|2019 double", "FR|4.5 p|NULL", "DE|: c|7.5"],
        &["missing"],
        None,
    );
}

#[test]
fn a_first_row_of_data_stays_data() {
    let expected = ["_c0 string|_c1 int|_c2 double", "Alien|1979|8.5", "Heat|1995|8.25", "Up|2009|8.0"];
    csv(
        "Alien,1979,8.5\nHeat,1995,8.25\nUp,2009,8\n",
        &expected,
        &[],
        Some("2 rows of Alien string|1979 int|8.5 double"),
    );
    let baskets = drop_file("a.csv", "figs\nham,figs\nham,salt,leek\nleek,figs,ham\nsalt\n");
    assert_eq!(table(&*baskets.source)[..2], ["_c0 string|_c1 string|_c2 string", "figs|NULL|NULL"]);
}

#[test]
fn headers_on_several_lines() {
    csv(
        "depth,flow\ncm,l/s\n12,0.5\n30,1.5\n7,2.5\n",
        &["depth int|flow double", "12|0.5", "30|1.5", "7|2.5"],
        &["2 lines"],
        Some("4 rows of depth string|flow string"),
    );
    csv(
        ",rain,rain,wind\n,min,max,max\ntown,,,\nPau,1,9,40\nGap,0,4,75\n",
        &["town string|rain min int|rain max int|wind max int", "Pau|1|9|40", "Gap|0|4|75"],
        &["3 lines"],
        Some("4 rows of _c0 string|rain string|rain_2 string|wind string"),
    );
}

#[test]
fn row_names_as_r_writes_them() {
    let expected = ["_c0 string|girth double|kind string", "t1|8.5|old oak", "t2|10.5|elm"];
    let other = Some("2 rows of girth string|kind double|_c2 string");
    for separator in [",", " ", "\t"] {
        let content =
            "\"girth\"|\"kind\"\n\"t1\"|8.5|\"old oak\"\n\"t2\"|10.5|\"elm\"\n".replace('|', separator);
        weighed("a.txt", &content, &expected, &["row names"], other);
    }
}

#[test]
fn notes_around_and_among_the_rows() {
    let expected = ["day date|paid double", "2024-03-01|-4.5", "2024-03-02|80.0"];
    let (rows, kept) = ("2024-03-01;-4,5\n2024-03-02;80\n", Some("3 rows of day string|paid double"));
    csv(&format!("day;paid\n{rows}\nSource : la banque\n"), &expected, &["under the table"], kept);
    csv(&format!("day;paid\n{rows}Solde au 31 mars;75,5\n"), &expected, &["under the table"], kept);
    csv(&format!("day;paid\n# checked twice\n{rows}"), &expected, &["line 2 (\"# checked twice\")"], kept);
    csv(
        &format!("Bank;Nord\nAccount;A 12\nHolder;Ana Roy\nKind;savings\n\nday;paid\n{rows}"),
        &expected,
        &["skipped: 5"],
        None,
    );
    csv(
        "shop,n\nPau,4\nGap,9\nTotal,13\n",
        &["shop string|n int", "Pau|4", "Gap|9", "Total|13"],
        &["total"],
        Some("2 rows of shop string|n int"),
    );
}

#[test]
fn one_column_whose_values_hold_commas() {
    let expected = ["lieu string", "Pau, Béarn", "Dax, Landes", "Agen, Guyenne", "Monaco"];
    csv(
        "lieu\nPau, Béarn\nDax, Landes\nAgen, Guyenne\nMonaco\n",
        &expected,
        &["one column"],
        Some("3 rows of Pau string|Béarn string"),
    );
}

#[test]
fn versions_are_codes_and_prices_are_numbers() {
    let other = Some("3 rows of v double|price double");
    csv(
        "v,price\n2.9,7.1\n2.10,7.10\n2.1,7.5\n",
        &["v string|price double", "2.9|7.1", "2.10|7.1", "2.1|7.5"],
        &["codes"],
        other,
    );
    csv("a,b\nx,12.5\ny,12.50\nz,3.10\n", &["a string|b double", "x|12.5", "y|12.5", "z|3.1"], &[], None);
}

#[test]
fn json_as_pandas_and_public_services_write_it() {
    let expected = ["tree string|age bigint", "oak|90", "elm|35", "fir|12", "ash|4"];
    let rows = r#"["oak",90],["elm",35],["fir",12],["ash",4]"#;
    for content in [
        r#"{"tree":{"0":"oak","1":"elm","2":"fir","3":"ash"},"age":{"0":90,"1":35,"2":12,"3":4}}"#.into(),
        r#"{"tree":["oak","elm","fir","ash"],"age":[90,35,12,4]}"#.into(),
        format!(r#"{{"columns":["tree","age"],"index":[0,1,2,3],"data":[{rows}]}}"#),
        format!(r#"[["tree","age"],{rows}]"#),
    ] {
        weighed("a.json", &content, &expected, &[], None);
    }
    weighed("a.json", r#"[{"page":1},[{"n":1},{"n":2}]]"#, &["n bigint", "1", "2"], &["(1): [0]"], None);
    let keyed = r#"{"k1":{"n":1,"s":"x"},"k2":{"n":2,"s":"y"}}"#;
    let whole = "1 rows of k1 struct<n:bigint,s:string>|k2 struct<n:bigint,s:string>";
    weighed("a.json", keyed, &["key string|n bigint|s string", "k1|1|x", "k2|2|y"], &[], Some(whole));
}

#[test]
fn a_saved_table_keeps_its_reading_and_is_offered_the_new_one() {
    let saved = |content: &str, edition| {
        try_drop("a.csv", content.as_bytes(), &Dialect { detection: Some(edition), ..Dialect::default() })
    };
    for (content, expected) in [
        (
            "port,2019\nBrest,81400\nSète,9350\n",
            &["_c0 string|_c1 int", "port|2019", "Brest|81400", "Sète|9350"][..],
        ),
        ("a,b\n1,:\n2,:\n3,4\n", &["a int|b string", "1|:", "2|:", "3|4"]),
        ("version,n\n3.1,1\n3.10,2\n", &["version double|n int", "3.1|1", "3.1|2"]),
    ] {
        let import = saved(content, 1).unwrap();
        check(&import, expected, &["as it was when it was saved"]);
        assert_eq!(import.summary.offers[0], Change::Detection(DETECTION));
    }
    check(&saved("a,b\n1,x\n", 1).unwrap(), &["a int|b string", "1|x"], &[]);
    assert!(
        saved("a,b\n1,x\n", DETECTION + 1).is_err_and(|error| error.to_string().contains("newer release"))
    );
}
