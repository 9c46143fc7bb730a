"""The log file. Several 3ds Max processes share it, so it is open only while a line is added."""

from __future__ import annotations

import os
import tempfile
import time
import traceback
import unicodedata
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Iterator

MAX_LOG_BYTES = 2**20


class PluginError(Exception):
    """A failure whose message is written for the user."""


def log(message: str) -> None:
    with suppress(OSError):
        path = log_path()
        path.parent.mkdir(parents=True, exist_ok=True)
        with suppress(OSError):
            if path.stat().st_size > MAX_LOG_BYTES:
                path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8") as file:
            file.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} {one_line(message)}\n")


@contextmanager
def logged(doing: str) -> Iterator[None]:
    """Turns any failure into a line of the log."""
    try:
        yield
    except (PluginError, OSError) as error:
        log(f"{doing} failed: {error}")
    except Exception:
        log(f"{doing} failed: {traceback.format_exc()}")


def log_path() -> Path:
    if os.environ.get("SCENETRACE_MAX_LOG"):
        return Path(os.environ["SCENETRACE_MAX_LOG"])
    folder = os.environ.get("LOCALAPPDATA") or tempfile.gettempdir()
    return Path(folder, "scenetrace", "3dsmax.log")


def one_line(text: str) -> str:
    """Escapes control characters, so that a file's name cannot pass for a line of ours."""
    return "".join(
        ascii(each)[1:-1] if unicodedata.category(each) in ("Cc", "Cs", "Zl", "Zp") else each
        for each in text
    )
