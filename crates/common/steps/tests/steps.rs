//! The readings are compared as text here; the page's journeys run them and compare their rows.

use etincelle_plan::{DataType, Expr, Field, JoinKind, Plan};
use etincelle_steps::*;

fn people() -> Vec<Field> {
    let columns = [("name", DataType::String), ("age", DataType::Integer), ("fare", DataType::Double)];
    columns.map(|(name, data_type)| Field::new(name, data_type, true)).into()
}

fn filter(column: &str, test: Test, value: &str) -> Step {
    let condition = Condition { column: column.into(), test, value: value.into() };
    Step::Filter(Filter { conditions: vec![condition], any: false })
}

fn chain(name: &str, source: &str, steps: Vec<Step>) -> Chain {
    Chain { name: name.into(), source: source.into(), steps }
}

#[track_caller]
fn check(step: Step, input: &[Field], sql: &str, pyspark: &str) {
    let operations = [step.check(input, &people()).unwrap()];
    assert_eq!(to_sql("t", &operations).replace('\n', " "), sql);
    assert_eq!(to_pyspark("t", &operations).lines().nth(4).unwrap().trim(), pyspark);
}

#[test]
fn a_value_takes_the_type_of_its_column() {
    let fare = filter("FARE", Test::Greater, "1 200,5");
    check(
        fare.clone(),
        &people(),
        "SELECT * FROM t WHERE fare > 1200.5D",
        r#".filter(F.col("fare") > 1200.5)"#,
    );
    let condition = Expr::call(">", vec![Expr::column("fare"), Expr::literal(1200.5, DataType::Double)]);
    let plan = fare.check(&people(), &[]).unwrap().plan(Plan::table("t"));
    assert_eq!(plan, Plan::Filter { input: Box::new(Plan::table("t")), condition });
    let name = filter("name", Test::OneOf, "007; 8");
    check(
        name,
        &people(),
        "SELECT * FROM t WHERE name IN ('007', '8')",
        r#".filter(F.col("name").isin("007", "8"))"#,
    );
}

#[test]
fn a_comma_that_could_mark_thousands_is_refused() {
    assert_eq!(["1,250", "-12,000", "1,000,000", "inf"].map(parse_number), [None; 4]);
    assert_eq!(["0,250", "1,25", "1.250", "1 250"].map(parse_number), [0.25, 1.25, 1.25, 1250.0].map(Some));
}

#[test]
fn names_and_values_stay_text() {
    check(
        filter("a.`b\"", Test::Equal, "l'été \\ \"${x}\""),
        &[Field::new("a.`b\"", DataType::String, true)],
        r#"SELECT * FROM t WHERE `a.``b"` = 'l\'été \\ "$\{x}"'"#,
        r#".filter(F.col("`a.``b\"`") == "l'été \\ \"${x}\"")"#,
    );
    let from = [Field::new("from", DataType::String, true)];
    check(Step::Select(vec!["from".into()]), &from, "SELECT `from` FROM t", r#".select("from")"#);
}

#[test]
fn conditions_are_bracketed_for_python() {
    let row = |test, value: &str| Condition { column: "age".into(), test, value: value.into() };
    let conditions = vec![row(Test::Less, "5"), row(Test::Missing, ""), row(Test::AtLeast, "60")];
    check(
        Step::Filter(Filter { conditions, any: true }),
        &people(),
        "SELECT * FROM t WHERE age < 5 OR age IS NULL OR age >= 60",
        r#".filter((F.col("age") < 5) | F.col("age").isNull() | (F.col("age") >= 60))"#,
    );
}

#[test]
fn a_join_leaves_no_two_columns_of_one_name() {
    let input = [Field::new("who", DataType::String, true), Field::new("Age", DataType::Integer, true)];
    let keys = vec![JoinKey { left: "who".into(), right: "name".into() }];
    check(
        Step::Join(Join { table: "p".into(), kind: JoinKind::Left, keys }),
        &input,
        "SELECT * FROM t LEFT JOIN (SELECT name AS who, age AS age_p, fare FROM p) USING (who)",
        r#".join(spark.table("p").select(F.col("name").alias("who"), F.col("age").alias("age_p"), "fare"), ["who"], "left")"#,
    );
}

#[test]
fn the_results_of_a_choice_are_of_one_kind() {
    let choose = |then: &str, otherwise: &str| {
        let condition = Condition { column: "age".into(), test: Test::Present, value: String::new() };
        let (then, otherwise) = (Operand::Value(then.into()), Operand::Value(otherwise.into()));
        let step = Step::Derive(Derive {
            name: "x".into(),
            formula: Formula::Choose(Choose { condition, then, otherwise }),
        });
        to_sql("t", &[step.check(&people(), &[]).unwrap()])
    };
    assert!(choose("1", "0").contains("THEN 1 ELSE 0 END"));
    assert!(choose("1", "many").contains("THEN '1' ELSE 'many' END"));
    assert!(choose("01", "2").contains("THEN '01' ELSE '2' END"));
    assert!(choose("1", "").contains("THEN 1 ELSE NULL END"));
}

#[test]
fn common_tables_do_not_hide_the_source() {
    let limit = Step::Limit("3".into()).check(&people(), &[]).unwrap();
    let sql = to_sql("step_1", &[limit.clone(), limit]);
    assert_eq!(
        sql,
        "WITH step_1_2 AS (\n  SELECT *\n  FROM step_1\n  LIMIT 3\n)\nSELECT *\nFROM step_1_2\nLIMIT 3"
    );
}

#[test]
fn mistakes_are_named() {
    let problem = |step: Step| step.check(&people(), &[]).unwrap_err();
    assert_eq!(problem(Step::Drop(vec!["gone".into()])), Problem::UnknownColumn("gone".into()));
    assert_eq!(
        problem(Step::Drop(people().into_iter().map(|field| field.name).collect())),
        Problem::NoColumnLeft
    );
    assert_eq!(
        problem(Step::Rename(Rename { column: "age".into(), to: "Fare".into() })),
        Problem::NameTaken("Fare".into())
    );
    assert_eq!(problem(Step::Limit("-1".into())), Problem::NotACount("-1".into()));
    assert_eq!(problem(Step::Union(String::new())), Problem::NoTableChosen);
    let draw = Draw { percent: "120".into(), seed: "1".into() };
    assert_eq!(problem(Step::Sample(draw)), Problem::NotAPercentage("120".into()));
    assert!(matches!(problem(filter("age", Test::Less, "old")), Problem::WrongValue { .. }));
    let fill = Fill { column: "age".into(), value: "28.5".into() };
    assert!(matches!(problem(Step::FillNulls(vec![fill])), Problem::WrongValue { .. }));
}

#[test]
fn edits_can_be_undone_and_redone() {
    let steps = vec![Step::Limit("1".into()), Step::Distinct(Vec::new())];
    let mut history = History::<Chains>::default();
    history.edit(|chains| chains.put(chain("a", "t", steps.clone())));
    let mut moved = chain("a", "t", steps.clone());
    moved.move_step(1, 0);
    history.edit(|chains| chains.put(moved.clone()));
    history.edit(|chains| chains.remove("absent"));
    history.undo();
    assert_eq!(history.present().get("a").unwrap().steps, steps);
    history.redo();
    assert_eq!(history.present().get("a").unwrap().steps, [steps[1].clone(), steps[0].clone()]);
    history.undo();
    history.edit(|chains| chains.remove("A"));
    assert!(history.present().get("a").is_none() && !history.can_redo());
}

#[test]
fn chains_come_after_those_they_read_and_follow_a_renaming() {
    let mut chains = Chains::default();
    chains.put(chain("a", "t", vec![Step::Union("c".into())]));
    chains.put(chain("b", "u", Vec::new()));
    chains.put(chain("c", "b", Vec::new()));
    chains.rename("c", "d");
    let order: Vec<_> = chains.in_order().iter().map(|chain| chain.name.as_str()).collect();
    assert_eq!(order, ["b", "d", "a"]);
    assert!(chains.derives_from("a", "u") && !chains.derives_from("b", "a"));
}

#[test]
fn file_names_become_plain_table_names() {
    assert_eq!(table_name("Données d'été (2)"), "donnees_d_ete_2");
    assert_eq!(table_name("e\u{301}te\u{301}"), "ete");
    assert_eq!(table_name("2024-sales"), "t_2024_sales");
    assert_eq!(table_name("売上"), "data");
}
