CREATE TEMP VIEW books AS SELECT * FROM VALUES (1, 120), (1, 300), (2, 120), (3, 45) AS t(shelf, pages);

-- In HAVING a grouping key comes before an alias, and an alias before any other column.
SELECT count(*) AS pages FROM books GROUP BY pages HAVING pages > 100 ORDER BY 1;
SELECT shelf, count(*) AS pages FROM books GROUP BY shelf HAVING pages > 1;
SELECT count(*) AS pages FROM books GROUP BY pages + 1 HAVING pages + 1 > 100 ORDER BY 1;
SELECT count(*) AS pages FROM books GROUP BY pages + 1 HAVING pages > 1;
SELECT -shelf AS shelf FROM books GROUP BY ROLLUP (books.shelf) HAVING shelf > 2;
SELECT shelf, min(pages) AS pages FROM books GROUP BY shelf HAVING max(pages) > pages;
SELECT shelf FROM books GROUP BY shelf HAVING count(*) - 1;

-- In ORDER BY an alias comes first, unless it is ambiguous.
SELECT -pages AS pages FROM books ORDER BY pages;
SELECT pages, -pages AS pages FROM books ORDER BY pages;
SELECT named_struct('n', -shelf) AS shelf FROM books GROUP BY shelf ORDER BY shelf.n;
SELECT -pages AS pages FROM books ORDER BY books.pages;
SELECT sum(pages) FROM (SELECT shelf AS `all`, pages FROM books) GROUP BY all ORDER BY 1;

-- Keys that are written differently.
SELECT 2 * shelf + 1, count(*) FROM books GROUP BY 1 + shelf * 2 ORDER BY 1;
SELECT 100 < pages, count(*) FROM books GROUP BY pages > 100 ORDER BY 1;
SELECT 1 - shelf FROM books GROUP BY shelf - 1;
SELECT shelf, grouping__id FROM books GROUP BY CUBE (shelf) ORDER BY 2, 1;
SELECT m, count(*) FROM VALUES (map('b', 2, 'a', 1)), (map('a', 1, 'b', 2)) AS t(m) GROUP BY m;
SELECT count(*) FROM VALUES (array(map('b', 2, 'a', 1))), (array(map('a', 1, 'b', 2))) AS t(m) GROUP BY m;
SELECT count(DISTINCT m) FROM VALUES (map('b', 2, 'a', 1)), (map('a', 1, 'b', 2)) AS t(m);

-- Stars.
SELECT * EXCEPT (s.b.c) FROM (SELECT 1 id, named_struct('a', 2, 'b', named_struct('c', 3, 'd', 4)) s);
SELECT * EXCEPT (s.a) FROM (SELECT if(id = 0, NULL, named_struct('a', 2, 'b', 3)) s FROM range(2));
SELECT s.* EXCEPT (a) FROM (SELECT named_struct('a', 2, 'b', 3) s);
SELECT * EXCEPT (shelf, shelf) FROM books;
SELECT count(books.*) FROM books;
SELECT IDENTIFIER(lower('PAG') || 'es') AS IDENTIFIER('n') FROM IDENTIFIER('bo' 'oks') WHERE shelf = 3;
SELECT IDENTIFIER(3) FROM books;

-- Pipes.
FROM books |> AGGREGATE count(*) n GROUP BY 2 |> ORDER BY pages;
FROM books |> SELECT shelf |> WHERE pages > 100;
FROM books |> SELECT sum(pages);
FROM books |> SELECT shelf, sum(pages) GROUP BY shelf |> ORDER BY shelf;
FROM books |> EXTEND sum(pages);
FROM books |> AGGREGATE shelf GROUP BY shelf;

-- Values.
SELECT CASE 'b' WHEN 'a' THEN 1 WHEN 'b' THEN 2 END;
SELECT 8 > > 1;
SELECT pages, count(*) OVER (ORDER BY pages RANGE BETWEEN 75.9 PRECEDING AND 179.9 FOLLOWING) n FROM books ORDER BY pages;
SELECT count(*) OVER (ORDER BY DATE'2024-01-01' + shelf RANGE 1L PRECEDING) n FROM books;
SELECT median(pages) OVER (ORDER BY shelf) FROM books;
SELECT listagg(DISTINCT shelf) WITHIN GROUP (ORDER BY pages) FROM books;
SELECT listagg(DISTINCT shelf) WITHIN GROUP (ORDER BY shelf) FROM books;
SELECT * FROM books PIVOT (pages + 1 FOR shelf IN (1));
SELECT avg(timestamp_seconds(pages)), sum(timestamp_seconds(pages)) FROM books;
SELECT nanvl(double(shelf), 1 / (shelf - shelf)), nanvl(double('nan'), shelf) FROM books WHERE shelf = 3;
SELECT mask('Ab-12', otherChar => '_'), transform(array(1, 2), 7), map_contains_key(map(1, 2), 1.0);
SELECT mask('Ab', upperChar => 'Q', 'q');
SELECT pow(2, -44), pow(2, 70), float(pow(2, -30)), CAST(12345678901234567D AS DECIMAL(20, 0));
SELECT try_to_binary('YWJj=', 'base64'), try_to_binary('YQ=', 'base64'), try_to_binary('YQ==', 'base64'), try_to_binary('YQ', 'base64');
SELECT to_json(map(named_struct('a', 1, 'b', 'x'), 2)), to_json(map(array(1, 2), 3));
SELECT n FROM (VALUES (1) AS (n));
SELECT sum(id) OVER (ORDER BY id RANGE 1 PRECEDING) FROM range(1);
SELECT shelf FROM books GROUP BY ROLLUP (shelf, ());
SELECT ceil(2.5, NULL);
SELECT json_array_length(2);
SELECT json_object_keys(2);
SELECT mode(DISTINCT shelf) FROM books WHERE shelf = 3;
SELECT mode(shelf, 'true') FROM books;
SELECT mode(shelf, NULL) FROM books;
SELECT try_to_binary('YQ= =', 'base64'), TIMESTAMP'today UTC' = TIMESTAMP'today' a;
SET TIME ZONE 'America/New_York';
SELECT date_format(TIMESTAMP'2020-01-05', 'z zzzz'), date_format(TIMESTAMP'1850-07-05', 'z XXXX XXXXX O');
