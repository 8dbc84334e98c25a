import glob
import os
import tempfile

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.master("local[2]").config("spark.sql.session.timeZone", "UTC").getOrCreate()
os.chdir(tempfile.mkdtemp())


def attempt(title, action):
    print("--", title)
    try:
        action()
    except Exception as error:
        print("refused", "XML_ROW_TAG_MISSING" in str(error))


def read(title, text, schema=None, **options):
    path = os.path.abspath(title.replace(" ", "_") + ".xml")
    with open(path, "wb") as file:
        file.write(text if isinstance(text, bytes) else text.encode())

    def action():
        frame = spark.read.load(path, "xml", schema, **({"rowTag": "r"} if title != "no row tag" else {}) | options)
        print(frame.schema.simpleString())
        print([tuple(row) for row in frame.collect()])

    attempt(title, action)


BOOKS = """<?xml version="1.0" encoding="UTF-8"?>
<!-- <r>not a row</r> -->
<shelf>
  <r id="7" lang="fr">
    <title> Zoé &amp; Luc &#233; </title>
    <price unit="EUR">9.5</price>
    <tag>a</tag><tag>b</tag>
    <author><name>Ana</name><born>1950-03-01</born></author>
    <sold>2024-01-31T10:00:00</sold><new>true</new>
  </r>
  <box><r id="8"><title><![CDATA[<b>x</b>]]> y</title><price>12</price><tag>c</tag><sold>2024-02-01</sold></r></box>
  <r/>
</shelf>"""
read("books", BOOKS)
read("no attributes", BOOKS, excludeAttribute=True)
read("other marks", BOOKS, attributePrefix="at_", valueTag="text")
read("as strings", BOOKS, inferSchema=False)
read("given", BOOKS, "_id INT, title STRING, author STRING, tag ARRAY<STRING>, price DOUBLE, absent INT")
read("given maps", BOOKS, "author MAP<STRING, STRING>, tag STRING, price STRING")
read("no such row", BOOKS, rowTag="none")
read("no row tag", BOOKS)
read("root is the row", "<r><a>1</a></r>")
read("no root", "<r><a>1</a></r>\n<r><a>2</a></r>")
read("row in a row", "<t><r><a>1</a><r><a>2</a></r></r></t>")
read(
    "scalars",
    "<t><r><a>007</a><b>+1</b><c>1e3</c><d>12345678901234567890</d><e>TRUE</e><f>1,000</f><g>NaN</g><h>1d</h>"
    "<j>2024-01-31 10:00</j><k>2024</k><l>-.5</l><m>1,5</m><n>2024-1-5</n></r></t>",
)
read("widening", "<t><r><a>1</a><b>1</b><c>true</c><d>2024-01-01</d></r><r><a>1.5</a><b>x</b><c>1</c><d>1</d></r></t>")
EMPTY = (
    '<t><r><a/><b></b><c> </c><d x=""/><e x="1"/><f/><g/></r><r><a>1</a><b>x</b><e x="2">v</e><g><h>1</h></g></r></t>'
)
read("empty", EMPTY)
read("empty given", EMPTY, "a STRING, b INT, c STRING, f ARRAY<INT>, e STRING")
read("null word", '<t><r x="NA"><a>NA</a><b>NA</b></r><r x="1"><a>1</a><b>x</b></r></t>', nullValue="NA")
read("spaces", '<t><r x=" 1 "><a> x </a><b> 1 </b></r></t>')
read("spaces kept", '<t><r x=" 1 "><a> x </a><b> 1 </b></r></t>', ignoreSurroundingSpaces=False)
read("text rows", '<t><r>1</r><r x="a">2</r></t>')
read("mixed", "<t><r>one<a>1</a>two<b>x<c>1</c></b></r><r><b>y</b></r></t>")
read("struct or text", "<t><r><a><b>1</b></a></r><r><a>5</a></r></t>")
read("lists", '<t><r><a><b x="1">p</b><b x="2">q</b></a><c>1</c><d/><c>2.5</c></r><r><a><b>z</b></a></r></t>')
SPACES = '<t xmlns="u" xmlns:n="v"><r n:x="1" xmlns:m="w"><n:a>1</n:a><b>2</b></r><n:r><b>3</b></n:r></t>'
read("namespaces", SPACES)
read("namespaces ignored", SPACES, ignoreNamespace=True)
read("prefixed row", SPACES, rowTag="n:r")
read("cases", "<t><r><a>1</a><B>1</B></r><r><A>2</A></r></t>")
read("cases given", "<t><r><a>1</a><B>1</B></r></t>", "A INT, b INT")
BAD = "<t><r><a>1</a><b>x</b></r><r><a>two</a><b>y</b></r><r><a>3</a></r></t>"
read("bad value", BAD, "a INT, b STRING, _corrupt_record STRING")
read("bad value dropped", BAD, "a INT, b STRING", mode="DROPMALFORMED")
read("bad value fails", BAD, "a INT, b STRING", mode="FAILFAST")
read(
    "bad inner value",
    '<t><r x="q"><a><b>x</b><c>1</c></a><d>1</d><d>x</d><e>2</e></r></t>',
    "a STRUCT<b: INT, c: INT>, d ARRAY<INT>, e INT",
)
read("bad later value", "<t><r><e>2</e><d>1</d><d>x</d><f>1</f></r></t>", "d ARRAY<INT>, e INT, f INT")
read("indented string", '<t><r><a>\n  <b x="1">p &amp; q</b>\n  <c/>\n</a></r></t>', "a STRING")
read("attribute or text", '<t><r><a x="1"/></r><r><a>5</a></r></t>')
read("spelled values", "<t><r><a>1,000</a><b>1</b><c>+2</c><d>1,000.5</d></r></t>", "b BOOLEAN, c INT, d DOUBLE, a INT")
read(
    "empty containers",
    '<t><r><m/><n x="1"/><s>text</s></r></t>',
    "m MAP<STRING, INT>, n MAP<STRING, INT>, s STRUCT<a: INT>",
)
read("empty file", "")
BROKEN = "<t><r><a>1</a></r><r><a>2</b></r><r><a>3</a></r></t>"
read("broken", BROKEN)
read("broken given", BROKEN, "a INT")
read("broken dropped", BROKEN, mode="DROPMALFORMED")
read("broken fails", BROKEN, mode="FAILFAST")
read("entity", '<!DOCTYPE t [<!ENTITY e "x">]><t><r><a>&e;</a></r></t>', "a STRING")
read(
    "latin",
    '<?xml version="1.0" encoding="ISO-8859-1"?><t><r><a>é</a></r></t>'.encode("latin-1"),
    encoding="ISO-8859-1",
)
read("byte order mark", "\ufeff<t><r><a>é\r\nb</a></r></t>")
read("dates", "<t><r><a>31/01/2024</a></r></t>", dateFormat="dd/MM/yyyy")
read("decimals", "<t><r><a>1.50</a></r></t>", prefersDecimal=True)

people = spark.sql("""SELECT * FROM VALUES
  (1, 'a<b & "c" >', array(1, 2), named_struct('_unit', 'm"<', '_VALUE', 1.5D), map('k', 1), DATE '2024-01-31',
   TIMESTAMP '2024-01-31 10:00:00', array(array(1), array(2, 3)), named_struct('x', 1, 'y', 'z')),
  (2, '', array(), NULL, map(), NULL, NULL, NULL, named_struct('x', NULL, 'y', NULL))
  AS t(_id, name, list, size, tags, day, moment, grid, inner)""").coalesce(1)


def write(title, frame=people, **options):
    def action():
        path = os.path.abspath(title.replace(" ", "_"))
        frame.write.xml(path, **options)
        for name in glob.glob(path + "/part-*"):
            with open(name, encoding="utf-8") as file:
                print(os.path.splitext(name)[1], repr(file.read()))

    attempt(title, action)


write("written", rowTag="r")
write("written with options", rowTag="p", rootTag='all v="1"', declaration="", nullValue="NA", arrayElementName="e")
write("written empty", people.limit(0), rowTag="r")
write("written without a row tag")
write("bad name", people.selectExpr("1 AS `a b`"), rowTag="r")
attempt("read again", lambda: spark.read.xml(os.path.abspath("written"), rowTag="r").show())

texts = spark.createDataFrame(
    [('<p x="1"><a>1</a><b>u</b><b>v</b></p>',), ("<p><a>x</a></p>",), ("<p",), ("",), (None,)], "s STRING"
)
attempt("from_xml", lambda: texts.select(F.from_xml("s", "_x INT, a INT, b ARRAY<STRING>")).show())
attempt(
    "schema_of_xml",
    lambda: spark.range(1).select(F.schema_of_xml('<p x="1"><a>1</a><a>2</a><b/></p>')).show(truncate=False),
)
attempt("to_xml", lambda: print(people.select(F.to_xml(F.struct("_id", "list", "inner"), {"rowTag": "p"})).collect()))
attempt("to_xml alone", lambda: print(people.select(F.to_xml(F.struct("name")).alias("x")).collect()))
