"""Files a block at a time, for readers whose memory must not follow the file's length."""

import codecs
import os
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import nullcontext, suppress
from itertools import chain

from toricgf._errors import InputError
from toricgf._runtime import FilePath
from toricgf.text._text import _INVISIBLE, _LINE_END, _MARKS, MOST_BYTES, decoded

_BLOCK_BYTES = 1 << 18
_UNUSUAL = ["\0", *map(chr, _INVISIBLE)]


def byte_blocks(path: FilePath) -> tuple[str, Iterator[bytes]]:
    """The name for messages, and the content. `-` is standard input."""
    piped = os.fspath(path) == "-"
    name = "standard input" if piped else os.fspath(path)

    def blocks() -> Iterator[bytes]:
        size = 0
        try:
            with nullcontext(sys.stdin.buffer) if piped else open(path, "rb") as stream:
                while size <= MOST_BYTES and (block := stream.read(_BLOCK_BYTES)):
                    size += len(block)
                    yield block
        except (OSError, ValueError) as error:
            raise InputError(f"cannot read {name}: {getattr(error, 'strerror', error)}") from None
        if size > MOST_BYTES:
            raise InputError(f"{name} is larger than the limit of 1 GiB")

    return name, blocks()


def text_blocks(blocks: Iterator[bytes], name: str) -> Iterator[str]:
    """What `decoded` makes of the whole, cut between lines."""
    first, second = next(blocks, b""), next(blocks, b"")
    if not second:
        yield decoded(first, name).content
        return
    blocks = chain([first, second], blocks)
    encoding = next((encoding for mark, encoding in _MARKS if first.startswith(mark)), None)
    if encoding is None and 4 * first.count(0) > len(first):
        encoding = "utf-16-le" if first[1::2].count(0) > first[::2].count(0) else "utf-16-be"
    blocks = _whole_lines(_as_utf_8(blocks, encoding, name) if encoding else blocks)
    yield decoded(next(blocks), name).content
    for block in blocks:
        yield decoded_within(block, name)


def decoded_within(block: bytes, name: str) -> str:
    """As `decoded` would from the middle of a file, where there are no marks."""
    with suppress(UnicodeDecodeError):
        content = block.decode()
        if not any(map(content.__contains__, _UNUSUAL)) and unicodedata.is_normalized("NFC", content):
            return content
    return decoded(b"\n" + block, name).content[1:]


def with_newlines(content: str) -> str:
    """Every line end as a line feed."""
    if "\r" not in content:
        return content
    return _LINE_END.sub("\n", content) if "\r\r" in content else content.replace("\r\n", "\n").replace("\r", "\n")


def _as_utf_8(blocks: Iterable[bytes], encoding: str, name: str) -> Iterator[bytes]:
    try:
        yield from map(str.encode, codecs.iterdecode(blocks, encoding))
    except UnicodeDecodeError:
        raise InputError(f"{name} is cut short or damaged: it is not valid {encoding}") from None


def _whole_lines(blocks: Iterable[bytes]) -> Iterator[bytes]:
    pending: list[bytes] = []
    for block in blocks:
        # A carriage return at the very end may be the first half of a line end.
        if end := block.rfind(b"\n") + 1 or block.rstrip(b"\r").rfind(b"\r") + 1:
            yield b"".join([*pending, block[:end]])
            pending = []
        pending.append(block[end:])
    yield b"".join(pending).rstrip(b"\0")
