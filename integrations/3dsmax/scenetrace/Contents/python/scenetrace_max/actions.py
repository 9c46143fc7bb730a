"""Asks a question in the background, and holds the answer until the UI thread fetches it."""

from __future__ import annotations

import threading
import traceback
import webbrowser
from dataclasses import dataclass

from .check import check
from .client import Client
from .command import Run
from .dashboard import address_of
from .log import PluginError, log, log_path, one_line
from .questions import QUESTIONS
from .settings import SettingsSource

CHECK = "check"
_NEVER_SAVED = "Save the scene first: scenetrace knows only files."


@dataclass(frozen=True)
class OpenScene:
    # Empty for a scene that was never saved.
    path: str
    has_unsaved_changes: bool


class Actions:
    def __init__(self, settings: SettingsSource) -> None:
        self._settings = settings
        self._latest: list[str] = []
        self._run = Run()

    def ask(self, question: str, scene: OpenScene) -> str:
        """What to show until there is an answer."""
        self.stop()
        # Each question has a slot of its own, so a late answer cannot stand in for a newer one.
        slot: list[str] = []
        run = Run()
        self._latest, self._run = slot, run

        def work() -> None:
            slot.append("\n".join(map(one_line, self._lines(question, scene, run))))

        threading.Thread(target=work, name="scenetrace", daemon=True).start()
        if question == CHECK:
            return "Checking the saved scene. You can go on working; closing this window stops it."
        return "Asking the server..."

    def answer(self) -> str:
        """To the latest question; empty until it has one."""
        return "".join(self._latest)

    def stop(self) -> None:
        """Ends a check that is still running."""
        self._run.stop()

    def open_dashboard(self, scene: OpenScene) -> str:
        """Empty, or why it was not opened."""
        if not scene.path:
            return _NEVER_SAVED
        try:
            address = address_of(scene.path, self._settings.reload().url)
        except PluginError as error:
            return f"The dashboard was not opened. {error}"
        return "" if webbrowser.open(address) else f"No browser could be started for {address}"

    def _lines(self, question: str, scene: OpenScene, run: Run) -> list[str]:
        if not scene.path:
            return [_NEVER_SAVED]
        try:
            settings = self._settings.reload()
            if question == CHECK:
                lines = check(run, settings, scene.path, scene.has_unsaved_changes)
            else:
                lines = QUESTIONS[question](Client(settings), scene.path, scene.has_unsaved_changes)
        except PluginError as error:
            lines = [f"No answer. {error}"]
        except Exception:
            log(f"Asking about {scene.path} failed: {traceback.format_exc()}")
            lines = [f"No answer, because of an unexpected error. See {log_path()}."]
        return [scene.path, "", *lines]
