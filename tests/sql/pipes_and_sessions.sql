CREATE OR REPLACE TEMP VIEW stock AS SELECT * FROM VALUES ('fig', 'a', 3), ('fig', 'b', 5), ('kiwi', 'a', 2), ('lime', 'b', NULL) AS t(fruit, shop, n);
FROM stock |> WHERE n > 2 |> SELECT fruit, n * 2 AS twice;
FROM stock |> EXTEND n + 1 AS more, upper(fruit) loud |> DROP shop, n |> ORDER BY more DESC |> LIMIT 2 OFFSET 1;
TABLE stock |> SET n = n * 10, shop = concat(shop, n);
FROM stock |> SET price = 1;
FROM stock |> DROP price;
FROM stock |> AGGREGATE sum(n) AS total, count(*) GROUP BY fruit |> WHERE total > 2;
FROM stock |> AGGREGATE max(n);
FROM stock |> AGGREGATE GROUP BY upper(shop) AS s |> ORDER BY s;
FROM stock |> AS a |> LEFT JOIN (SELECT 'fig' AS fruit, 9 AS price) b ON a.fruit = b.fruit |> SELECT a.fruit, price;
SELECT 1 AS x |> UNION ALL (SELECT 2) |> EXCEPT (SELECT 1);
FROM stock |> PIVOT (sum(n) FOR shop IN ('a', 'b')) |> ORDER BY fruit;
SELECT count(*) FROM (FROM stock |> SELECT DISTINCT fruit);
WITH few AS (FROM stock |> WHERE n < 4) FROM few |> SELECT fruit, rank() OVER (ORDER BY n) AS place;
FROM stock |> GROUP BY fruit;

CREATE OR REPLACE TEMP VIEW clicks AS SELECT who, timestamp('2024-01-01 ' || clock) AS t, n FROM VALUES
  ('b', '10:01:00', 1), ('a', '10:20:00', 2), ('a', '10:00:00', 3), ('a', '10:04:00', 4), ('a', '10:09:00', 5), ('a', '10:20:00', 6), ('b', NULL, 7) AS v(who, clock, n);
SELECT who, session_window.start, session_window.end, sum(n) FROM clicks GROUP BY who, session_window(t, '5 minutes');
SELECT who, session_window, count(*) FROM clicks GROUP BY session_window(t, '1 minute'), who HAVING count(*) > 1;
SELECT session_window.end, count(*) AS n FROM clicks GROUP BY who, session_window(t, CASE WHEN n = 3 THEN '1 hour' WHEN n = 1 THEN '0 seconds' ELSE '1 second' END) ORDER BY n;

SELECT nvl2(nullif(n, 3), 10 / (n - 3), -1) FROM stock;
SELECT nvl2(1, 2);
SELECT DISTINCT n FROM stock;
SELECT DISTINCT n, shop FROM stock;
SELECT fruit FROM stock EXCEPT ALL SELECT * FROM VALUES ('fig'), ('plum');
SELECT n FROM stock INTERSECT ALL SELECT * FROM VALUES (3), (3), (NULL), (2);
