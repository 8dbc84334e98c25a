"""The CSV, JSON and text readers, on small files that are often malformed."""

import gzip
import os
import tempfile

from pyspark.errors import AnalysisException, IllegalArgumentException
from pyspark.sql import SparkSession

spark = SparkSession.builder.master("local[2]").getOrCreate()
folder = tempfile.mkdtemp()
read = lambda: spark.read  # noqa: E731


def file(content, name=None):
    path = os.path.join(folder, name or f"f{len(os.listdir(folder))}")
    with open(path, "wb") as out:
        out.write(content.encode() if isinstance(content, str) else content)
    return path


def tell(title, make):
    print("--", title)
    try:
        frame = make()
        print(frame.schema.simpleString())
        for row in frame.collect():
            print(tuple(row))
    except (AnalysisException, IllegalArgumentException) as error:
        print(type(error).__name__, error.getCondition())


three = "a string, b string, c string"
quotes = file(
    '"a"b,c,d\n"a""b",c,d\n"a"",b",c,d\n"a\\"b",c\\"d,"e\\\\f"\n"a" ,b, "c"\n"a\\nb","",\n"a" b,x,y\n'
    '"open,d\n"""a""",x\n"",""""," "\n"She said ""no"", twice",z\n"x""",y\n'
)
tell("quotes", lambda: read().csv(quotes, three))
tell("doubled quotes", lambda: read().csv(quotes, three, escape='"'))
tell("no quotes", lambda: read().csv(quotes, three, quote=""))
stray = file('"a "b" c",d\n')
for handling in ["STOP_AT_CLOSING_QUOTE", "SKIP_VALUE"]:
    tell(handling, lambda h=handling: read().csv(stray, three, unescapedQuoteHandling=h))

kinds = "1,1e3,2d, 1,+1,2020-01,2020-1-1,2020-01-01,NaN,-Inf,TRUE,99999999999999999999,1.,inf,3000000000\n"
tell("one row", lambda: read().csv(file(kinds), inferSchema=True))
mixed = "2020-01-01,1,true,1,1,\n2020-01-01 10:00:00+02:00,2020-01-01,1,99999999999999999999,0.5,\n"
tell("widening", lambda: read().csv(file(mixed), inferSchema=True))
tell("header", lambda: read().csv(file("\ufeff\n# note\na,A,,b\r1,2,3,4\r\n  \n"), header=True, comment="#"))
tell("nulls", lambda: read().csv(file('NA,"",\n"NA", x ,\n'), three, nullValue="NA", emptyValue="?"))
tell("trimmed", lambda: read().csv(file(' a , "b" ,\n'), ignoreLeadingWhiteSpace=True, ignoreTrailingWhiteSpace=True))
tell("lines in values", lambda: read().csv(file('a,b\r\n"x\r\ny",2\r\n\r\n3\r\n'), header=True, multiLine=True))
french = file("jour::nom\n14/07/1989::Zoé\n".encode("latin-1"))
tell("options", lambda: read().csv(french, header=True, sep="::", encoding="ISO-8859-1", inferSchema=True, dateFormat="dd/MM/yyyy"))
tell("unknown encoding", lambda: read().csv(french, encoding="cp1252"))
tell("gzip", lambda: read().csv(file(gzip.compress(b"1\t2\n"), "t.csv.gz"), sep="\\t"))
tell("empty", lambda: read().csv(file("")))
tell("missing", lambda: read().csv(folder + "/nowhere"))
tell("nested", lambda: read().csv(quotes, "a array<int>"))

ragged = file("1,2\nx,3\n4\n5,6,7\n")
tell("permissive", lambda: read().csv(ragged, "a int, b int, _corrupt_record string"))
tell("dropped", lambda: read().csv(ragged, "a int, b int", mode="DROPMALFORMED"))
tell("dropped, one column", lambda: read().csv(ragged, "a int, b int", mode="DROPMALFORMED").select("b"))
print(read().csv(ragged, "a int, b int", mode="DROPMALFORMED").count())

shapes = file(
    '{"b":1,"a":{"y":[],"x":null},"e":{},"s":"","big":123456789012345678901}\n[{"b":1.5},{"b":"x"}]\n5\n'
    '{"b":{"k": [1, 2.50]}} trailing\n\n{\'b\':true}\n[]\n{"s":"\\u00e9\\ud83d\\ude00"}\n'
)
tell("json", lambda: read().json(shapes))
tell("json, dropped", lambda: read().json(shapes, mode="DROPMALFORMED", dropFieldIfAllNull=True))
typed = file('{"a":"1","d":5,"e":[1,"x"],"f":{"g":"x","h":1}}\n{"a":1,"d":"2020-01-01 01:00:00","e":[2]}\n{"a":1,"d":\n')
tell("partial", lambda: read().json(typed, "a int, d timestamp, e array<int>, f struct<g:int,h:int>, _corrupt_record string"))
pretty = file('[\n {"n": 1.25},\n {"n": 10}\n]')
tell("pretty", lambda: read().json(pretty, multiLine=True, prefersDecimal=True))
tell("as strings", lambda: read().json(pretty, multiLine=True, primitivesAsString=True))
tell("pretty without multiLine", lambda: read().json(file('{\n"n": 1\n}')))
tell("utf-16", lambda: read().json(file('{"n": "é"}'.encode("utf-16")), multiLine=True))
tell("same name", lambda: read().json(file('{"n":1,"N":2}')))

tell("text", lambda: read().text(file("a\r\n\nb;c")))
tell("separator", lambda: read().text(file("a\nb;c;"), lineSep=";"))
tell("whole", lambda: read().text(file("a\nb\n"), wholetext=True))

spark.conf.set("spark.sql.files.maxPartitionBytes", "1000")
numbers = read().csv(file("n\n" + "".join(f"{n}\n" for n in range(1000))), header=True, inferSchema=True)
print(numbers.selectExpr("spark_partition_id() AS p", "n").groupBy("p").agg({"n": "min"}).sort("p").collect())
print([row.n for row in numbers.sample(fraction=0.01, seed=3).collect()])
spark.conf.unset("spark.sql.files.maxPartitionBytes")
