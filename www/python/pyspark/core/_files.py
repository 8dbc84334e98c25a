"""RDDs to and from files. The engine finds, splits and stores the files; this reads and writes their content."""

import os
import pickle
import zlib
from collections.abc import Callable, Iterator
from io import BytesIO
from typing import Any, NamedTuple

from pyspark import _pickling
from pyspark._unsupported import refuse
from pyspark.core._blocks import Items, Reader, batches, block, content
from pyspark.core._lineage import Lineage, Source, define

# Starts each file of saveAsPickleFile. The rest is pickled lists, one after the other.
_PICKLE_FORMAT = b"etincelle pickles 1\n"
_BOM = b"\xef\xbb\xbf"
# The extension and zlib's container for each of Hadoop's codecs.
_CODECS = {"GzipCodec": (".gz", 31), "DefaultCodec": (".deflate", 15), "DeflateCodec": (".deflate", 15)}

Encoder = Callable[[Iterator[Any]], bytes]


class Piece(NamedTuple):
    """A whole file, or some whole lines of one."""

    uri: str
    offset: int
    data: bytes


def pieces(blocks: list[bytes]) -> Iterator[Piece]:
    for uri, offset, data in (content(each).split(b"\0", 2) for each in blocks):
        yield Piece(uri.decode(), int(offset), data)


def engine_path(path: Any) -> str:
    from pyspark.sql.readwriter import _path

    return _path(path)


def read(operation: str, paths: Any, split: str, partitions: int, reader: Reader) -> Source:
    """`split` is "lines", "files" or "packed_files". As in Hadoop, commas separate paths."""
    from pyspark.sql.readwriter import source_path

    listed = [source_path(path) for path in _split_commas(os.fspath(paths))]
    return Source.lazy(lambda: define(operation, "files", paths=listed, split=split, partitions=partitions), reader)


def _split_commas(paths: str) -> list[str]:
    """A comma between braces belongs to a pattern."""
    found: list[str] = []
    for part in paths.split(","):
        if found and found[-1].count("{") > found[-1].count("}"):
            found[-1] += "," + part
        else:
            found.append(part)
    return found


def read_byte_lines(blocks: list[bytes]) -> Iterator[bytes]:
    for _, offset, data in pieces(blocks):
        yield from (data if offset else data.removeprefix(_BOM)).splitlines()


def read_lines(blocks: list[bytes]) -> Items:
    return (line.decode(errors="replace") for line in read_byte_lines(blocks))


def read_numbered_lines(blocks: list[bytes]) -> Iterator[tuple[int, str]]:
    for _, offset, data in pieces(blocks):
        for line in data.splitlines(keepends=True):
            yield offset, (line if offset else line.removeprefix(_BOM)).rstrip(b"\r\n").decode(errors="replace")
            offset += len(line)


def read_texts(blocks: list[bytes]) -> Items:
    return ((piece.uri, piece.data.decode(errors="replace")) for piece in pieces(blocks))


def read_binaries(blocks: list[bytes]) -> Items:
    return ((piece.uri, piece.data) for piece in pieces(blocks))


def read_records(length: int, blocks: list[bytes]) -> Iterator[bytes]:
    for uri, _, data in pieces(blocks):
        if len(data) % length:
            raise ValueError(f"{uri} has {len(data)} bytes, which is not a whole number of records of {length}.")
        yield from (data[start : start + length] for start in range(0, len(data), length))


def read_pickled(blocks: list[bytes]) -> Iterator[Any]:
    for uri, _, data in pieces(blocks):
        stream = BytesIO(data)
        if stream.read(len(_PICKLE_FORMAT)) != _PICKLE_FORMAT:
            raise refuse(f"pickle files that it did not write, such as {uri}")
        while stream.tell() < len(data):
            yield from pickle.load(stream)


def encode_lines(items: Iterator[Any]) -> bytes:
    return b"".join((item if isinstance(item, bytes) else str(item).encode()) + b"\n" for item in items)


def encode_pickled(items: Iterator[Any]) -> bytes:
    return _PICKLE_FORMAT + b"".join(map(_pickling.dumps, batches(items, 1024)))


def save(rdd: Lineage, action: str, path: Any, encode: Encoder, codec: str | None = None, stem: str = "part-") -> None:
    short_name = (codec or "").rpartition(".")[2]
    if codec and short_name not in _CODECS:
        raise refuse(f"the codec {codec}; GzipCodec works")
    extension, container = _CODECS.get(short_name, ("", 0))

    def write(items: Iterator[Any]) -> list[bytes]:
        listed = list(items)
        data = encode(iter(listed))
        return [block(len(listed), zlib.compress(data, wbits=container) if container else data)]

    node = rdd._compile(write)
    _pickling.call("save", rdd=node.handle, path=engine_path(path), stem=stem, extension=extension, description=action)
    rdd._after_job()


def checkpointed(rdd: Lineage, path: str) -> Source:
    save(rdd, "checkpoint", path, encode_pickled)
    return read("checkpoint", path, "files", 1, read_pickled)
