"""Undoes one layer of compression, or takes a file from an archive, for the compiled readers."""

import importlib
import io
import tarfile
import zipfile
from collections.abc import Callable
from typing import IO, Any

Choose = Callable[[list[str]], int]
# Takes some more of the content, and how much of the packed data has been read. It raises past the readers' limit.
Keep = Callable[[bytes, int], None]

_BLOCK = 1 << 18
_MOST_MEMBERS = 10000


def _decompressor(kind: str) -> Any:
    if kind == "gzip":
        return importlib.import_module("zlib").decompressobj(31)
    module, name = {"bzip2": ("bz2", "BZ2"), "xz": ("lzma", "LZMA"), "zstd": ("compression.zstd", "Zstd")}[kind]
    try:
        found = importlib.import_module(module)
    except ImportError:
        found = importlib.import_module(f"backports.{module.split('.')[-1]}")
    return getattr(found, f"{name}Decompressor")()


def _decompress(kind: str, packed: bytes, keep: Keep) -> None:
    """The modules' own file objects end in silence at a later stream that is damaged."""
    view, at, end = memoryview(packed), 0, len(packed.rstrip(b"\0"))
    while at < end:
        stream, size = _decompressor(kind), 256
        while not stream.eof:
            given = getattr(stream, "unconsumed_tail", b"")
            if not given and getattr(stream, "needs_input", True):
                given = view[at : at + size]
                at, size = at + len(given), min(2 * size, _BLOCK)
            block = stream.decompress(given, _BLOCK)
            if at == len(packed) and not (block or given or stream.eof):
                raise EOFError("the file is cut short")
            keep(block, at)
        at -= len(stream.unused_data)
        while at < end and packed[at] == 0:
            at += 1


def _open_member(kind: str, source: IO[bytes], choose: Choose) -> IO[bytes] | None:
    if kind == "zip":
        zipped = zipfile.ZipFile(source)
        entries = [entry for entry in zipped.infolist() if not entry.is_dir()]
        if len(entries) > _MOST_MEMBERS:
            return None
        return zipped.open(entries[choose([entry.filename for entry in entries])])
    archive = tarfile.TarFile(fileobj=source, errors="replace")
    members = [member for member in archive if member.isreg()]
    if len(members) > _MOST_MEMBERS:
        return None
    return archive.extractfile(members[choose([member.name for member in members])])


def unpack(kind: str, packed: bytes, choose: Choose, keep: Keep, refusal: type[Exception]) -> str:
    """Returns what is wrong with the data, if anything. `choose` and `keep` may raise a `refusal`."""
    try:
        if kind not in ("zip", "tar"):
            _decompress(kind, packed, keep)
            return ""
        source = io.BytesIO(packed)
        if (member := _open_member(kind, source, choose)) is None:
            return f"has more than {_MOST_MEMBERS} members; unpack the graph's file first"
        while block := member.read(_BLOCK):
            keep(block, source.tell())
    except (refusal, MemoryError):
        raise
    except ImportError:
        return (
            "needs Python 3.14 or the package backports.zstd"
            if kind == "zstd"
            else "needs a module that this Python lacks"
        )
    except RuntimeError as error:
        return f"cannot be read: {error}; unpack it first"
    except Exception as error:  # Each module has its own.
        return f"is damaged or cut short: {error}"
    return ""
