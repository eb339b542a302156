"""A file's bytes, whatever it is packed in. What a file is follows from its content, never from its name."""

import bz2
import gzip
import io
import lzma
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, Literal

import attrs
import zstandard

from linkage.errors import InputError

Packing = Literal["none", "gzip", "zstd", "bzip2", "xz", "zip"]
Content = Literal["text", "xlsx", "parquet", "dbn"]

_PACKINGS: dict[bytes, Packing] = {
    b"\x1f\x8b": "gzip",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"BZh9": "bzip2",
    b"\xfd7zXZ": "xz",
    b"PK\x03\x04": "zip",
}
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, zstandard.ZstdError)


class _Zstd(io.RawIOBase):
    """zstandard's own reader takes a file that was cut short for a whole one."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._frame: zstandard.ZstdDecompressionObj | None = None
        self._ready = io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not (count := self._ready.readinto(buffer)):
            packed = b""
            if self._frame and self._frame.eof:
                packed, self._frame = self._frame.unused_data, None
            packed = packed or self._file.read(8192)
            if not packed:
                if self._frame:
                    raise EOFError("it is cut short")
                return 0
            self._frame = self._frame or zstandard.ZstdDecompressor().decompressobj()
            self._ready = io.BytesIO(self._frame.decompress(packed))
        return count


@attrs.frozen
class Source:
    name: str  # as the user gave it
    path: Path  # a regular file, which can be read more than once
    packing: Packing = "none"
    content: Content = "text"

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            with ExitStack() as stack:
                yield stack.enter_context(self._unpacked(stack.enter_context(self.path.open("rb"))))
        except _DAMAGE as error:
            raise InputError(f"cannot read {self.name}: {getattr(error, 'strerror', 0) or error}") from None

    def _unpacked(self, file: IO[bytes]) -> Any:
        if self.packing == "zip":
            archive = zipfile.ZipFile(file)
            members = [m for m in archive.infolist() if not m.is_dir() and "__MACOSX" not in m.filename]
            if len(members) != 1 or members[0].flag_bits & 1:
                raise InputError(f"{self.name} is not a zip of one unencrypted file: unpack it first")
            return archive.open(members[0])
        if self.packing == "zstd":
            return io.BufferedReader(_Zstd(file), 1 << 16)
        openers: dict[str, Any] = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
        return openers[self.packing](file) if self.packing in openers else file

    def start(self, size: int) -> bytes:
        with self.open() as file:
            return file.read(size)


def _identify(name: str, path: Path) -> Source:
    source = Source(name, path)
    start = source.start(8)
    packing = next((p for magic, p in _PACKINGS.items() if start.startswith(magic)), None)
    if packing == "zip":
        with source.open() as file:
            members = zipfile.ZipFile(file).namelist()
        if "xl/workbook.xml" in members:
            return attrs.evolve(source, content="xlsx")
    if start.startswith(b"\xd0\xcf\x11\xe0") or (packing == "zip" and "content.xml" in members):
        raise InputError(f"{name} is an .xls, .ods or encrypted workbook: save it as .xlsx or CSV")
    source = attrs.evolve(source, packing=packing or "none")
    start = source.start(4)
    if not start:
        raise InputError(f"{name} is empty")
    if start == b"PAR1":
        if packing:
            raise InputError(f"{name} is a packed Parquet file: unpack it first")
        return attrs.evolve(source, content="parquet")
    return attrs.evolve(source, content="dbn") if start[:3] == b"DBN" and start[3:] < b"\t" else source


@contextmanager
def open_source(path: Path | str) -> Iterator[Source]:
    """`-` is standard input. A pipe is copied to a temporary file first."""
    name, path = str(path), Path(path)
    if path.is_dir():
        raise InputError(f"{name} is a folder, not a file")
    if name != "-" and (path.is_file() or not path.exists()):
        yield _identify(name, path.absolute())
        return
    with tempfile.NamedTemporaryFile(prefix="linkage-") as copy:
        if name == "-":
            shutil.copyfileobj(sys.stdin.buffer, copy)
        else:
            with Source(name, path).open() as pipe:
                shutil.copyfileobj(pipe, copy)
        copy.flush()
        yield _identify("standard input" if name == "-" else name, Path(copy.name))
