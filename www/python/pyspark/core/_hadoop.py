"""The Hadoop formats that need no Java class of the user's: text, and uncompressed sequence files."""

import struct
from collections.abc import Iterator
from io import BytesIO
from typing import Any

from pyspark._unsupported import refuse
from pyspark.core import _files
from pyspark.core._lineage import Lineage, Source

_PACKAGE = "org.apache.hadoop.io."
_HEADER = b"SEQ\x06"
_SYNC = b"etincelle-sync-1"
_NUMBERS = {
    "BooleanWritable": ">?",
    "IntWritable": ">i",
    "LongWritable": ">q",
    "FloatWritable": ">f",
    "DoubleWritable": ">d",
}
# How a MapWritable names the class of each key and value.
_CLASS_IDS = {
    "BooleanWritable": -126,
    "BytesWritable": -125,
    "FloatWritable": -124,
    "IntWritable": -123,
    "LongWritable": -122,
    "MapWritable": -121,
    "NullWritable": -119,
    "Text": -116,
}
_OWN_CLASS = "DoubleWritable"


def read(path: str, input_format: str, partitions: int, *converters: str | None) -> Source:
    kind = _format(input_format, "InputFormat", converters)
    if kind == "Text":
        return _files.read("hadoopFile", path, "lines", partitions, _files.read_numbered_lines)
    return _files.read("sequenceFile", path, "files", partitions, _read_sequences)


def save(rdd: Lineage, path: str, output_format: str, codec: str | None, *converters: str | None) -> None:
    stem = "part-r-" if ".mapreduce." in output_format else "part-"
    if _format(output_format, "OutputFormat", converters) == "Text":
        _files.save(rdd, "saveAsHadoopFile", path, _encode_text, codec, stem)
    elif codec:
        raise refuse("compressed sequence files")
    else:
        _files.save(rdd, "saveAsSequenceFile", path, _encode_sequence, None, stem)


def setting(conf: dict[str, str] | None, *keys: str) -> str:
    for key in keys:
        if conf and key in conf:
            return conf[key]
    raise ValueError(f"The configuration lacks {keys[0]}.")


def check_settings(conf: dict[str, str] | None) -> None:
    """Any setting but a class or a place would change the result."""
    for key in conf or ():
        if not key.endswith(("class", "dir")):
            raise refuse(f"the Hadoop setting {key}")


def _format(name: str, suffix: str, converters: tuple[str | None, ...]) -> str:
    kind = name.rpartition(".")[2].removesuffix(suffix)
    if any(converters) or kind not in ("Text", "SequenceFile"):
        raise refuse(f"the Java class {next(filter(None, converters), name)}")
    return kind


def _encode_text(pairs: Iterator[Any]) -> bytes:
    return _files.encode_lines("\t".join(str(part) for part in pair if part is not None) for pair in pairs)


def _class_of(value: Any) -> str:
    if isinstance(value, int) and not isinstance(value, bool):
        return "IntWritable" if -(1 << 31) <= value < 1 << 31 else "LongWritable"
    classes = {
        bool: "BooleanWritable",
        float: "DoubleWritable",
        str: "Text",
        dict: "MapWritable",
        type(None): "NullWritable",
    }
    if isinstance(value, bytes | bytearray):
        return "BytesWritable"
    if type(value) not in classes:
        raise refuse(f"a {type(value).__name__} in a sequence file")
    return classes[type(value)]


def _common_class(values: list[Any]) -> str:
    classes = set(map(_class_of, values)) or {"NullWritable"}
    if classes == {"IntWritable", "LongWritable"}:
        return "LongWritable"
    if len(classes) > 1:
        raise ValueError(f"A sequence file cannot mix {' and '.join(sorted(classes))}.")
    return classes.pop()


def _encode_sequence(items: Iterator[Any]) -> bytes:
    pairs = list(items)
    classes = [_common_class([pair[side] for pair in pairs]) for side in (0, 1)]
    # After the classes: no compression of values, none of blocks, and no metadata.
    parts = [_HEADER, *(_write("Text", _PACKAGE + name) for name in classes), bytes(6), _SYNC]
    for pair in pairs:
        key, value = map(_write, classes, pair)
        parts += [struct.pack(">ii", len(key) + len(value), len(key)), key, value]
    return b"".join(parts)


def _write(kind: str, value: Any) -> bytes:
    if kind in _NUMBERS:
        return struct.pack(_NUMBERS[kind], value)
    if kind == "Text":
        data: bytes = value.encode()
        width = (len(data).bit_length() + 7) // 8
        return (bytes([len(data)]) if len(data) < 128 else bytes([144 - width]) + len(data).to_bytes(width)) + data
    if kind == "BytesWritable":
        return struct.pack(">i", len(value)) + bytes(value)
    if kind == "MapWritable":
        own = (_PACKAGE + _OWN_CLASS).encode()
        items = [(_class_of(item), item) for pair in value.items() for item in pair]
        entries = (struct.pack(">b", _CLASS_IDS.get(name, 1)) + _write(name, item) for name, item in items)
        return struct.pack(">bbH", 1, 1, len(own)) + own + struct.pack(">i", len(value)) + b"".join(entries)
    return b""


def _read_sequences(blocks: list[bytes]) -> Iterator[tuple[Any, Any]]:
    for uri, _, data in _files.pieces(blocks):
        stream = BytesIO(data)
        if stream.read(4) != _HEADER:
            raise ValueError(f"{uri} is not a sequence file.")
        classes = [_read("Text", stream).removeprefix(_PACKAGE) for _ in range(2)]
        if any(stream.read(2)):
            raise refuse("compressed sequence files")
        for _ in range(2 * _number(">i", stream)):
            _read("Text", stream)
        stream.read(len(_SYNC))
        while stream.tell() < len(data):
            if _number(">i", stream) < 0:
                stream.read(len(_SYNC))
            else:
                stream.read(4)
                yield _read(classes[0], stream), _read(classes[1], stream)


def _number(layout: str, stream: BytesIO) -> Any:
    return struct.unpack(layout, stream.read(struct.calcsize(layout)))[0]


def _read(kind: str, stream: BytesIO) -> Any:
    if kind in _NUMBERS:
        return _number(_NUMBERS[kind], stream)
    if kind == "Text":
        first = _number(">B", stream)
        return stream.read(first if first < 128 else int.from_bytes(stream.read(144 - first))).decode(errors="replace")
    if kind == "BytesWritable":
        return bytearray(stream.read(_number(">i", stream)))
    if kind == "MapWritable":
        classes = {number: name for name, number in _CLASS_IDS.items()}
        for _ in range(_number(">b", stream)):
            number, length = struct.unpack(">bH", stream.read(3))
            classes[number] = stream.read(length).decode().removeprefix(_PACKAGE)
        items = [_read(classes.get(_number(">b", stream), "?"), stream) for _ in range(2 * _number(">i", stream))]
        return dict(zip(items[::2], items[1::2], strict=True))
    if kind != "NullWritable":
        raise refuse(f"the Java class {kind} in a sequence file")
    return None
