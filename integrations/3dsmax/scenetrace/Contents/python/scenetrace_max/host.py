"""The functions that startup.ms calls, and what they ask of 3ds Max. UI thread only."""

from __future__ import annotations

from pymxs import runtime as rt

from .actions import Actions, OpenScene
from .containers import saved_containers
from .log import logged
from .manifest import STREAM_NAME, Container
from .saves import Host, Saves
from .settings import SettingsSource


class Max(Host):
    def containers(self) -> list[Container]:
        return saved_containers()

    def set_stream(self, text: str | None) -> None:
        streams = rt.CustomSceneStreamManager
        if streams.doesStreamExist(STREAM_NAME):
            streams.deleteStream(STREAM_NAME)
        if text is not None:
            # Never loaded again, so a later save on a machine without us cannot carry it along.
            streams.createStream(
                STREAM_NAME, persistent=False, saveNonPersistentStream=True, noLoadOnSceneLoad=True
            )
            streams.setStreamData(STREAM_NAME, text)


_settings = SettingsSource()
_saves = Saves(Max(), _settings)
_actions = Actions(_settings)


def save_starts(process: int, path: str) -> None:
    with logged("Preparing for a save"):
        _saves.starts(process, path)


def before_streams(path: str) -> None:
    with logged("Writing the manifest"):
        _saves.before_streams(path)


def after_streams(path: str) -> None:
    with logged("Finishing a save"):
        _saves.after_streams(path)


def shuts_down() -> None:
    with logged("Shutting down"):
        _actions.stop()
        _saves.finish()


def ask(question: str) -> str:
    """What to show until there is an answer."""
    return _actions.ask(question, _open_scene())


def poll_answer() -> str:
    """Empty until there is one. An edittext control needs CRLF."""
    return _actions.answer().replace("\n", "\r\n")


def stop_asking() -> None:
    with logged("Stopping a check"):
        _actions.stop()


def open_dashboard() -> str:
    """Empty, or why it was not opened."""
    return _actions.open_dashboard(_open_scene())


def _open_scene() -> OpenScene:
    return OpenScene(rt.maxFilePath + rt.maxFileName, rt.getSaveRequired())
