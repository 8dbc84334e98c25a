//! The engine through its public calls. Agreement with Spark is tested in `tests/sql`.

use etincelle_cluster::Cluster;
use etincelle_engine::Session;
use etincelle_io::MemoryFs;
use etincelle_plan::{Position, Value};
use serde_json::{Value as Json, json};
use std::collections::BTreeSet;
use std::sync::Arc;

fn session(executors: usize) -> Session {
    Session::new(Cluster::new(executors), Arc::new(MemoryFs::new()), "/work")
}

fn rows(session: &Session, sql: &str) -> Vec<Vec<Value>> {
    session.query(sql).unwrap_or_else(|error| panic!("{sql}: {error}")).rows().collect()
}

fn frame(session: &Session, request: Json) -> Json {
    let reply: Json = serde_json::from_str(&session.call(&json!({"frame": request}).to_string())).unwrap();
    assert_eq!(reply["error"], Json::Null);
    reply["ok"].clone()
}

#[test]
fn a_group_by_is_two_stages_on_both_executors() {
    let session = session(2);
    let mut counts = rows(&session, "SELECT id % 3, count(*) FROM range(100000) GROUP BY 1");
    counts.sort_by_key(|row| row[0].as_int());
    assert_eq!(counts, [[0, 33334], [1, 33333], [2, 33333]].map(|row| row.map(Value::Int)));
    let job = session.cluster.jobs().pop().unwrap();
    assert_eq!(job.stages.len(), 2);
    assert_eq!(job.stages[0].tasks.iter().map(|task| task.executor).collect::<BTreeSet<_>>(), [0, 1].into());
}

#[test]
fn an_error_points_at_its_place_and_changes_nothing() {
    let session = session(0);
    rows(&session, "CREATE TEMP VIEW t AS SELECT 1 AS amount");
    let error = session
        .query("CREATE OR REPLACE TEMP VIEW t AS\nSELECT amont FROM VALUES (2) v(amount)")
        .err()
        .unwrap();
    assert_eq!(error.position, Some(Position { line: 2, column: 8, length: 5 }));
    assert!(error.message.contains("`amount`"), "{error}");
    assert_eq!(rows(&session, "SELECT * FROM t"), [[Value::Int(1)]]);
}

#[test]
fn pages_cross_batches_and_end_with_the_rows() {
    let session = session(2);
    let plan = json!({"sql": "SELECT nullif(id, 8192) FROM range(20000)"});
    let kept = frame(&session, json!({"materialize": {"plan": plan}}));
    assert_eq!(kept["rows"], 20000);
    let page =
        |offset: usize| frame(&session, json!({"page": {"frame": kept["id"], "offset": offset, "limit": 3}}));
    assert_eq!(page(8191), json!([["8191"], [null], ["8193"]]));
    assert_eq!(page(19999), json!([["19999"]]));
    assert_eq!(page(50000), json!([]));
}

#[test]
fn a_cached_table_serves_later_queries() {
    let session = session(2);
    rows(&session, "CACHE TABLE even AS SELECT id FROM range(10) WHERE id % 2 = 0");
    let plan =
        |sql: &str| frame(&session, json!({"explain": {"plan": {"sql": sql}, "mode": "cost"}})).to_string();
    assert!(plan("SELECT * FROM even a JOIN even b USING (id)").contains("InMemoryRelation"));
    assert!(!plan("SELECT id FROM range(10) WHERE id % 2 = 1").contains("InMemoryRelation"));
    assert_eq!(rows(&session, "SELECT sum(a.id) FROM even a JOIN even b USING (id)"), [[Value::Int(20)]]);
}

#[test]
fn a_malformed_or_bottomless_request_is_refused() {
    let session = session(0);
    assert!(session.call("{\"frame\": 1}").contains("Invalid request"));
    assert!(session.call(&"[".repeat(100_000)).contains("nested too deeply"));
}

/// A subquery becomes one of several kinds of join. Each must agree with a plain loop.
#[test]
fn correlated_subqueries_agree_with_a_loop() {
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut table = || {
            (0..12).map(|_| [(); 2].map(|()| Some(random.i64(0..6)).filter(|n| *n > 0))).collect::<Vec<_>>()
        };
        let (outer, inner) = (table(), table());
        let session = session(seed as usize % 3);
        for (name, table) in [("o", &outer), ("i", &inner)] {
            let cell = |cell: Option<i64>| cell.map_or("NULL".into(), |n| n.to_string());
            let row = |(n, [k, v]): (usize, &[Option<i64>; 2])| format!("({n}, {}, {})", cell(*k), cell(*v));
            let values = table.iter().enumerate().map(row).collect::<Vec<_>>().join(", ");
            rows(&session, &format!("CREATE TEMP VIEW {name} AS SELECT * FROM VALUES {values} t(n, k, v)"));
        }
        let expected = outer.iter().map(|&[k, v]| {
            let same: Vec<_> =
                inner.iter().filter(|[own, _]| k.is_some() && *own == k).map(|[_, v]| *v).collect();
            let below = inner.iter().filter(|[own, _]| own.zip(k).is_some_and(|(own, k)| own < k)).count();
            let found = v.is_some() && same.contains(&v);
            vec![
                (same.len() as i64).into(),
                (below as i64).into(),
                (!same.is_empty()).into(),
                // Spark gives false where the standard gives null.
                found.into(),
            ]
        });
        let sql = "SELECT (SELECT count(*) FROM i WHERE i.k = o.k), (SELECT count(*) FROM i WHERE i.k < o.k),
            EXISTS (SELECT 1 FROM i WHERE i.k = o.k), v IN (SELECT v FROM i WHERE i.k = o.k) FROM o ORDER BY n";
        assert_eq!(rows(&session, sql), expected.collect::<Vec<Vec<Value>>>(), "seed {seed}");
    }
}
