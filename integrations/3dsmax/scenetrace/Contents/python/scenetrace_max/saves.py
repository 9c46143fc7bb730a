"""What happens around a save. 3ds Max writes the scene, and then adds the custom streams."""

from __future__ import annotations

import json
import os
import time
from abc import ABC, abstractmethod
from dataclasses import dataclass

from .beside import remove_beside, write_beside
from .client import Client
from .log import log, logged
from .manifest import Container, entry_of, left_out, manifest_of
from .settings import Settings, SettingsSource
from .worker import Worker

# 2 is Edit > Hold, and 3 an autobackup.
SCENE_SAVE = 1
INDEXED_EXTENSIONS = (".max", ".maxc", ".chr", ".mat")
SHUTDOWN_SECONDS = 3.0

_REINDEX = "mutation ($path: String!) { reindex(path: $path) { id } }"


class Host(ABC):
    @abstractmethod
    def containers(self) -> list[Container]:
        """Those that are saved in the scene itself."""

    @abstractmethod
    def set_stream(self, text: str | None) -> None:
        """What 3ds Max writes as the manifest stream; None for no stream."""


@dataclass
class _Save:
    settings: Settings
    before: tuple[int, int, int] | None
    is_written: bool = False
    for_file: dict[str, object] | None = None


class Saves:
    def __init__(self, host: Host, settings: SettingsSource) -> None:
        self._host = host
        self._settings = settings
        # By path: a container may save its definition in the middle of its scene's save.
        self._open: dict[str, _Save] = {}
        # Two, so that a server that hangs delays no manifest.
        self._disk = Worker()
        self._network = Worker()

    def starts(self, process: int, path: str) -> None:
        self._open.pop(_key(path), None)
        if process == SCENE_SAVE and path.lower().endswith(INDEXED_EXTENSIONS):
            self._open[_key(path)] = _Save(self._settings.current(), _stamp(path))

    def before_streams(self, path: str) -> None:
        save = self._open.get(_key(path))
        if save is None:
            return
        # The events also come after a save that failed, and the old file has the old rules.
        save.is_written = _stamp(path) not in (None, save.before)
        form = save.settings.manifest
        # The other formats hold a part of the scene at most.
        if not save.is_written or form == "off" or not path.lower().endswith(".max"):
            return
        manifest = self._manifest(path)
        if manifest is None:
            return
        # Also the way out when the stream cannot be set.
        save.for_file = manifest
        if form != "file":
            self._host.set_stream(json.dumps(manifest))
        if form == "stream":
            save.for_file = None

    def after_streams(self, path: str) -> None:
        save = self._open.pop(_key(path), None)
        if save is None:
            return
        if not save.is_written:
            log(f"{path} did not change, so its save is taken to have failed.")
            return
        if save.settings.manifest in ("stream", "both"):
            # Or the next autobackup, or another scene, would be saved with it.
            with logged("Clearing the manifest stream"):
                self._host.set_stream(None)
        saved = os.stat(path)
        self._disk.submit(f"Finishing {path}", lambda: self._follow_up(path, save, saved))

    def finish(self, seconds: float = SHUTDOWN_SECONDS) -> None:
        """3ds Max Batch exits right after its last save."""
        deadline = time.monotonic() + seconds
        if not (self._disk.wait(deadline) and self._network.wait(deadline)):
            log("3ds Max closed before the server was told of every save.")

    def _manifest(self, path: str) -> dict[str, object] | None:
        containers = self._host.containers()
        entries = [entry_of(each) for each in containers if isinstance(each.name, str)]
        unread = left_out(entries) + ["a container's name"] * (len(entries) < len(containers))
        if unread:
            log(f"The manifest of {path} leaves out what could not be read: {', '.join(unread)}.")
        return manifest_of(entries) if entries else None

    def _follow_up(self, path: str, save: _Save, saved: os.stat_result) -> None:
        with logged(f"Updating the manifest beside {path}"):
            if save.for_file is not None:
                write_beside(path, save.for_file, saved)
            elif save.settings.manifest != "off":
                remove_beside(path)
        if save.settings.url and save.settings.reindex:
            self._network.submit(f"Re-indexing {path}", lambda: _reindex(save.settings, path))


def _reindex(settings: Settings, path: str) -> None:
    job = Client(settings).request(_REINDEX, {"path": path})["reindex"]
    log(f"The server re-indexes {path} as job {job['id']}.")


def _key(path: str) -> str:
    return os.path.normcase(os.path.abspath(path))


def _stamp(path: str) -> tuple[int, int, int] | None:
    try:
        found = os.stat(path)
    except OSError:
        return None
    return (found.st_ino, found.st_size, found.st_mtime_ns)
