//! What typing and choosing in the form do to a spec.

use etincelle_model::{ModelSpec, Offer, Role, typed};
use etincelle_plan::{DataType, Field};
use etincelle_protocol::ml::{ParamKind, Task};
use serde_json::json;

#[test]
fn lists_are_read_in_both_languages() {
    let (number, whole) = (ParamKind::Number { min: None, max: None }, ParamKind::Integer { min: None });
    let cases = [
        ("0, 0.01, 0.1", &number, json!([0, 0.01, 0.1])),
        ("0.1,0.2", &number, json!([0.1, 0.2])),
        ("0 ; 0,01 ; 0,1", &number, json!([0, 0.01, 0.1])),
        ("0,1, 0,5, 1", &number, json!([0.1, 0.5, 1])),
        ("1,2,3", &number, json!([1, 2, 3])),
        ("1e-3 abc 1e-3", &number, json!([0.001, "abc"])),
        ("2,4", &whole, json!([2, 4])),
        ("5; 10, 5", &ParamKind::Integers, json!([[5], [10, 5]])),
        (" ; ", &whole, json!([])),
    ];
    for (text, kind, expected) in cases {
        let values = typed::values(text, kind);
        assert_eq!(json!(values), expected, "{text}");
        assert_eq!(typed::values(&typed::all_shown(&values), kind), values, "{text}");
    }
    assert_eq!(["14,45", "1,250", " "].map(typed::number), [json!(14.45), json!("1,250"), json!(null)]);
}

#[test]
fn columns_outlast_a_change_of_algorithm_or_table() {
    let fields = [Field::new("age", DataType::Integer, true), Field::new("town", DataType::String, true)];
    let mut spec =
        ModelSpec { label: "sold".into(), params: [("tol".into(), json!(1))].into(), ..Default::default() };
    fields.iter().for_each(|field| spec.tick(field, Task::Classification));
    spec.switch_algorithm(Offer::named("KMeans").unwrap(), "english");
    assert!(spec.params.is_empty() && spec.standardize);
    assert_eq!(Vec::from_iter(spec.features.iter().map(|own| own.role)), [Role::Number, Role::Category]);
    spec.switch_table("other".into(), &fields[..1]);
    assert_eq!((spec.features.len(), spec.label.as_str()), (1, ""));
}
