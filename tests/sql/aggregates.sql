CREATE OR REPLACE TEMP VIEW harvest AS SELECT * FROM VALUES
  ('pear', 3, 1.25, 0.7D, true, DATE '2023-09-01'), ('pear', 8, 2.50, 1.9D, false, DATE '2023-09-14'),
  ('pear', NULL, NULL, NULL, NULL, NULL), ('pear', 8, 0.05, 4.4D, true, DATE '2023-10-02'),
  ('plum', 21, 7.75, -3.1D, true, DATE '2023-08-20'), ('plum', 5, 3.10, 12.6D, true, DATE '2023-08-29'),
  ('fig', NULL, NULL, NULL, NULL, NULL), ('quince', 13, 9.99, 2.2D, false, DATE '2023-11-11')
  AS t(fruit, crates, price, weight, ripe, picked);
SELECT fruit, count(*), count(crates), count(crates, price), count_if(ripe), sum(crates), sum(price), sum(weight), avg(crates), mean(price), try_sum(crates), try_avg(price) FROM harvest GROUP BY fruit ORDER BY fruit;
SELECT count(DISTINCT crates), sum(DISTINCT crates), avg(DISTINCT crates), sum(crates) FILTER (WHERE ripe), sum('2.5'), sum(NULL), avg(NULL) FROM harvest;
SELECT count(*), sum(crates), min(fruit), first(fruit), collect_list(fruit), stddev(weight), median(weight), mode(fruit), listagg(fruit), approx_count_distinct(fruit), percentile_approx(weight, 0.5), max_by(fruit, crates), bit_or(crates), regr_count(crates, weight) FROM harvest WHERE crates > 100;
SELECT fruit, min(picked), max(price), min(ripe), max(array(crates, 1)), min(struct(crates, weight)), bool_and(ripe), some(ripe), bit_and(crates), bit_or(crates), bit_xor(crates), min_by(picked, weight), max_by(picked, weight), max_by(price, weight, 2) FROM harvest GROUP BY fruit ORDER BY fruit;
SELECT first(a), first(a, true), first_value(a) IGNORE NULLS, last(a), last_value(a, true), last(a IGNORE NULLS), any_value(a, true) FROM VALUES (NULL), (4), (6), (NULL) AS t(a);
SELECT max(x), min(x), sum(x), collect_set(x), mode(x), median(x) FROM VALUES (1D), (double('NaN')), (double('NaN')), (-2D) AS t(x);
SELECT variance(weight), var_pop(weight), stddev(weight), std(crates), stddev_pop(price), skewness(weight), kurtosis(weight), corr(crates, weight), covar_pop(crates, weight), covar_samp(crates, weight) FROM harvest;
SELECT fruit, var_samp(weight), skewness(weight), kurtosis(weight), corr(price, weight), regr_slope(price, weight), regr_r2(price, weight) FROM harvest GROUP BY fruit ORDER BY fruit;
SELECT regr_avgx(price, weight), regr_avgy(price, weight), regr_sxx(price, weight), regr_syy(price, weight), regr_sxy(price, weight), regr_slope(price, weight), regr_intercept(price, weight), regr_r2(price, weight) FROM harvest;
SELECT stddev(sqrt(id)), skewness(sqrt(id)), kurtosis(sqrt(id)), corr(id, sqrt(id)), avg(sqrt(id)), regr_slope(sqrt(id), id / 7) FROM range(0, 1000, 1, 3);
SELECT corr(a, b) FROM VALUES (1, 2), (1, 3) AS t(a, b);
SELECT median(crates), median(price), percentile(weight, 0.3), percentile(crates, array(0, 0.45, 1)), percentile(weight, 0.5, crates), percentile_cont(0.2) WITHIN GROUP (ORDER BY weight), percentile_cont(0.2) WITHIN GROUP (ORDER BY weight DESC), percentile_disc(0.5) WITHIN GROUP (ORDER BY crates), percentile_disc(0.34) WITHIN GROUP (ORDER BY crates DESC) FROM harvest;
SELECT percentile_approx(crates, 0.5), approx_percentile(price, array(0.25, 0.75)), percentile_approx(picked, 0.5), percentile_approx(weight, 0.9, 2) FROM harvest;
SELECT percentile_approx(id * 7919 % 10007, array(0.01, 0.25, 0.5, 0.9), 50), percentile_approx(id * 7919 % 10007, 0.37) FROM range(0, 30000, 1, 2);
SELECT approx_count_distinct(id % 7), approx_count_distinct(id % 300), approx_count_distinct(id % 700), approx_count_distinct(id % 1100), approx_count_distinct(id % 1700), approx_count_distinct(id), approx_count_distinct(string(id % 2200)), approx_count_distinct(id, 0.01) FROM range(0, 6000, 1, 2);
SELECT mode(crates), mode(fruit), mode(weight, true), mode() WITHIN GROUP (ORDER BY price DESC), mode(price), mode(weight), mode(picked) FROM harvest;
SELECT collect_list(crates), array_agg(fruit), collect_set(fruit), collect_set(crates), collect_set(weight), collect_set(picked), collect_set(ripe), collect_set(price), collect_list(crates) RESPECT NULLS FROM harvest;
SELECT collect_set(concat('n', id)), collect_set(id * 37), collect_set(-id) FROM range(0, 26, 1, 2);
SELECT listagg(fruit), string_agg(crates, '+'), listagg(fruit, ', ') WITHIN GROUP (ORDER BY weight DESC, fruit), listagg(binary(fruit), X'2d') FROM harvest;
SELECT listagg(DISTINCT fruit, '/') WITHIN GROUP (ORDER BY fruit DESC) FROM harvest;
SELECT listagg(fruit, '/') WITHIN GROUP (ORDER BY weight NULLS LAST, fruit) FROM harvest;
SELECT histogram_numeric(id * id % 101, 4), histogram_numeric(id / 3, 3) FROM range(0, 60, 1, 2);
SELECT sum(span), avg(span), median(span), sum(term), avg(term) FROM VALUES (INTERVAL 1 DAY, INTERVAL 1 YEAR), (INTERVAL 4 DAY, INTERVAL 2 YEAR) AS t(span, term);
SELECT bitmap_count(bitmap_construct_agg(bitmap_bit_position(crates))), substr(bitmap_or_agg(binary(fruit)), 1, 7), substr(bitmap_and_agg(binary(fruit)), 1, 2) FROM harvest;
SELECT try_sum(n) FROM VALUES (9223372036854775807L), (5L) AS t(n);
SELECT sum(n) FROM VALUES (9223372036854775807L), (5L) AS t(n);
SELECT sum(ripe) FROM harvest;
SELECT max(map(1, 2));
SELECT percentile(crates, 1.5) FROM harvest;
SELECT percentile(crates, weight) FROM harvest;
SELECT percentile_cont(0.5) FROM harvest;
SELECT sum(crates) WITHIN GROUP (ORDER BY crates) FROM harvest;
SELECT sum(crates) IGNORE NULLS FROM harvest;
SELECT weight, row_number() OVER w, rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w, ntile(3) OVER w, lag(crates) OVER w, lead(crates, 2, -1) OVER w, lag(crates, 1) IGNORE NULLS OVER w, nth_value(crates, 2) IGNORE NULLS OVER w FROM harvest WINDOW w AS (ORDER BY weight, fruit) ORDER BY weight, fruit;
SELECT ntile(0) OVER (ORDER BY crates) FROM harvest;
DROP VIEW harvest;
