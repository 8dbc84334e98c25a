"""Files as people have them, for which an import must give PySpark that reads the same table."""

import gzip

# The name, then the content or the files of a folder, then the overrides if there are any.
CASES = [
    ("plain.csv", 'id,name,score,ok,day\n1,"a, b",1.5,true,2024-01-31\n2,,2,false,2024-02-01\n'),
    ("no header.tsv", "1\tx\n2\ty\n"),
    ("sales [2024].csv", "a,b\n1,2\n"),
    ("excel.csv", "nom;prix;né le;cp;actif\r\nZoé;1\xa0234,5;31/01/2024;01000;VRAI\r\n".encode("cp1252")),
    ("euros.csv", "quoi;prix\nl’œuf;12,50 €\ncafé;3 €\n".encode("cp1252")),
    ("cyrillic.csv", "id,text\n1,Доброе утро Москва\n2,Спокойной ночи\n".encode("cp1251")),
    ("unicode.txt", "nom\tville\nZoé\tNîmes\nLuc\tPau\n".encode("utf-16")),
    ("marked.csv", "\ufeffa,b\n1,é\n"),
    ("titles.csv", "Sales report;;\n\nid;name;n\n1;a;5\n2;b;6\n"),
    ("titles and breaks.csv", 'Report\n\nid,name,n\n1,"a\nb",5\n2,c,6\n'),
    ("declared.csv", "sep=|\nid|name\n1|a\n2|b\n"),
    ("gaps.csv", "id;name;n\n1;a;5\n;;\nid;name;n\n2;NA;n/a\n3;c;4\n"),
    ("names.csv", 'a,A,,"x`""y",b.c\n1,2,3,4,5\n'),
    ("ragged.csv", "a,b\n1\n2,3\n4,5\n6,7,8\n"),
    ("quotes.csv", 'a,b\n"x\r\ny","say ""hi"""\n"C:\\temp\\",z\n'),
    ("paths.csv", 'a,b\n"C:\\temp\\",1\n"x",2\n'),
    ("backslashes.csv", 'a,b\n1,"say \\"hi\\", twice"\n'),
    ("padded.csv", "a, b, c\n1, x , 2.5\n2, y , ?\n"),
    ("accounts.csv", 'a,b,c,d\n"1,234.5",(12),15 %,inf\n−2,3-,7.5%,1e3\n'),
    ("american.csv", "d,t\n1/31/24,1/31/2024 2:05 PM\n2/1/99,2/1/2024 12:00:30 AM\n"),
    (
        "months.csv",
        "a;b;c\n1er février 2024;Jan 31, 2024;3 juin 2024 à 14h30\nmardi 3 déc. 2024;31-Aug-24;4 juil. 2024\n",
    ),
    (
        "instants.csv",
        "a,b,c\n2024-01-01T10:00:00+02:00,31/01/2024 14:30,2024/01/31\n2024-01-02,01/02/2024,31.01.2024\n",
    ),
    (
        "forced.csv",
        "a,b,c,d\n1,12.0,NA,1\nx,13.5,7,0\n",
        {"a": "double", "b": "integer", "c": "string", "d": "boolean"},
    ),
    ("packed.csv.gz", gzip.compress(b"a;b\n1,5;x\n")),
    ("years", {"year=2023/a.csv": "n;s\n1,5;x\n", "year=2024/a.csv": "n;s\n2;y\n"}),
    ("with notes", {"data.csv": "n,s\n1,x\n", "README.md": "Hello"}),
    (
        "stations.txt",
        "Stations\n\nID   NAME        HEIGHT\n---  ----        ------\n"
        "007  Le Puy        625.5\n012  Le Mans        51.0\n013                  3.0\n",
    ),
    ("prose.txt", "It rained, and we stayed in.\n\nNobody came\nThen, at last, the sun.\n"),
    ("lines.json", '{"a":1,"b":{"c":"x"},"d":"31/01/2024"}\n{"a":2}\n'),
    ("broken.json", '{"a":1}\n{"a":\n{"a":2}\n'),
    ("array.json", '[\n  // first\n  {"a": 1, "d": "2024-01-31"},\n  {"a": 2.5}\n]\n', {"a": "string"}),
    ("keyed.json", '{"total": 2, "data": {"rows": [{"a": 1, "b": [1]}, {"a": 2}]}}'),
]


def write(folder, name, content):
    for path, own in content.items() if isinstance(content, dict) else [("", content)]:
        file = folder / name / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(own.encode() if isinstance(own, str) else own)
