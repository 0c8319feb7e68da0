"""Bytes and text from disk within limits, and whole files back onto it."""

import codecs
import os
import re
import secrets
import shutil
import stat
from collections.abc import Iterable
from pathlib import Path

from .errors import InputError, warn
from .values import in_full

PathLike = str | os.PathLike[str]

LARGEST_TABLE = 200_000_000  # bytes; also for material libraries
LARGEST_SETTINGS = 1_000_000  # bytes, for a column file or a calibration

_WRITE_BITS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950", "cp874"]


def read_bytes(path: PathLike, limit: int) -> bytes:
    try:
        with open(os.fspath(path), "rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit
            data = b"" if too_large else file.read(limit + 1)
    except (OSError, TypeError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}.") from None
    if too_large or len(data) > limit:
        raise InputError(f"{path} is too large: the limit for this kind of file is {in_full(limit / 1e6)} MB.")
    return data


def decode(data: bytes, name: PathLike, encoding: str | None = None) -> str:
    """Return the text, by its byte-order mark, else as UTF-16 or UTF-8.

    The last resort is a Windows code page, which is a guess and says so.
    """
    encoding = next((marked for mark, marked in _MARKS if data.startswith(mark)), encoding)
    head = data[:2000]
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"encoding = {encoding!r} is unknown. Try cp1252, cp1250 or utf-8.", "encoding") from None
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{name} is not {encoding} text, at byte {error.start}.", "encoding") from None
        lossy = data.decode(errors="replace")
        if len(re.findall("[\xa0-\u024f]", lossy)) > 2 * lossy.count("\ufffd"):  # its other accents are UTF-8
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"{name} is UTF-8, except for one wrong byte on line {line}: retype that line.") from None
        text = _decode_code_page(data, name)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError(f"{name} is not a text file.")
    return text


def _decode_code_page(data: bytes, name: PathLike) -> str:
    page = "cp1252"
    if re.search(rb"[\x80-\xff]{4}", data):  # Western text has accents here and there, not whole words of them
        from charset_normalizer import from_bytes

        sample = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", data)[:2000])
        guess = from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()
        page = guess.encoding if guess else page
    try:
        text = data.decode(page)
    except UnicodeDecodeError:
        raise InputError(
            f"{name} is in no known text encoding. Save it as UTF-8, or name its encoding.", "encoding"
        ) from None
    if "\x00" not in text:
        message = f"{name} is not UTF-8 and was read as {page}. If its names look wrong, give its encoding."
        warn(message)
    return text


def require_distinct(output: PathLike | None, others: Iterable[PathLike | None]) -> None:
    """Refuse to write over an input, or one output over another, under any of its names."""
    for other in others:
        if output is not None and other is not None:
            exist = os.path.exists(output) and os.path.exists(other)
            if os.path.samefile(output, other) if exist else os.path.realpath(output) == os.path.realpath(other):
                raise InputError(f"the output {output} would overwrite {other}, which it is made from or with.")


def require_writable(path: PathLike) -> None:
    """Refuse a file that is write-protected.

    Replacing a file needs only its folder's leave, and root may write anything, so the file's own mode is read.
    """
    if os.path.isfile(path) and not (os.stat(path).st_mode & _WRITE_BITS and os.access(path, os.W_OK)):
        raise InputError(f"cannot write {path}: it is write-protected.")


def write_whole(path: PathLike, content: str | bytes) -> None:
    """Write the file so that it ends up complete, or stays as it was."""
    data = content.encode() if isinstance(content, str) else content
    require_writable(path)
    target = Path(os.path.realpath(path))
    draft = target.parent / f".osconfine-{secrets.token_hex(6)}.tmp"
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe must not be replaced
            Path(path).write_bytes(data)
            return
        try:
            with open(draft, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}.") from None
