CREATE OR REPLACE TEMP VIEW bags AS SELECT * FROM VALUES
  (1, array(4, NULL, 9, 4), array(9, 2), map('x', 1, 'y', NULL), named_struct('town', 'Albi', 'code', 81)),
  (2, array(), array(NULL), map(), NULL),
  (3, NULL, array(7), NULL, named_struct('town', NULL, 'code', 12)),
  (4, array(6), NULL, map('z', 5), named_struct('town', 'Gap', 'code', 5))
  AS t(n, a, b, m, s);
SELECT struct(n, s.town, n + 1, n AS k), named_struct('p', n, 'q', a), (n, 'x').col2 AS second, array(n, 2.5, NULL), map(n, a), array(), map(), s.code, array(s, s).town FROM bags;
SELECT size(a), cardinality(m), array_size(b), get(a, 2), try_element_at(a, -1), try_element_at(a, n), m['x'], m.z, element_at(m, 'y'), array(5, 6, 7, 8, 9)[n], map(1, 'one')[n] FROM bags;
SELECT array_contains(a, 9), array_contains(a, 5), array_contains(b, 2.0), array_position(a, 4), array_position(a, 6L), array_min(a), array_max(b), array_join(a, '-'), array_join(a, '-', '?') FROM bags;
SELECT array_append(a, n), array_prepend(b, NULL), array_insert(a, 2, 0), array_insert(a, -1, 0), array_insert(b, -4, 0), array_insert(b, 5, 0L), array_remove(a, 4), array_compact(a), array_repeat(s.town, n - 2), slice(a, 2, 2), slice(a, -3, 2), slice(a, -9, 9) FROM bags;
SELECT array_distinct(a), array_union(a, b), array_intersect(a, b), array_except(a, b), arrays_overlap(a, b), arrays_overlap(a, array(1)), arrays_zip(a, b, array(n)), flatten(array(a, b)), concat(a, b, array(0L)), reverse(a) FROM bags;
SELECT sort_array(a), sort_array(a, false), array_sort(a), array_sort(array_compact(a), (x, y) -> y - x), array_sort(array('bb', 'a', 'ccc', 'dd', ''), (x, y) -> (length(x) - length(y)) * (n - 2)) FROM bags;
SELECT shuffle(sequence(1, 8), 11), array_distinct(array(0D, double('NaN'), double('NaN'))), sort_array(array(struct(2, 'a'), struct(1, 'b'))), array_max(array(array(1, 2), array(1)));
SELECT map_keys(m), map_values(m), map_entries(m), map_contains_key(m, 'y'), map_concat(m, map('w', 2L)), map_from_entries(map_entries(m)), map_from_arrays(array('k', 'l'), array(n, NULL)) FROM bags;
SELECT transform(a, x -> x * n), transform(a, (x, i) -> x + i), filter(a, x -> x > n + 3), filter(a, (x, i) -> i % 2 = 0), exists(a, x -> x > 8), exists(a, x -> x > 9), forall(a, x -> x > 0), zip_with(a, b, (x, y) -> coalesce(x, y, n)), transform(a, x -> transform(b, y -> x + y)) FROM bags;
SELECT aggregate(a, 0, (sum, x) -> sum + coalesce(x, n)), reduce(b, '', (text, x) -> concat(text, x), text -> length(text) + n), aggregate(a, array(0), (all, x) -> array_prepend(all, x)), aggregate(b, named_struct('c', 0, 't', 0D), (r, x) -> named_struct('c', r.c + 1, 't', r.t + x), r -> r.t / r.c) FROM bags;
SELECT map_filter(m, (k, v) -> v > 0), transform_keys(m, (k, v) -> concat(k, n)), transform_values(m, (k, v) -> v * 1.5), map_zip_with(m, map('y', 'Y', 'q', 'Q'), (k, v, w) -> concat_ws('', k, v, w)) FROM bags;
SELECT sequence(3, 6), sequence(6, 3), sequence(1, 10, 4L), sequence(2Y, 2Y, 0Y), sequence(DATE '2024-02-27', DATE '2024-03-01'), sequence(DATE '2024-01-31', DATE '2024-04-30', INTERVAL 1 MONTH), sequence(DATE '2024-03-09', DATE '2024-03-01', INTERVAL -1 WEEK), sequence(TIMESTAMP '2024-01-01 22:00:00', TIMESTAMP '2024-01-02 01:00:00', INTERVAL 90 MINUTES);
SELECT n, explode(a) FROM bags;
SELECT n, explode_outer(m) FROM bags;
SELECT n, posexplode(m) FROM bags;
SELECT n, posexplode_outer(a) AS (i, x) FROM bags;
SELECT inline(array(s, named_struct('town', 'Pau', 'code', n))) FROM bags;
SELECT n, inline_outer(map_entries(m)) FROM bags;
SELECT stack(3, n, 'a', NULL, s.town, 0) FROM bags WHERE n < 3;
SELECT a[4] FROM bags;
SELECT element_at(a, 0) FROM bags;
SELECT element_at(a, -7) FROM bags;
SELECT s.street FROM bags;
SELECT n[0] FROM bags;
SELECT map(n, 1, 2, 2) FROM bags;
SELECT map(s.town, 1) FROM bags;
SELECT map(1, 2, 3);
SELECT array(1, array(1));
SELECT named_struct(n, 1) FROM bags;
SELECT array_contains(a, 'x') FROM bags;
SELECT array_union(a, array('x')) FROM bags;
SELECT slice(a, 0, 1) FROM bags;
SELECT sequence(1, 4, -1);
SELECT filter(a, x -> x) FROM bags;
SELECT transform(a, (x, y, z) -> x) FROM bags;
SELECT transform(n, x -> x) FROM bags;
SELECT aggregate(a, 0, (sum, x) -> sum + x / 2) FROM bags;
SELECT explode(n) FROM bags;
SELECT stack(2, 1, 'a');
SET spark.sql.ansi.enabled=false;
SELECT a[4], element_at(a, -7), size(a), elt(n, 'u', 'v'), array(n, 'x') FROM bags;
SET spark.sql.ansi.enabled=true;
SET spark.sql.mapKeyDedupPolicy=LAST_WIN;
SELECT map(1, 'a', 2, 'b', 1, 'c'), str_to_map('k:1,k:2');
RESET spark.sql.mapKeyDedupPolicy;
DROP VIEW bags;
