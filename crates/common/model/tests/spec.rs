//! Stored specs: reading them, checking them and writing their PySpark.

use etincelle_model::{Mistake, ModelSpec};
use etincelle_protocol::ml::{FeatureKind, Holdout, ParamDefinition, ParamKind};
use serde_json::{Value as Json, json};

fn version_1() -> Json {
    serde_json::from_str(include_str!("spec_v1.json")).unwrap()
}

fn changed(changes: Json) -> Json {
    let mut json = version_1();
    json.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    json
}

fn read(json: &Json) -> ModelSpec {
    serde_json::from_value(json.clone()).unwrap()
}

#[test]
fn version_1_opens() {
    let spec = read(&version_1());
    let training = spec.training().unwrap();
    assert_eq!(training.holdout, Holdout::Split { train: 0.7, seed: 7 });
    let kinds: Vec<_> = training.features.iter().map(|feature| feature.kind).collect();
    assert_eq!(
        kinds,
        [FeatureKind::Numeric { fill: Some(28.5) }, FeatureKind::Categorical, FeatureKind::Text]
    );
    assert_eq!(json!(training.params), json!({ "maxIter": 50 }), "a tuned parameter is not also fixed");
    let source = spec.to_cell_source();
    assert!(source.contains("\n    train, test = spark.table(\"flats\").randomSplit([0.7, 0.3], seed=7)\n"));
    assert!(source.contains(".addGrid(estimator.regParam, [0, 0.1])"));
}

#[test]
fn nothing_is_lost_on_the_way_back() {
    let cases = [
        (version_1(), None),
        (changed(json!({ "colour": ["red"] })), None),
        (changed(json!({ "version": 2 })), Some(Mistake::Newer)),
        (changed(json!({ "version": 2, "features": "all" })), Some(Mistake::Newer)),
        (changed(json!({ "features": "all" })), Some(Mistake::Damaged)),
        (json!([1, 2]), Some(Mistake::Damaged)),
    ];
    for (json, mistake) in cases {
        assert_eq!(read(&json).training().err(), mistake);
        assert_eq!(serde_json::to_value(read(&json)).unwrap(), json);
    }
    assert_eq!(read(&json!({})), ModelSpec::default());
}

#[test]
fn bad_choices_are_named() {
    let cases = [
        (json!({ "table": "" }), Mistake::NoTable),
        (json!({ "label": "" }), Mistake::NoLabel),
        (json!({ "features": [{ "column": "sold" }] }), Mistake::NoFeature),
        (json!({ "algorithm": "LDA", "features": [{ "column": "x" }] }), Mistake::NoText),
        (json!({ "algorithm": "ALS", "user": "a", "item": "a" }), Mistake::NoRatings),
        (json!({ "algorithm": "ALS", "user": "a" }), Mistake::NoRatings),
        (json!({ "algorithm": "IsotonicRegression" }), Mistake::NotOneNumber),
        (json!({ "evaluation": { "percent": 100 } }), Mistake::BadPercent),
        (json!({ "evaluation": { "seed": "abc" } }), Mistake::BadSeed),
        (json!({ "evaluation": { "on": "table" } }), Mistake::NoTestTable),
        (json!({ "tuning": { "grid": { "tol": [] } } }), Mistake::EmptyGrid),
        (json!({ "tuning": { "grid": { "tol": [1] }, "folds": 1 } }), Mistake::BadFolds),
        (json!({ "tuning": { "grid": { "tol": vec![1; 40], "k": vec![1; 40] } } }), Mistake::TooManyTrials),
        (
            json!({ "tuning": { "grid": { "tol": [1] }, "metric": "r2" } }),
            Mistake::UnknownMetric("r2".into()),
        ),
    ];
    for (changes, mistake) in cases {
        assert_eq!(read(&changed(changes)).training().err(), Some(mistake));
    }
}

#[test]
fn parameters_are_checked_against_their_definitions() {
    let define = |name: &str, kind| ParamDefinition {
        name: name.into(),
        kind,
        default: Json::Null,
        doc: String::new(),
    };
    let definitions = [
        define("maxIter", ParamKind::Integer { min: Some(0) }),
        define("regParam", ParamKind::Number { min: Some(0.0), max: None }),
    ];
    let check =
        |changes| read(&changed(changes)).check_params(&definitions).map_err(|mistake| mistake.to_string());
    assert_eq!(check(json!({})), Ok(()));
    assert_eq!(check(json!({ "params": { "maxIter": "ten" } })), Err("maxIter cannot be “ten”.".into()));
    assert_eq!(
        check(json!({ "tuning": { "grid": { "regParam": [1, -1] } } })),
        Err("regParam cannot be “-1”.".into())
    );
}

#[test]
fn a_name_from_a_file_never_becomes_code() {
    let code = "x)\nprint(1";
    let specs = [
        json!({ "algorithm": code }),
        json!({ "params": { code: 1 } }),
        json!({ "tuning": { "grid": { code: [1] } } }),
        json!({ "tuning": { "grid": { "tol": [1] }, "metric": code } }),
        json!({ "stopWords": code }),
    ];
    for changes in specs {
        let source = read(&changed(changes)).to_cell_source();
        assert!(source.starts_with('#') && source.lines().count() == 1, "{source}");
    }
}
