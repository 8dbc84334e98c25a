CREATE TABLE prices (item STRING, net DECIMAL(6, 2)) USING parquet;
INSERT INTO prices VALUES ('tea', 4), ('rice', 2.5), ('oil', NULL);

-- Functions that give a value.
CREATE FUNCTION gross(net DOUBLE, rate DOUBLE DEFAULT 0.25 COMMENT 'VAT') RETURNS DOUBLE COMMENT 'With tax' RETURN net * (1 + rate);
SELECT item, gross(net), gross(net, 0.5), gross(rate => 1, net => net) FROM prices ORDER BY item;
SELECT default.gross(sum(net)) FROM prices;
SELECT gross();
SELECT gross(1, 2, 3);
SELECT gross(1, tax => 2);
CREATE FUNCTION gross(x INT) RETURN x;
CREATE FUNCTION IF NOT EXISTS gross(x INT) RETURN x;
CREATE TEMPORARY FUNCTION price_of(name STRING) RETURNS DECIMAL(6, 2) READS SQL DATA RETURN SELECT max(net) FROM prices WHERE item = name;
SELECT item, price_of(item), price_of('tea') FROM prices ORDER BY item;
CREATE OR REPLACE TEMPORARY FUNCTION dearer(net DOUBLE) RETURN (SELECT count(*) FROM prices WHERE net > dearer.net);
SELECT item, dearer(net) FROM prices ORDER BY item;
CREATE FUNCTION twice(x INT) LANGUAGE SQL DETERMINISTIC RETURN 2 * x;
SELECT twice(twice('3'));
CREATE OR REPLACE FUNCTION twice(x INT) RETURNS INT RETURN twice(x);
CREATE FUNCTION wrong(x INT, X INT) RETURN 1;
CREATE FUNCTION wrong(x INT DEFAULT 1, y INT) RETURN 1;
CREATE FUNCTION wrong(x INT) RETURN y;
CREATE FUNCTION wrong(x STRING) RETURN price_of(x);
SHOW USER FUNCTIONS;
DESCRIBE FUNCTION gross;

-- A function keeps the settings that it was made under.
CREATE FUNCTION inverse(x INT) RETURN 1 / x;
SET spark.sql.ansi.enabled = false;
SELECT inverse(0);
RESET spark.sql.ansi.enabled;

-- Functions that give a table.
CREATE FUNCTION above(least DOUBLE) RETURNS TABLE (name STRING, cost INT) RETURN SELECT item, net FROM prices WHERE net > least;
SELECT * FROM above(1) ORDER BY name;
SELECT id, above.name FROM range(2, 5), LATERAL above(id) ORDER BY 1, 2;
SELECT above(1);
SELECT * FROM twice(1);
DESCRIBE FUNCTION above;
DROP FUNCTION above;
DROP FUNCTION above;
DROP FUNCTION IF EXISTS above;
DROP TEMPORARY FUNCTION dearer;
SELECT dearer(1);

-- Variables.
DECLARE VARIABLE least INT DEFAULT 3;
DECLARE label = 'net';
DECLARE OR REPLACE net, other DOUBLE;
DECLARE least STRING;
SELECT least, session.label, system.session.net;
SELECT least + 1;
SELECT item, net, session.net FROM prices WHERE net > least;
SET VAR least = least + '1', net = 2;
SET VARIABLE (label, other) = (SELECT item, net FROM prices WHERE net = least);
SELECT least, net, label, other;
SET VAR least = DEFAULT;
SET VAR (label, other) = (SELECT item, net FROM prices WHERE false);
SELECT least, label, other;
SET VAR (label, other) = (SELECT item, net FROM prices);
SET VAR least = 1, LEAST = 2;
SET VAR nothing = 1;
SET VAR least = 'many';
SET least = 5;
CREATE TEMP VIEW dear AS SELECT item FROM prices WHERE net > least;
SET VAR least = 0;
SELECT * FROM dear ORDER BY item;
CREATE VIEW stored AS SELECT least;
DROP TEMPORARY VARIABLE other;
DROP TEMPORARY VARIABLE other;
DROP TEMPORARY VARIABLE IF EXISTS other;

-- EXECUTE IMMEDIATE.
SET VAR label = 'SELECT count(*) FROM prices WHERE net > ?';
EXECUTE IMMEDIATE label USING 3;
EXECUTE IMMEDIATE label INTO least USING least + 1;
SELECT least;
EXECUTE IMMEDIATE 'SELECT IDENTIFIER(:name) FROM prices WHERE net < :least + 1' USING 'item' AS name, least;
EXECUTE IMMEDIATE 'INSERT INTO prices VALUES (?, ?)' USING ('it''s', 1);
SELECT * FROM prices WHERE net = 1;
EXECUTE IMMEDIATE 'SELECT :a, ?' USING 1 AS a, 2;
EXECUTE IMMEDIATE 'SELECT :a' USING 1;
EXECUTE IMMEDIATE 'DROP TABLE IF EXISTS nothing' INTO least;
EXECUTE IMMEDIATE least;
DROP FUNCTION gross;
DROP FUNCTION twice;
DROP FUNCTION inverse;
DROP TABLE prices;
