CREATE OR REPLACE TEMP VIEW sales AS SELECT * FROM VALUES
  ('a', 1, 1.05, 'x'), ('a', 1, 2.10, 'y'), ('a', 2, NULL, 'y'), ('b', NULL, -0.01, NULL), (NULL, 4, 7.00, 'z'),
  ('b', 3, -0.02, 'x'), ('c', NULL, NULL, NULL) AS t(shop, units, price, tag);
SELECT shop, count(*) a, count(DISTINCT units) b, count(DISTINCT units, tag) c, sum(DISTINCT units) d, avg(price) e, sum(price) f,
  min(tag) FILTER (WHERE units > 1) g, max(units) FILTER (WHERE tag = 'y') h, count(DISTINCT tag) FILTER (WHERE price > 0) i,
  avg(units) j
FROM sales GROUP BY shop ORDER BY shop;
SELECT sum(6 div (units - 1)) FILTER (WHERE units <> 1) guarded FROM sales;
SELECT count(*) a, count(DISTINCT tag) b, sum(units) c, avg(price) d, min(tag) e, max(units) f, collect_list(tag) g FROM sales WHERE units > 9;
SELECT shop, count(*) n FROM sales WHERE units > 9 GROUP BY shop;
SELECT x, count(*) n, min(y) low, max(y) high FROM VALUES (0D, 1D), (-0D, double('NaN')), (double('NaN'), -double('NaN')),
  (-double('NaN'), double('-inf')) AS t(x, y) GROUP BY x ORDER BY x;
SELECT array(units, 1) k, struct(tag) s, count(*) n FROM sales GROUP BY 1, 2 ORDER BY 1 DESC, 2;
SELECT NULL k, true b, count(NULL) n, max(units > 2) m FROM sales GROUP BY 1, 2;
SELECT sum(x) FROM VALUES (9223372036854775807L), (1L) AS t(x);
SELECT sum(CAST(x AS DECIMAL(38, 0))) FROM VALUES (9e37), (2e37) AS t(x);
SELECT shop, (SELECT units FROM sales s WHERE s.tag = 'y') u FROM sales;
DROP VIEW sales;
