-- CHAR and VARCHAR.
CREATE TABLE codes (short CHAR(3), long CHAR(5), label VARCHAR(4)) USING parquet;
INSERT INTO codes VALUES ('é', 'é', 'ab    ');
INSERT INTO codes VALUES ('abcd', 'a', 'a');
SELECT short, long, label, short = long, short = 'é', long IN ('x', 'é      '), short > 'é', label = 'ab' FROM codes;
SELECT count(*) FROM codes WHERE short BETWEEN 'é' AND 'é';
DESCRIBE codes;
SHOW CREATE TABLE codes;
CREATE TABLE copies LIKE codes;
DESCRIBE copies short;

-- Defaults.
CREATE TABLE stock (item STRING, count INT DEFAULT 2 * 3, unit STRING DEFAULT 'kg' COMMENT 'SI') USING parquet TBLPROPERTIES ('Owner.team' = 'shop', secret = 'x');
INSERT INTO stock (item) VALUES ('rice');
INSERT INTO stock VALUES ('oil', DEFAULT, 'l'), (DEFAULT, 1, DEFAULT);
INSERT INTO stock SELECT 'salt', 0, DEFAULT;
INSERT INTO stock VALUES ('tea');
ALTER TABLE stock ALTER COLUMN count SET DEFAULT 9;
ALTER TABLE stock ALTER COLUMN unit DROP DEFAULT;
INSERT INTO stock (item) VALUES ('wine');
SELECT * FROM stock ORDER BY item;
CREATE TABLE wrong (n INT DEFAULT 'many') USING parquet;

-- ALTER.
ALTER TABLE stock ALTER COLUMN item COMMENT 'What it is';
ALTER TABLE stock CHANGE count count INT COMMENT 'How many';
ALTER TABLE stock ALTER COLUMN count TYPE STRING;
ALTER TABLE stock RENAME COLUMN count TO n;
ALTER TABLE stock DROP COLUMN count;
ALTER TABLE stock SET TBLPROPERTIES (level = 3, 'comment' = 'On the shelves');
ALTER TABLE stock UNSET TBLPROPERTIES IF EXISTS ('Owner.team', 'absent');
DESCRIBE stock;
SHOW TBLPROPERTIES stock;
SHOW TBLPROPERTIES stock ('absent');
COMMENT ON TABLE stock IS 'In store';
SHOW CREATE TABLE stock;

-- Partitions.
CREATE TABLE visits (n INT, year INT, town STRING) USING parquet PARTITIONED BY (year, town);
INSERT INTO visits VALUES (1, 2023, 'Metz'), (2, 2024, 'Metz'), (3, 2024, 'a/b'), (4, 2024, NULL);
ALTER TABLE visits ADD PARTITION (town = 'Pau', year = 2025);
ALTER TABLE visits ADD PARTITION (year = 2025, town = 'Pau');
ALTER TABLE visits ADD IF NOT EXISTS PARTITION (year = 2025, town = 'Pau');
SHOW PARTITIONS visits;
SHOW PARTITIONS visits PARTITION (town = 'Metz');
ALTER TABLE visits PARTITION (year = 2024, town = 'Metz') RENAME TO PARTITION (year = 2022, town = 'Nancy');
ALTER TABLE visits DROP PARTITION (year = 2023);
ALTER TABLE visits DROP PARTITION (year = 2023, town = 'Metz');
ALTER TABLE visits DROP IF EXISTS PARTITION (year = 2023, town = 'Metz');
ALTER TABLE visits DROP PARTITION (month = 1);
TRUNCATE TABLE visits PARTITION (year = 2024, town = 'a/b');
MSCK REPAIR TABLE visits;
MSCK REPAIR TABLE stock;
SHOW PARTITIONS visits;
SELECT * FROM visits ORDER BY n;
DESCRIBE visits PARTITION (year = 2022, town = 'Nancy');

-- A stored view keeps its columns.
CREATE TABLE base USING parquet AS SELECT 1 a, 2 b;
CREATE VIEW fixed (x COMMENT 'First', y) COMMENT 'Two columns' TBLPROPERTIES (p = 'q') AS SELECT * FROM base;
CREATE VIEW strict WITH SCHEMA BINDING AS SELECT * FROM base;
CREATE VIEW typed WITH SCHEMA TYPE EVOLUTION AS SELECT * FROM base;
CREATE VIEW free WITH SCHEMA EVOLUTION AS SELECT * FROM base;
CREATE VIEW unnamed AS SELECT a + 1 FROM base;
CREATE VIEW twins AS SELECT a, a FROM base;
DROP TABLE base;
DESCRIBE fixed;
CREATE TABLE base USING parquet AS SELECT 0 c, '20' b, 10L a;
SELECT * FROM fixed;
SELECT * FROM strict;
SELECT * FROM typed;
SELECT * FROM free;
SHOW CREATE TABLE fixed;
ALTER VIEW strict WITH SCHEMA COMPENSATION;
SELECT * FROM strict;
ALTER VIEW strict AS SELECT c FROM base;
SELECT * FROM strict;
DROP TABLE base;
CREATE TABLE base USING parquet AS SELECT 1 a;
SELECT * FROM fixed;
CREATE TEMP VIEW passing AS SELECT 1 a;
CREATE VIEW lasting AS SELECT * FROM passing;

-- Several inserts from one query.
CREATE TABLE odd (id BIGINT) USING parquet;
FROM range(4) INSERT INTO odd SELECT id WHERE id % 2 = 1 INSERT OVERWRITE base SELECT count(*);
SELECT * FROM odd, base ORDER BY id;

-- The session.
SHOW CURRENT SCHEMA;
SHOW CATALOGS LIKE 'spark*';
SET CATALOG spark_catalog;
SET TIME ZONE INTERVAL '-3:30' HOUR TO MINUTE;
SET TIME ZONE INTERVAL 19 HOURS;

DROP VIEW fixed;
DROP VIEW strict;
DROP VIEW typed;
DROP VIEW free;
DROP TABLE codes;
DROP TABLE copies;
DROP TABLE stock;
DROP TABLE visits;
DROP TABLE base;
DROP TABLE odd;
