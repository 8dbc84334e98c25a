"""Files behave in the lab as on a disk. Run by python.test.mjs; it also passes under CPython."""

import errno
import glob
import gzip
import os
import shutil
import tempfile
import zipfile
from pathlib import Path


def fails(code, action, *arguments):
    try:
        action(*arguments)
    except OSError as error:
        assert error.errno == code, error
    else:
        raise AssertionError(f"{action} did not fail")


with tempfile.TemporaryDirectory() as top:
    os.chdir(top)
    note = Path("été/notes.txt")
    note.parent.mkdir()
    note.write_text("un\n", encoding="utf-8")
    with note.open("a") as file:
        file.write("deux\n")
        file.flush()
        assert note.read_text() == "un\ndeux\n"
    with note.open("r+b") as file:
        file.seek(-5, os.SEEK_END)
        file.write(b"DE")
        file.truncate()
        file.seek(7)
        file.write(b"!")
    assert note.read_bytes() == b"un\nDE\0\0!"
    note.write_text("x")
    assert note.stat().st_size == 1

    fails(errno.ENOENT, open, "absent.txt")
    fails(errno.ENOENT, open, "absent/a.txt", "w")
    fails(errno.EEXIST, open, note, "x")
    fails(errno.EISDIR, open, "été")
    fails(errno.ENOTEMPTY, os.rmdir, "été")
    fails(errno.ENOTDIR, os.listdir, note)

    with open("été/open.txt", "w") as file:
        os.rename("été", "summer")
        file.write("moved while open")
    assert Path("summer/open.txt").read_text() == "moved while open"
    os.replace("summer/open.txt", "summer/notes.txt")
    shutil.copytree("summer", "copy")
    assert sorted(glob.glob("**/*.txt", recursive=True)) == ["copy/notes.txt", "summer/notes.txt"]
    assert os.path.samefile("copy", "summer/../copy")

    with tempfile.TemporaryFile(dir=".") as file:
        file.write(b"nameless")
        file.seek(0)
        assert file.read() == b"nameless"
    assert sorted(os.listdir()) == ["copy", "summer"]

    large = bytes(range(256)) * 20_000
    with gzip.open("large.gz", "wb", compresslevel=0) as file:
        file.write(large)
    with zipfile.ZipFile("all.zip", "w") as archive:
        archive.write("large.gz")
    with zipfile.ZipFile("all.zip") as archive:
        assert gzip.decompress(archive.read("large.gz")) == large
    os.chdir("/")

assert not os.path.exists(top)
print("as on a disk")
