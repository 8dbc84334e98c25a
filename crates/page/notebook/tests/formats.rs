//! Notebooks read from other programs, stored, and exported.

use etincelle_notebook::*;
use serde_json::{Value, json};

fn ipynb(metadata: Value, cells: Value) -> String {
    json!({ "nbformat": 4, "nbformat_minor": 2, "metadata": metadata, "cells": cells }).to_string()
}

fn code(source: &str) -> Value {
    json!({ "cell_type": "code", "metadata": {}, "source": source, "outputs": [], "execution_count": null })
}

fn inputs(notebook: &Notebook) -> Vec<(Kind, &str)> {
    notebook.cells.iter().map(|cell| (cell.kind, cell.source.as_str())).collect()
}

fn of(cells: Vec<Cell>) -> Notebook {
    Notebook { name: "Test".into(), cells, ..Notebook::default() }
}

/// The program written for one cell.
fn script(kind: Kind, source: &str) -> String {
    let program = to_script(&of(vec![Cell::new(kind, source)]), &[]);
    program.split_once("\n# %%\n").unwrap().1.trim_end().to_owned()
}

#[test]
fn version_1_opens_and_is_stored_again_unchanged() {
    let notebook = from_stored(include_str!("fixtures/version-1.ipynb")).unwrap();
    let [text, steps, sql, python] = &notebook.cells[..] else { panic!("{notebook:?}") };
    assert_eq!((notebook.name.as_str(), &notebook.notes["lesson"]), ("Pets", &json!("spark/01")));
    assert_eq!(text.source, "# Pets\nWho has legs?");
    assert_eq!(steps.chain().unwrap().steps.len(), 6);
    assert_eq!(serde_json::to_value(steps.chain()).unwrap(), steps.spec);
    assert_eq!((sql.kind, sql.source.as_str(), sql.view.as_deref()), (Kind::Sql, "SELECT 1", Some("result")));
    assert_eq!(sql.run.as_ref().unwrap().outputs, [Output::text("1 row".into())]);
    assert!(python.waiting && python.folded && !steps.waiting);

    let again = from_stored(&to_stored(&notebook)).unwrap();
    assert_eq!(again.cells, notebook.cells);
    assert_eq!(again.kept["authors"], json!([{ "name": "A" }]));
}

#[test]
fn a_newer_or_broken_notebook_is_refused() {
    assert_eq!(
        from_stored(&ipynb(json!({ "etincelle": { "version": 2 } }), json!([]))),
        Err(Unreadable::Newer(2))
    );
    for text in ["", "[]", "{}", r#"{"cells": [1]}"#, r#"{"nbformat": 5, "cells": []}"#] {
        assert!(matches!(open("a.ipynb", text), Err(Unreadable::Malformed(_))), "{text}");
    }
    let odd = json!([{ "cell_type": "code", "metadata": { "jupyter": 3 }, "source": 1, "outputs": [7] }, { "cell_type": "raw", "metadata": [] }]);
    assert_eq!(from_stored(&to_stored(&from_stored(&ipynb(json!(4), odd)).unwrap())).unwrap().cells.len(), 2);
}

#[test]
fn what_the_lab_does_not_know_is_kept() {
    let cells = json!([
        { "cell_type": "markdown", "metadata": { "tags": ["x"] }, "source": "![](attachment:a.png)", "attachments": { "a.png": { "image/png": "AA==" } } },
        { "cell_type": "poll", "metadata": {}, "source": ["Yes?"], "votes": 3 },
        { "cell_type": "code", "metadata": { "etincelle": { "kind": "map", "zoom": 2 } }, "source": "1", "outputs": [], "execution_count": null },
        { "cell_type": "raw", "metadata": { "format": "text/latex" }, "source": "\\newpage" },
    ]);
    let notebook = open("old/Notes.ipynb", &ipynb(json!({ "colab": { "toc": true } }), cells)).unwrap();
    assert_eq!(notebook.name, "Notes");
    assert!(notebook.cells[1..].iter().all(|cell| cell.kind == Kind::Raw));
    let stored: Value = serde_json::from_str(&to_stored(&notebook)).unwrap();
    assert_eq!(stored["metadata"]["colab"]["toc"], true);
    for (pointer, value) in [
        ("/0/attachments/a.png/image~1png", json!("AA==")),
        ("/0/metadata/tags/0", json!("x")),
        ("/1/cell_type", json!("poll")),
        ("/1/votes", json!(3)),
        ("/2/metadata/etincelle/zoom", json!(2)),
        ("/3/cell_type", json!("raw")),
    ] {
        assert_eq!(stored["cells"].pointer(pointer), Some(&value), "{pointer}");
    }
}

#[test]
fn saved_outputs_are_read_and_every_cell_waits() {
    let mut cell = code("1 / 0");
    cell["metadata"] = json!({ "etincelle": { "waiting": false } });
    cell["outputs"] = json!([
        { "output_type": "stream", "name": "stderr", "text": ["a\n", "b"] },
        { "output_type": "execute_result", "data": { "text/html": ["<b>", "</b>"], "application/json": [1] } },
        { "output_type": "error", "traceback": ["\u{1b}[0;31mZeroDivisionError\u{1b}[0m", "oops"] },
    ]);
    let notebook = open("a.ipynb", &ipynb(json!({}), json!([cell]))).unwrap();
    let data = json!({ "text/html": "<b></b>", "application/json": [1] }).as_object().cloned().unwrap();
    let printed = Output::Stream { is_error: true, text: "a\nb".into() };
    let expected = [printed, Output::Data(data), Output::Error("ZeroDivisionError\noops".into())];
    assert_eq!(notebook.cells[0].run.as_ref().unwrap().outputs, expected);
    assert!(from_stored(&to_stored(&notebook)).unwrap().cells[0].waiting);
}

#[test]
fn other_notebooks_keep_the_language_of_each_cell() {
    let cells = json!(["%md\n# Hi", "SELECT 1", "%python\nx = 1", "%scala\nval x = 1", "%sh\nls"].map(code));
    let metadata = json!({ "application/vnd.databricks.v1+notebook": { "language": "sql" } });
    let notebook = open("a.ipynb", &ipynb(metadata, cells)).unwrap();
    let expected = [
        (Kind::Markdown, "# Hi"),
        (Kind::Sql, "SELECT 1"),
        (Kind::Python, "x = 1"),
        (Kind::Raw, "%scala\nval x = 1"),
        (Kind::Python, "%sh\nls"),
    ];
    assert_eq!(inputs(&notebook), expected);
    assert_eq!(inputs(&from_stored(&to_stored(&notebook)).unwrap()), expected);

    let old = json!({ "nbformat": 3, "worksheets": [{ "cells": [
        { "cell_type": "heading", "level": 2, "source": ["Old"] }, { "cell_type": "code", "input": ["1"] },
    ] }] });
    assert_eq!(
        inputs(&open("a.ipynb", &old.to_string()).unwrap()),
        [(Kind::Markdown, "## Old"), (Kind::Python, "1")]
    );
}

#[test]
fn a_python_file_is_cut_at_its_markers() {
    let percent = "\u{feff}import os\r\n# %% [markdown]\r\n# # Title\r\n#\r\n# Text\r\n#%% Two\r\ns = '''\r\n# %%\r\n'''\r\n";
    let expected = [
        (Kind::Python, "import os"),
        (Kind::Markdown, "# Title\n\nText"),
        (Kind::Python, "s = '''\n# %%\n'''"),
    ];
    assert_eq!(inputs(&open("a.py", percent).unwrap()), expected);
    let databricks = "# Databricks notebook source\n# MAGIC %md\n# MAGIC Hi\n\n# COMMAND ----------\n\n\
        # DBTITLE 1,Count\n# MAGIC %sql\n# MAGIC SELECT 1\n\n# COMMAND ----------\n\ndisplay(df)\n";
    let expected = [(Kind::Markdown, "Hi"), (Kind::Sql, "SELECT 1"), (Kind::Python, "display(df)")];
    assert_eq!(inputs(&open("a.py", databricks).unwrap()), expected);
}

#[test]
fn a_script_prints_what_a_cell_shows() {
    for (source, expected) in [
        ("x = 1\nx + 1  # two", "x = 1\ndisplay(x + 1)  # two"),
        ("a, b", "display((a, b))"),
        ("(df\n  .limit(1)  # )\n)", "display((df\n  .limit(1)  # )\n))"),
        ("x = 1; x == 2", "x = 1; display(x == 2)"),
        ("f(a=lambda b=1: b)", "display(f(a=lambda b=1: b))"),
        ("%time df.count()", "display(df.count())"),
        ("!pip install it's\n7 % 2", "# !pip install it's\ndisplay(7 % 2)"),
        ("if x:\n    %matplotlib inline", "if x:\n    pass  # %matplotlib inline"),
        ("%env A=b", "import os; os.environ[\"A\"] = \"b\""),
        ("import findspark\nfindspark.init()", "pass\npass"),
        ("%%sql\nSELECT 1", "display(spark.sql(\"SELECT 1\"))"),
        ("%%bash\nls\nwc -l a", "# %%bash\n# ls\n# wc -l a"),
        (
            "%%writefile -a a.py\nx\ny",
            "with open(\"a.py\", \"a\", encoding=\"utf-8\") as _file:\n    _file.write(\"\"\"x\ny\n\"\"\")",
        ),
    ] {
        assert_eq!(script(Kind::Python, source), expected);
    }
    for unchanged in [
        "df;",
        "x += 1",
        "x: int",
        "if a: b; c",
        "for x in y:\n    x",
        "df.show(3)",
        "display(df)",
        "s = '''\n%x\n'''",
        "x = (7\n% 2)",
    ] {
        assert_eq!(script(Kind::Python, unchanged), unchanged);
    }
    let two = "SET a=b; -- it's ;\nSELECT ';', r'\\' ;/* ; */";
    assert_eq!(
        script(Kind::Sql, two),
        "spark.sql(\"SET a=b\")\ndisplay(spark.sql(\"\"\"-- it's ;\nSELECT ';', r'\\\\'\"\"\"))"
    );
}

#[test]
fn a_program_may_make_its_own_context() {
    let context = Cell::new(Kind::Python, "c = SparkContext('local')\n%time sqlContext.tables()");
    let alone = to_script(&of(vec![context.clone()]), &[]);
    assert!(alone.contains(".stop(); c = SparkContext('local'); spark = "), "{alone}");
    assert_eq!(alone.matches("sqlContext = SQLContext(sc)").count(), 2);
    let after_a_view =
        to_script(&of(vec![Cell::new(Kind::Sql, "CREATE TEMP VIEW v AS SELECT 1"), context]), &[]);
    assert!(
        after_a_view.contains("\nc = SparkSession.builder.getOrCreate().sparkContext\n"),
        "{after_a_view}"
    );
}

#[test]
fn text_stays_text_in_a_script() {
    let mut notebook =
        of(vec![Cell::new(Kind::Markdown, "a\rboom()\nb"), Cell::new(Kind::Sql, "SELECT\n\"\"\"\"")]);
    notebook.name = "coding: rot13\nboom()".into();
    let program = to_script(&notebook, &[]);
    assert!(program.split(['\n', '\r']).all(|line| !line.starts_with("boom")));
    assert!(program.lines().take(2).all(|line| !line.contains("coding")));
    assert!(program.contains(r#"\"\"\"\""""))"#));
}

#[test]
fn an_export_defines_the_tables_that_it_needs_and_reopens_whole() {
    let source = |table: &str, code: &str| Source { table: table.into(), code: code.into() };
    let sources = [
        source("dogs", "make_dogs('pets')"),
        source("unused", "make_unused()"),
        source("pets", "make_pets()"),
    ];
    let query = Cell { view: Some("result".into()), ..Cell::new(Kind::Sql, "SELECT * FROM Dogs") };
    let chart =
        Cell::with_form(Kind::Chart, &json!({ "table": "result" }), "spark.table('result').show()".into());
    let notebook = of(vec![query, chart, Cell::showing("pets")]);
    assert_eq!(sources_used(&notebook, &sources), ["pets", "dogs"]);
    assert!(
        to_script(&notebook, &sources)
            .contains("Dogs\")).createOrReplaceTempView(\"result\")\ndisplay(spark.table(\"result\"))")
    );

    let printing = Cell { view: Some("result".into()), ..Cell::new(Kind::Python, "df.show()") };
    assert!(to_script(&of(vec![printing]), &[]).ends_with("\ndf.show()\n"));

    let exported = to_ipynb(&notebook, &sources);
    let reopened = open("a.ipynb", &exported).unwrap();
    assert_eq!(inputs(&reopened)[..2], [(Kind::Python, "make_pets()"), (Kind::Python, "make_dogs('pets')")]);
    assert_eq!(of(reopened.cells[2..].to_vec()).fingerprint(), notebook.fingerprint());

    let edited = open("a.ipynb", &exported.replace(".show()", ".show(5)")).unwrap();
    assert_eq!(inputs(&edited)[3], (Kind::Python, "spark.table('result').show(5)"));
}

#[test]
fn an_export_that_is_edited_and_exported_again_reads_its_own_file_once() {
    let marks = |file: &str| Source {
        table: "marks".into(),
        code: format!("(spark.read.csv(\"{file}\")\n    .limit(9)).createOrReplaceTempView(\"marks\")"),
    };
    let (own, unrelated) = ([marks("marks.csv")], [marks("other.csv")]);
    let notebook = of(vec![Cell::new(Kind::Sql, "SELECT * FROM marks")]);
    let mut reopened = open("a.ipynb", &to_ipynb(&notebook, &own)).unwrap();
    reopened.cells[0].source += "\nprint(spark.table('marks').count())";
    for sources in [&own, &unrelated] {
        assert_eq!(inputs(&open("a.ipynb", &to_ipynb(&reopened, sources)).unwrap()), inputs(&reopened));
        let script = open("a.py", &to_script(&notebook, &own)).unwrap();
        assert_eq!(to_script(&script, sources).matches("spark.read.csv").count(), 1);
    }
    assert_eq!(sources_used(&reopened, &own), ["marks"]);
    assert_eq!(sources_used(&reopened, &unrelated), [""; 0]);

    reopened.cells[0].source.insert_str(0, "before = spark.table('marks')\n");
    assert_eq!(sources_used(&reopened, &unrelated), ["marks"]);
}

#[test]
fn no_text_breaks_the_readers_or_is_changed_by_storing_it() {
    let pieces = [
        "é", "'", "\"\"\"", "\\", "\n", "#", "(", ")", ";", "=", " ", "%", "r", "--", "/*", "`", "display",
        "🐕", ":", "# %%",
    ];
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..2000 {
        let text: String = (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let notebook =
            of([Kind::Python, Kind::Sql, Kind::Markdown].map(|kind| Cell::new(kind, &text)).into());
        assert_eq!(inputs(&from_stored(&to_stored(&notebook)).unwrap()), inputs(&notebook));
        assert!(open("a.py", &to_script(&notebook, &[])).is_ok());
    }
}
