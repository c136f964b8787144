"""From a path to bytes and text: compression, encodings and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from discviz.errors import InputError
from discviz.io import limits

COMPRESSORS: dict[str, Any] = {".gz": gzip, ".bz2": bz2, ".xz": lzma}
_SIGNATURES = {".gz": rb"\x1f\x8b", ".bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", ".xz": rb"\xfd7zXZ"}
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


@dataclass(frozen=True)
class Document:
    """A file's decompressed content, and the suffix that hints at its format."""

    data: bytes
    suffix: str

    @cached_property
    def text(self) -> str:
        """The content with LF line ends, whatever its encoding."""
        text = _decode(self.data).replace("\r\n", "\n").replace("\r", "\n")
        if "\0" in text:
            raise InputError("The file is binary, and not in a format that discviz reads.")
        # Joined files carry byte-order marks inside; DOS programs end a file with Ctrl-Z.
        return text.replace("\ufeff", "").rstrip("\x1a")

    def lines(self, comment: str = "#%") -> Iterator[tuple[int, str]]:
        """Each stripped line that is neither empty nor a comment, with its number."""
        for number, line in enumerate(map(str.strip, self.text.split("\n")), 1):
            if line and line[0] not in comment:
                yield number, line

    def archive_names(self) -> list[str]:
        """The members of a zip archive whose unpacked size is within the limit."""
        with library_errors("zip"), zipfile.ZipFile(io.BytesIO(self.data)) as archive:
            limits.check_bytes(sum(item.file_size for item in archive.infolist()), " unpacked")
            return archive.namelist()


def format_suffix(path: Path) -> str:
    """The lower-case suffix under any compression suffix: ``.csv`` for ``edges.CSV.gz``."""
    inner = Path(path.stem) if path.suffix.lower() in COMPRESSORS else path
    return inner.suffix.lower()


def load(path: Path) -> Document:
    """Read a file, and decompress it if its first bytes ask for that."""
    try:
        if path.is_dir():
            raise InputError("This is a folder, not a file.")
        limits.check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            data = _bounded(file, "")
    except OSError as error:
        raise InputError(f"{error.strerror or error}.") from None
    for suffix, signature in _SIGNATURES.items():
        if re.match(signature, data):
            try:
                with COMPRESSORS[suffix].open(io.BytesIO(data)) as file:
                    data = _bounded(file, " decompressed")
            except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
                raise InputError(f"The compressed file is damaged or cut short: {error}.") from None
    if not data.strip():
        raise InputError("The file is empty.")
    return Document(data, format_suffix(path))


@contextmanager
def library_errors(kind: str) -> Iterator[None]:
    """Report a damaged binary file, for which libraries raise errors of almost any type."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"This is not a readable {kind} file: {error}") from error


def _bounded(file: Any, state: str) -> bytes:
    content = io.BytesIO()
    while chunk := file.read(2**22):
        content.write(chunk)
        limits.check_bytes(content.tell(), state)
    return content.getvalue()


def _decode(data: bytes) -> str:
    encoding = _wide_encoding(data)
    if encoding is None:
        try:
            return data.decode("utf-8")
        except UnicodeDecodeError as error:
            encoding = _narrow_encoding(data, error.start)
    try:
        return data.decode(encoding)
    except (ValueError, LookupError):
        raise InputError(
            f"The file is neither UTF-8 nor {encoding} text, nor a binary format that discviz "
            "reads. If it is text, save it as UTF-8."
        ) from None


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _narrow_encoding(data: bytes, first_bad_byte: int) -> str:
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    # In a mixture, one name would be spelt in two ways and become two vertices.
    if b"\0" not in data and not data.decode("utf-8", "ignore").isascii():
        line = len(data[: first_bad_byte + 1].splitlines())
        raise InputError(f"Line {line} is not UTF-8, though other text is. Save it all as UTF-8.")
    return "cp1252"
