CREATE OR REPLACE TEMP VIEW readings AS SELECT * FROM VALUES
  (1, 'a', 1, 10), (2, 'a', 2, NULL), (3, 'a', 2, 30), (4, 'a', 5, 40), (5, 'a', NULL, 50),
  (6, 'b', 7, NULL), (7, 'b', 9, 70), (8, NULL, 1, 80) AS t(id, site, at, level);
SELECT id, rank() OVER w r, dense_rank() OVER w d, percent_rank() OVER w p, cume_dist() OVER w c, sum(level) OVER w s
FROM readings WINDOW w AS (PARTITION BY site ORDER BY at) ORDER BY id;
SELECT id, row_number() OVER w n, ntile(3) OVER w t, ntile(20) OVER w u, lag(level) OVER w a, lead(level, 2, -id) OVER w b,
  lag(level) IGNORE NULLS OVER w c, lead(level, 2) IGNORE NULLS OVER w d, nth_value(level, 2) OVER w e,
  nth_value(level, 2) IGNORE NULLS OVER w f, last(level, true) OVER w g
FROM readings WINDOW w AS (ORDER BY id) ORDER BY id;
SELECT id,
  avg(level) OVER (PARTITION BY site ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) a,
  count(level) OVER (PARTITION BY site ORDER BY id ROWS BETWEEN 2 FOLLOWING AND 3 FOLLOWING) b,
  max(level) OVER (PARTITION BY site ORDER BY id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) c,
  min(level) OVER (PARTITION BY site ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) d,
  sum(level) OVER (PARTITION BY site) e, count(*) OVER () f
FROM readings ORDER BY id;
SELECT id,
  sum(id) OVER (PARTITION BY site ORDER BY at RANGE BETWEEN 1 PRECEDING AND 3 FOLLOWING) a,
  sum(id) OVER (PARTITION BY site ORDER BY at DESC RANGE BETWEEN 3 PRECEDING AND CURRENT ROW) b,
  sum(id) OVER (ORDER BY at NULLS LAST RANGE BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING) c
FROM readings ORDER BY id;
SELECT id, rank() OVER (ORDER BY id) r FROM readings WHERE id > 100;
DROP VIEW readings;
