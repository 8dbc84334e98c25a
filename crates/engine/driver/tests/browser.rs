//! The engine on a real pool of web workers.

#![cfg(target_arch = "wasm32")]

use etincelle_driver::{Engine, Files, Upload, init_thread_pool};
use js_sys::{Function, JSON, Promise, Reflect, Uint8Array};
use serde_json::{Value as Json, json};
use std::cell::LazyCell;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

wasm_bindgen_test_configure!(run_in_dedicated_worker);

thread_local! {
    static POOL: LazyCell<Promise> = LazyCell::new(|| init_thread_pool(2));
}

async fn engine(executors: usize) -> Engine {
    JsFuture::from(POOL.with(|pool| Promise::clone(pool))).await.unwrap();
    Engine::new(executors, Function::new_no_args(""))
}

fn json(value: &JsValue) -> Json {
    serde_json::from_str(&String::from(JSON::stringify(value).unwrap())).unwrap()
}

#[wasm_bindgen_test]
async fn one_thread_and_two_executors_agree() {
    for (executors, expected) in [(0, vec![0]), (2, vec![0, 1])] {
        let engine = engine(executors).await;
        let query = "SELECT id % 2 AS k, sum(id), count(DISTINCT string(id)) FROM range(0, 20000, 1, 4) GROUP BY 1 ORDER BY 1";
        let rows = json!([[0, 99_990_000, 10_000], [1, 100_000_000, 10_000]]);
        assert_eq!(json(&engine.query(query))["ok"]["rows"], rows);

        let jobs: Json = serde_json::from_str(&engine.call(r#"{"jobs": {"list": {}}}"#)).unwrap();
        let tasks = jobs["ok"][0]["stages"][0]["tasks"].as_array().unwrap();
        let mut used: Vec<u64> = tasks.iter().map(|task| task["executor"].as_u64().unwrap()).collect();
        used.sort_unstable();
        used.dedup();
        assert_eq!(used, expected);
    }
}

#[wasm_bindgen_test]
async fn a_bigint_is_a_number_only_where_that_is_exact() {
    let reply = engine(2).await.query("SELECT 9007199254740991, -9007199254740992");
    let at = |path: [&str; 4]| {
        path.iter().fold(reply.clone(), |value, &key| Reflect::get(&value, &key.into()).unwrap())
    };
    assert_eq!(at(["ok", "rows", "0", "0"]).as_f64(), Some(9_007_199_254_740_991.0));
    assert_eq!(at(["ok", "rows", "0", "1"]), JsValue::from(-9_007_199_254_740_992_i64));
}

#[wasm_bindgen_test]
async fn an_upload_in_pieces_is_read_by_the_engine() {
    let engine = engine(2).await;
    let mut upload = Upload::new(8.0).ok().unwrap();
    for piece in ["one\nt", "wo\n"] {
        upload.append(&Uint8Array::from(piece.as_bytes()));
    }
    assert!(upload.finish("/work/notes/a.txt").is_ok());
    assert_eq!(Files::take_changes(), ["/work/notes/a.txt"]);
    assert_eq!(Files::read("/work/notes/a.txt", 4, 100).ok().unwrap().to_vec(), b"two\n");
    assert_eq!(json(&engine.query("SELECT * FROM text.`notes`"))["ok"]["rows"], json!([["one"], ["two"]]));
}

#[wasm_bindgen_test]
fn a_file_larger_than_memory_is_refused() {
    assert!(Upload::new(5e9).is_err());
}

#[wasm_bindgen_test]
async fn a_file_that_python_reads_is_reported_unless_it_wrote_it() {
    let engine = engine(0).await;
    let reads =
        || serde_json::from_str::<Json>(&engine.take_report().ok().unwrap()).unwrap()["reads"].clone();
    assert!(Files::write("/work/read.txt", &Uint8Array::from(&b"one"[..])).is_ok());
    assert!(Files::read("/work/read.txt", 0, 3).is_ok());
    assert_eq!(reads(), json!([]));
    assert!(Files::read("/work/read.txt", 0, 3).is_ok());
    assert_eq!(reads()[0]["file"], "/work/read.txt");
    Files::take_changes();
}

#[wasm_bindgen_test]
fn blocks_keep_their_content_across_size_classes() {
    let mut blocks: Vec<Vec<u8>> = Vec::new();
    for round in 0..1500_usize {
        blocks.push(Vec::new());
        for (index, block) in blocks.iter_mut().enumerate().skip(round % 7).step_by(7) {
            block.resize((round * 31 + index) % 700, index as u8);
            block.shrink_to_fit();
        }
    }
    assert!(blocks.iter().enumerate().all(|(index, block)| block.iter().all(|&byte| byte == index as u8)));
}
