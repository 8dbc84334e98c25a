CREATE TEMP VIEW teams AS SELECT * FROM VALUES (1, 11), (2, 5), (3, 7), (4, NULL) AS t(team, size);
CREATE TEMP VIEW goals AS SELECT * FROM VALUES (1, 12), (1, 80), (2, 5), (NULL, 44) AS t(team, minute);

-- An outer column that is selected as it is.
SELECT team FROM teams t WHERE EXISTS (SELECT t.team FROM goals WHERE goals.team = t.team) ORDER BY team;
SELECT team FROM teams t WHERE NOT EXISTS (SELECT size FROM goals WHERE minute < size) ORDER BY team;
SELECT team FROM teams t WHERE 7 IN (SELECT t.size FROM goals) ORDER BY team;
SELECT team, (SELECT size WHERE size > 6) s FROM teams ORDER BY team;
SELECT * FROM teams t, LATERAL (SELECT t.*, minute FROM goals WHERE goals.team = t.team) ORDER BY 1, 5;
SELECT * FROM teams t, LATERAL (SELECT size + team) ORDER BY 1;
SELECT * FROM teams t, LATERAL (SELECT DISTINCT size FROM goals WHERE minute > size) ORDER BY 1;
SELECT * FROM teams t LEFT JOIN LATERAL (SELECT minute FROM goals WHERE minute > size ORDER BY minute DESC LIMIT 1 OFFSET 1) ORDER BY 1;

-- As a value, IN is only null where Spark does not make a join of it.
SELECT team, team IN (SELECT team FROM goals) a, team NOT IN (SELECT team FROM goals) b, size IN (SELECT minute FROM goals) c,
  size NOT IN (SELECT minute FROM goals) d, size IN (SELECT minute FROM goals WHERE goals.team = t.team) e,
  size NOT IN (SELECT minute FROM goals WHERE goals.team = t.team) f FROM teams t ORDER BY team;
SELECT team FROM teams WHERE (team IN (SELECT team FROM goals)) IS NULL ORDER BY team;
SELECT team FROM teams WHERE NOT (team IN (SELECT team FROM goals) OR size = 11) ORDER BY team;
SELECT team FROM teams WHERE NOT coalesce(team IN (SELECT team FROM goals), true) ORDER BY team;
SELECT team FROM teams WHERE team NOT IN (SELECT team FROM goals) OR size = 11 ORDER BY team;
SELECT NULL IN (SELECT team FROM goals) a, 9 IN (SELECT team FROM goals) b, NULL NOT IN (SELECT 1) c;
SELECT t.team, minute FROM teams t LEFT JOIN goals g ON (t.team IN (SELECT team FROM goals)) IS NULL AND minute = 5 ORDER BY 1;

-- The plan grows by one step for each subquery.
SELECT team FROM teams t WHERE team IN (SELECT count(*) FROM goals WHERE goals.team = t.team)
  OR size IN (SELECT 5 * count(*) FROM goals WHERE goals.team = t.team)
  OR size IN (SELECT count(*) + 4 FROM goals WHERE minute > t.size)
  OR team NOT IN (SELECT count(*) + 1 FROM goals WHERE minute > t.size)
  OR team IN (SELECT count(*) - 9 FROM goals WHERE minute < t.size) ORDER BY team;

-- The outer query's aggregates, aliases and keys.
SELECT team FROM goals g GROUP BY team HAVING EXISTS (SELECT 1 FROM teams WHERE size * 2 > max(g.minute)) ORDER BY team;
SELECT team, sum(minute) total FROM goals g GROUP BY team HAVING EXISTS (SELECT 1 FROM teams WHERE size = total) ORDER BY team;
SELECT team, (SELECT max(size) FROM teams WHERE teams.team = g.team) s FROM goals g GROUP BY team ORDER BY team;
SELECT team IN (SELECT team FROM goals) scored, count(*) FROM teams GROUP BY team IN (SELECT team FROM goals) ORDER BY 1;
SELECT (SELECT max(minute) FROM goals WHERE minute < m['last']) latest FROM VALUES map('last', 45) AS t(m);

-- What Spark cannot decorrelate.
SELECT team FROM teams t WHERE EXISTS (SELECT 1 FROM goals g WHERE EXISTS (SELECT 1 FROM goals h WHERE h.team = t.team));
SELECT (SELECT max(minute + t.size) FROM goals) FROM teams t;
SELECT (SELECT max(t.size) FROM goals) FROM teams t;
SELECT (SELECT max(minute) + t.size FROM goals) FROM teams t;
SELECT (SELECT minute FROM goals ORDER BY abs(minute - t.size) LIMIT 1) FROM teams t;
SELECT team FROM teams t WHERE EXISTS (SELECT 1 FROM goals a LEFT JOIN (SELECT * FROM goals WHERE team = t.team) b ON a.minute = b.minute);
SELECT * FROM teams t, LATERAL (SELECT sum(minute) OVER (PARTITION BY t.team) FROM goals);
SELECT team FROM teams t ORDER BY (SELECT max(minute) FROM goals WHERE goals.team = t.team), team;
SELECT team FROM teams t ORDER BY team IN (SELECT team FROM goals), team;
SELECT team FROM teams t ORDER BY (SELECT max(minute) FROM goals), team;
SELECT transform(array(1), x -> x + (SELECT max(minute) FROM goals));
SELECT * FROM teams, LATERAL (SELECT size + rand(1));
SELECT * FROM teams, LATERAL range(team);
SELECT (SELECT * FROM VALUES (size)) FROM teams;
SELECT * FROM VALUES (rand(3));
SELECT * FROM VALUES ((SELECT 3));

-- Recursion.
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT * FROM n LIMIT 3;
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i * 1000 FROM n) SELECT * FROM n LIMIT 3;
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n;
WITH RECURSIVE n(i) MAX RECURSION LEVEL 3 AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3) SELECT count(*) FROM n;
WITH RECURSIVE n(i) MAX RECURSION LEVEL 3 AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 4) SELECT count(*) FROM n;
WITH RECURSIVE teams(team) AS (SELECT 7 UNION ALL SELECT team + 1 FROM teams WHERE team < 9) SELECT sum(team) FROM teams;
WITH RECURSIVE n(i) AS (WITH one AS (SELECT 2 i) SELECT i FROM one UNION ALL SELECT i + 1 FROM n WHERE i < 4) SELECT sum(i) FROM n;
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 0.5 FROM n WHERE i < 3) SELECT sum(i) FROM n;
WITH RECURSIVE n(i, j) AS (SELECT 1, 1L UNION ALL SELECT i + 1, 2 FROM n WHERE i < 3) SELECT sum(j) FROM n;
WITH RECURSIVE n(i, j) AS (SELECT 1, 1 UNION ALL SELECT i + 1, 2L FROM n WHERE i < 3) SELECT sum(j) FROM n;
WITH RECURSIVE n(i, j) AS (SELECT 1, CAST(1 AS DECIMAL(10, 2)) UNION ALL SELECT i + 1, j * 1.5 FROM n WHERE i < 3) SELECT sum(j) FROM n;
WITH RECURSIVE n(i, j) AS (SELECT 1, NULL UNION ALL SELECT i + 1, i FROM n WHERE i < 3) SELECT sum(j) FROM n;
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT max(i) + 1 FROM n WHERE i < 3) SELECT * FROM n;
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT DISTINCT i + 1 FROM n WHERE i < 3) SELECT sum(i) FROM n;
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT a.i + b.i FROM n a, n b WHERE a.i < 3) SELECT sum(i) FROM n;
WITH RECURSIVE n(i) AS (SELECT i + 1 FROM n UNION ALL SELECT 1) SELECT * FROM n;

-- Names, and what only some places allow.
SELECT (SELECT sum(minute) FROM goals WHERE goals.team = t.team AND minute > size + t.team) FROM teams t ORDER BY 1;
SELECT team, (SELECT team), count(*) FROM teams GROUP BY 1, 2 ORDER BY 1;
SELECT team, (SELECT max(s) FROM (SELECT sum(minute) OVER (ORDER BY t.size + minute) s FROM goals)) s FROM teams t ORDER BY team;
SELECT count(*) FROM teams t JOIN goals g ON EXISTS (SELECT 1 FROM goals h WHERE h.team = t.team AND h.minute = g.minute);
SELECT count(*) FROM teams t JOIN LATERAL (SELECT * FROM goals) g ON t.team + rand(1) > 9;
WITH RECURSIVE n(a) AS (SELECT array(1) UNION ALL SELECT shuffle(array(1, 2, 3, 4), 7) FROM n) SELECT * FROM n LIMIT 4;
SELECT k, v, v IN (SELECT w FROM VALUES (1, 1), (1, NULL), (2, 7) u(j, w) WHERE j = k) a, v NOT IN (SELECT w FROM VALUES (1, 1), (1, NULL), (2, 7) u(j, w) WHERE j = k) b FROM VALUES (1, 1), (1, 2), (2, NULL), (2, 3) t(k, v) ORDER BY k, v;
