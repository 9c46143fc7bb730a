from __future__ import annotations

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


@contextmanager
def new_file(path: Path) -> Iterator[BinaryIO]:
    """A file that gets its name only once it is whole, and never in place of another."""
    _check_free(path)
    temporary = path.with_name(f"{path.name}.{uuid.uuid4().hex[:8]}.part")
    try:
        with temporary.open("xb") as file:
            yield file
        try:
            # Unlike a rename, a link fails where the name is taken. Some disks have no links.
            os.link(temporary, path)
        except OSError:
            _check_free(path)
            temporary.rename(path)
    finally:
        temporary.unlink(missing_ok=True)


def _check_free(path: Path) -> None:
    if os.path.lexists(path):
        raise FileExistsError(f"{path} already exists.")
