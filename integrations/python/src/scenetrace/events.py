from __future__ import annotations

from collections.abc import Iterable, Iterator


def read_events(pieces: Iterable[bytes]) -> Iterator[tuple[bytes, bytes]]:
    """The name and the data of each server-sent event."""
    event, data = b"", list[bytes]()
    for line in _lines(pieces):
        if not line:
            if event or data:
                yield event, b"\n".join(data)
            event, data = b"", []
        field, _, value = line.partition(b":")
        if field == b"event":
            event = value.removeprefix(b" ")
        elif field == b"data":
            data.append(value.removeprefix(b" "))


def _lines(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """httpx's `iter_lines` would also break at characters that a file's name may hold."""
    rest = b""
    for piece in pieces:
        lines = (rest + piece).splitlines(keepends=True)
        # A carriage return at the very end may be the first half of a line break.
        rest = lines.pop() if lines and not lines[-1].endswith(b"\n") else b""
        yield from (line.rstrip(b"\r\n") for line in lines)
    if rest.endswith(b"\r"):
        yield rest[:-1]
