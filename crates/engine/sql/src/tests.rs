//! Shapes and positions. What statements mean is tested against Spark's output, in `tests/sql`.

use crate::{parse_expression, parse_name, parse_statement, parse_type, substitute_variables};
use etincelle_plan::{Command, DataType, ErrorKind, Expr, Literal, Settings, Statement, Value};
use std::fmt::Debug;

/// The tree, without its positions.
fn shape(tree: impl Debug) -> String {
    let text = format!("{tree:?}");
    let mut pieces = text.split("position: ");
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |all, piece| {
        all + piece.strip_prefix("None").unwrap_or_else(|| piece.split_once("})").unwrap().1)
    })
}

fn command(text: &str) -> Command {
    match parse_statement(text).unwrap() {
        Statement::Command(command) => *command,
        Statement::Query(_) => panic!("{text} is a query"),
    }
}

#[test]
fn expressions_read_as_their_plain_form() {
    for (text, plain) in [
        ("a + b * c - d", "(a + (b * c)) - d"),
        ("a | b ^ c & d << 1", "a | (b ^ (c & (d << 1)))"),
        ("NOT a = b AND c OR d", "((NOT (a = b)) AND c) OR d"),
        ("a AND b AND c AND d", "(a AND b) AND (c AND d)"),
        ("a + 1 BETWEEN b AND c AND d", "`between`(a + 1, b, c) AND d"),
        ("-a::int", "-(CAST(a AS INT))"),
        ("a || b = c", "concat(a, b) = c"),
        ("a IS NOT TRUE", "NOT (a <=> true)"),
        ("a NOT LIKE ALL ('x', 'y')", "a NOT LIKE 'x' AND a NOT LIKE 'y'"),
        ("CASE a WHEN 1 THEN b END", "CASE WHEN a = 1 THEN b END"),
        ("f(x).a[0]", "f(x)['a'][0]"),
        ("extract(year FROM d)", "extract('year', d)"),
        ("trim(LEADING 'x' FROM s)", "ltrim('x', s)"),
        ("substring(s, 1 FOR 2)", "substring(s, 1, 2)"),
        ("position('a' IN s)", "locate('a', s)"),
        ("datediff(DAY, a, b)", "timestampdiff(DAY, a, b)"),
        ("first(a IGNORE NULLS)", "first(a) IGNORE NULLS"),
        ("'a' \"b\" r'\\n' '\\u00e9\\101'", "'ab\\\\néA'"),
        ("INTERVAL '1 02:30' DAY TO MINUTE", "INTERVAL 1 day 2 hours 30 minutes"),
        ("INTERVAL -'1-6' YEAR TO MONTH", "INTERVAL '-1 year -6 months'"),
        ("1 /* a /* nested */ comment */ + 2 -- more", "1 + 2"),
        ("order + from", "`order` + `from`"),
        ("t.2nd limit", "t.`2nd` AS `limit`"),
    ] {
        assert_eq!(shape(parse_expression(text).unwrap()), shape(parse_expression(plain).unwrap()), "{text}");
    }
}

#[test]
fn statements_read_as_their_plain_form() {
    for (text, plain) in [
        ("select a b from t u;", "SELECT a AS b FROM t AS u"),
        ("FROM t SELECT a WHERE b", "SELECT a FROM t WHERE b"),
        ("TABLE a UNION TABLE b INTERSECT TABLE c", "(TABLE a) UNION (TABLE b INTERSECT TABLE c)"),
        ("SELECT * FROM a, b JOIN c USING (k)", "SELECT * FROM (a JOIN b) INNER JOIN c USING (k)"),
        ("SELECT ((SELECT 1) + 1)", "SELECT (SELECT 1) + 1"),
        ("SELECT 1 FROM t GROUP BY a, ROLLUP(b)", "SELECT 1 FROM t GROUP BY GROUPING SETS ((a, b), (a))"),
        ("SELECT 1 FROM t GROUP BY a, b WITH CUBE", "SELECT 1 FROM t GROUP BY CUBE(a, b)"),
        ("TABLE t CLUSTER BY a", "TABLE t DISTRIBUTE BY a SORT BY a"),
        ("SELECT * FROM IDENTIFIER('db.t')", "SELECT * FROM db.t"),
        ("INSERT INTO TABLE t (a) VALUES (1), (2)", "INSERT INTO t (a) (VALUES 1, 2)"),
        ("CREATE TABLE t USING CSV LOCATION 'x'", "CREATE TABLE t USING csv OPTIONS ('PATH' 'x')"),
    ] {
        assert_eq!(shape(parse_statement(text).unwrap()), shape(parse_statement(plain).unwrap()), "{text}");
    }
}

#[test]
fn numbers_take_the_narrowest_type() {
    for (text, value, data_type) in [
        ("-2147483648", Value::Int(-2147483648), DataType::Integer),
        ("2147483648", Value::Int(2147483648), DataType::Long),
        ("9223372036854775808", Value::Decimal(9223372036854775808), DataType::Decimal(19, 0)),
        ("-.050", Value::Decimal(-50), DataType::Decimal(3, 3)),
        ("12e2BD", Value::Decimal(1200), DataType::Decimal(4, 0)),
        ("1e-2", Value::Float(0.01), DataType::Double),
        ("7Y", Value::Int(7), DataType::Byte),
    ] {
        assert_eq!(parse_expression(text).unwrap(), Expr::Literal(Literal { value, data_type }), "{text}");
    }
}

#[test]
fn types_and_names() {
    for (text, name) in [
        ("map<string, array<array<long>>>", "map<string,array<array<bigint>>>"),
        ("date date, `a b`: varchar(3) NOT NULL", "struct<date:date,a b:string>"),
        ("interval day to minute", "interval day to minute"),
    ] {
        assert_eq!(parse_type(text).unwrap().to_string(), name);
    }
    assert!(parse_type("id integr").unwrap_err().is("UNSUPPORTED_DATATYPE"));
    assert_eq!(parse_name("db.`a.``b`").unwrap(), ["db", "a.`b"]);
}

#[test]
fn set_takes_any_text() {
    let expected = Command::Set { key: Some("a.b".into()), value: Some("Europe/Paris, l'été".into()) };
    assert_eq!(command("SET a.b = Europe/Paris, l'été"), expected);
    assert_eq!(command("SET;"), Command::Set { key: None, value: None });
}

#[test]
fn errors_point_at_the_fault() {
    for (text, condition, line, column) in [
        ("SELEC 1", "PARSE_SYNTAX_ERROR", 1, 1),
        ("SELECT 'é',\r\n  (1 + ) FROM t", "PARSE_SYNTAX_ERROR", 2, 8),
        ("SELECT a FROM t WHERE", "PARSE_SYNTAX_ERROR", 1, 22),
        ("SELECT 'open", "PARSE_SYNTAX_ERROR", 1, 8),
        ("SELECT 1; SELECT 2", "PARSE_SYNTAX_ERROR", 1, 11),
        ("SELECT a, FROM t", "TRAILING_COMMA_IN_SELECT", 1, 9),
        ("SELECT * FROM my-table", "INVALID_IDENTIFIER", 1, 15),
        ("SELECT 1 /* open", "UNCLOSED_BRACKETED_COMMENT", 1, 10),
        ("SELECT 300Y", "INVALID_NUMERIC_LITERAL_RANGE", 1, 8),
        ("  -- nothing", "PARSE_EMPTY_STATEMENT", 1, 1),
    ] {
        let error = parse_statement(text).unwrap_err();
        let position = error.position.unwrap();
        assert_eq!(
            (error.condition.as_deref(), position.line, position.column),
            (Some(condition), line, column),
            "{text}"
        );
    }
}

#[test]
fn missing_syntax_is_refused_by_name() {
    for (text, name) in [
        ("UPDATE t SET a = 1", "UPDATE"),
        ("SELECT TRANSFORM(a) USING 'cat'", "TRANSFORM"),
        ("CREATE FUNCTION f AS 'org.example.F'", "Java"),
        ("ALTER TABLE t ADD CONSTRAINT c CHECK (a > 0)", "CONSTRAINT"),
    ] {
        let error = parse_statement(text).unwrap_err();
        assert!(error.kind == ErrorKind::Unsupported && error.message.contains(name), "{error}");
    }
}

#[test]
fn depth_is_limited() {
    let check = || {
        for text in [
            format!("SELECT {}1{}", "(".repeat(5000), ")".repeat(5000)),
            format!("SELECT {}1", "f(".repeat(5000)),
            format!("SELECT 1{}", " + 1".repeat(5000)),
            format!("SELECT 1{}", " UNION SELECT 1".repeat(5000)),
            format!("SELECT {}a", "NOT ".repeat(5000)),
            format!("{}t", "SELECT * FROM (".repeat(5000)),
            format!("SELECT a::{}", "array<".repeat(5000)),
        ] {
            assert!(parse_statement(&text).unwrap_err().is("FAILED_TO_PARSE_TOO_COMPLEX"));
        }
        assert!(parse_statement(&format!("SELECT a{}", " OR a = 1".repeat(5000))).is_ok());
    };
    // Unoptimised frames are many times larger than those that ship.
    std::thread::Builder::new().stack_size(8 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn cut_text_never_panics() {
    let text =
        "WITH é AS (SELECT /*+ h(1) */ x'0a', r'é', '\\u12', 1.e+, INTERVAL '1.5' SECOND, `a``` FROM (t))";
    for (cut, _) in text.char_indices() {
        for piece in [&text[..cut], &text[cut..], &text[cut..].replace('é', "e")] {
            assert!(parse_statement(piece).err().is_none_or(|error| error.position.is_some()), "{piece}");
        }
    }
}

#[test]
fn only_variables_that_are_set_are_replaced() {
    let settings = Settings { values: [("year".into(), "2024".into())].into(), ..Settings::default() };
    assert_eq!(
        substitute_variables("${year} '${hivevar:year}' ${day} ${", &settings),
        "2024 '2024' ${day} ${"
    );
}
