//! Plans that differ in anything that matters never share a cache.

use etincelle_cluster::Cluster;
use etincelle_engine::Session;
use etincelle_io::MemoryFs;
use etincelle_plan::Plan;
use etincelle_protocol::frames::ask;
use std::sync::Arc;

/// Each `<a|b|…>` is a choice, and no two choices mean the same.
const QUERIES: [&str; 14] = [
    "SELECT <first|last>(x) <|IGNORE NULLS> OVER (PARTITION BY <g|t % 3> ORDER BY t <|DESC>) FROM d",
    "SELECT <lag|lead>(x, <1|2>, <0|NULL>) <|IGNORE NULLS> OVER (ORDER BY t) FROM d",
    "SELECT nth_value(x, <1|2>) <|IGNORE NULLS> OVER (ORDER BY x NULLS <FIRST|LAST>, t) FROM d",
    "SELECT sum(x) OVER (ORDER BY t <ROWS|RANGE> BETWEEN <1|2|UNBOUNDED> PRECEDING AND <CURRENT ROW|1 FOLLOWING>) FROM d",
    "SELECT <count|sum|try_sum|avg>(<|DISTINCT> <x|big>) <|FILTER (WHERE t = 2)|FILTER (WHERE t = 3)> FROM d",
    "SELECT <first|last|any_value>(x, <true|false>) FROM d GROUP BY <g|ROLLUP(g)>",
    "SELECT <percentile_cont|percentile_disc>(<0.25|0.5>) WITHIN GROUP (ORDER BY x <|DESC>) FROM d",
    "SELECT listagg(s, <','|';'>) WITHIN GROUP (ORDER BY t <|DESC>) FROM d",
    "SELECT <CAST|TRY_CAST>(s AS <int|bigint|decimal(4,1)|decimal(4,2)|timestamp>) FROM d",
    "SELECT <x|big> <+|*|/|%> <1|1L|1.0|1.00|0.0D|2> FROM d",
    "SELECT <hour|date_format(at, 'HH') = string|unix_timestamp>(at), <at::date|at::string> FROM d",
    "SELECT <explode|explode_outer|posexplode>(<array(x)|array(x, t)|nullif(array(x), array(x))>) FROM d",
    "SELECT a.t FROM d a <|LEFT|SEMI|ANTI|FULL> JOIN d b ON a.x <=|!=> b.<x|t>",
    "SELECT named_struct(<'a'|'b'>, x), transform(array(x), v -@ v + <t|1>) FROM d WHERE t <IN|NOT IN> (SELECT <x|g> FROM d) LIMIT <2|3> OFFSET <0|1>",
];

const SETTINGS: [(&str, [&str; 2]); 3] = [
    ("spark.sql.ansi.enabled", ["true", "false"]),
    ("spark.sql.session.timeZone", ["UTC", "Asia/Tokyo"]),
    ("spark.sql.caseSensitive", ["false", "true"]),
];

fn session() -> Session {
    let session = Session::new(Cluster::new(0), Arc::new(MemoryFs::new()), "/work");
    let table = "CREATE TABLE d AS SELECT *, timestamp'2024-01-01 22:00:00Z' at FROM VALUES
        (1, 1, NULL, 9223372036854775807, '1'), (1, 2, 10, 5, '2.55'), (1, 3, NULL, 1, 'x'),
        (2, 4, 30, 1, '2024-01-01'), (2, 6, 10, 2, NULL) v(g, t, x, big, s)";
    session.query(table).unwrap();
    session
}

/// Two queries that differ by one choice.
fn neighbours(pattern: &str, random: &mut fastrand::Rng) -> [String; 2] {
    let parts: Vec<Vec<_>> = pattern.split(['<', '>']).map(|part| part.split('|').collect()).collect();
    let mut chosen: Vec<_> = parts.iter().map(|choices| random.usize(..choices.len())).collect();
    let text = |chosen: &[usize]| {
        parts.iter().zip(chosen).map(|(choices, at)| choices[*at]).collect::<String>().replace('@', ">")
    };
    let (first, place) = (text(&chosen), 1 + 2 * random.usize(..parts.len() / 2));
    chosen[place] = (chosen[place] + random.usize(1..parts[place].len())) % parts[place].len();
    [first, text(&chosen)]
}

fn resolve(session: &Session, sql: &str) -> u32 {
    session
        .ask(ask::Resolve { plan: Plan::Sql(sql.into()) })
        .unwrap_or_else(|error| panic!("{sql}: {error}"))
        .id
}

fn is_cached(session: &Session, sql: &str) -> bool {
    session.ask(ask::StorageLevel { frame: resolve(session, sql) }).unwrap().is_some()
}

/// The rows, or the class of the error.
fn outcome(session: &Session, sql: &str) -> String {
    match session.query(sql) {
        Ok(table) => format!("{:?}", table.rows().collect::<Vec<_>>()),
        Err(error) => format!("{:?}", error.condition),
    }
}

fn cache_only(session: &Session, sql: &str) {
    session.query("CLEAR CACHE").unwrap();
    // Constants that overflow fail already here.
    if session.ask(ask::Persist { frame: resolve(session, sql), level: "MEMORY_ONLY".into() }).is_ok() {
        outcome(session, sql);
        assert!(is_cached(session, sql), "{sql}");
    }
}

#[test]
fn another_argument_or_modifier_is_another_cache() {
    let (mut random, caching, plain) = (fastrand::Rng::with_seed(11), session(), session());
    for pattern in QUERIES.iter().cycle().take(QUERIES.len() * 20) {
        let [first, second] = neighbours(pattern, &mut random);
        cache_only(&caching, &first);
        assert!(!is_cached(&caching, &second), "{first}\n{second}");
        assert_eq!(outcome(&caching, &second), outcome(&plain, &second), "{first}\n{second}");
    }
}

#[test]
fn a_cache_never_answers_for_another_setting() {
    let (mut random, caching, plain) = (fastrand::Rng::with_seed(12), session(), session());
    let mut mattered = 0;
    for pattern in QUERIES.iter().cycle().take(QUERIES.len() * 20) {
        let [sql, _] = neighbours(pattern, &mut random);
        let (key, mut values) = SETTINGS[random.usize(..SETTINGS.len())];
        random.shuffle(&mut values);
        let set = |value: &str| {
            for session in [&caching, &plain] {
                session.query(&format!("SET {key}={value}")).unwrap();
            }
        };
        set(values[0]);
        cache_only(&caching, &sql);
        let before = outcome(&plain, &sql);
        set(values[1]);
        let after = outcome(&plain, &sql);
        assert_eq!(outcome(&caching, &sql), after, "{key}: {sql}");
        mattered += usize::from(before != after);
    }
    assert!(mattered >= 5, "only {mattered} queries depended on a setting");
}
