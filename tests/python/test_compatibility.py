from compatibility import PAGE, page


def test_the_page_is_current(spark):
    assert PAGE.read_text(encoding="utf-8") == page(spark), "run `cargo xtask docs`"
