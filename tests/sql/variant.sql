CREATE TEMP VIEW events AS SELECT id, parse_json(text) v FROM VALUES
  (1, '{"who": {"name": "Zoé \\"Z\\"", "age": 31}, "tags": ["a", "b"], "paid": 12.50, "ok": true}'),
  (2, '{"who": null, "tags": [], "paid": 3, "at": "2024-03-01"}'),
  (3, NULL) AS t(id, text);
SELECT * FROM events;
SELECT v:who.name, v:who.age::int, v:tags[1]::string, v:['paid']::decimal(5, 1), v:at::date FROM events;
SELECT variant_get(v, '$.who'), variant_get(v, '$.tags', 'array<string>'), try_variant_get(v, '$.ok', 'date') FROM events;
SELECT variant_get(v, '$.who', 'struct<age: int, city: string>') a, variant_get(v, '$.who', 'map<string, string>') b, v:who::string c FROM events;
SELECT variant_get(v, '$.who.name', 'int') FROM events;
SELECT variant_get(v, 'who') FROM events;
SELECT is_variant_null(v:who), v:who IS NULL, schema_of_variant(v), to_json(v), CAST(v AS STRING) FROM events;
SELECT schema_of_variant_agg(v) FROM events;
SELECT id, pos, key, value FROM events, LATERAL variant_explode(v);
SELECT id, pos, key, value FROM events, LATERAL variant_explode_outer(v:tags);
SELECT parse_json('[1.0, 1e2, -0.10, 100.0, 12345678901234567890, 0.000]') v, schema_of_variant(v) a, schema_of_variant(parse_json('[1.0, 100.0, 0.05]')) b;
SELECT schema_of_variant(parse_json('[1, "a"]')) a, schema_of_variant(parse_json('[1, 2.5, null]')) b, schema_of_variant(parse_json('[{"a b": 1}, {"c": []}]')) c;
SELECT parse_json('{"a": 1, "a": 2}');
SELECT parse_json('{a}');
SELECT try_parse_json('[1,'), try_parse_json(''), try_parse_json(' "x" '), try_parse_json('1 2'), try_parse_json('01');
SELECT CAST(DATE'2024-01-31' AS VARIANT) a, CAST(TIMESTAMP'2024-01-31 10:00:00.5' AS VARIANT) b, CAST(1.5D AS VARIANT) c, CAST(X'0102' AS VARIANT) d, CAST('{}' AS VARIANT) e, CAST(array(1, NULL) AS VARIANT) f, CAST(TIMESTAMP_NTZ'2024-01-31 10:00:00' AS VARIANT) g;
SELECT schema_of_variant(CAST(DATE'2024-01-31' AS VARIANT)) a, schema_of_variant(CAST(1.5F AS VARIANT)) b, CAST(CAST(TIMESTAMP'2024-01-31 10:00:00' AS VARIANT) AS STRING) c;
SELECT CAST(named_struct('a', 1) AS VARIANT);
SELECT to_variant_object(named_struct('b', map('k', array(1.50)), 'a', NULL));
SELECT parse_json('2.7')::int a, parse_json('"12"')::int b, parse_json('null')::string c, try_cast(parse_json('300') AS TINYINT) d, parse_json('1')::boolean e, parse_json('1.50')::string f;
SELECT from_json('{"id": 1, "rest": {"b": [1], "a": null}}', 'id INT, rest VARIANT') a, from_json('[1]', 'variant') b, to_json(named_struct('v', parse_json('{"a": "x"}'))) c;
SELECT v FROM events ORDER BY v;
SELECT count(*) FROM events GROUP BY v;
SELECT DISTINCT v FROM events;
SELECT v = v FROM events;
CREATE TABLE kept (id INT, v VARIANT) USING parquet;
INSERT INTO kept SELECT * FROM events;
SELECT id, v:paid::double FROM kept ORDER BY id;
DROP TABLE kept;
