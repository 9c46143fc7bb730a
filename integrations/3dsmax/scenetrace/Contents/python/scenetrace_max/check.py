"""`scenetrace check` on the saved scene, as lines. The verdict comes first."""

from __future__ import annotations

import os

from .command import Run, find_command
from .log import PluginError
from .settings import Settings

MAX_LINES = 2000


def check(run: Run, settings: Settings, path: str, has_unsaved_changes: bool) -> list[str]:
    if not os.path.isfile(path):
        raise PluginError("The scene's file is gone, or cannot be reached. Save it again.")
    command = find_command(settings.command, os.environ.get("PATH", ""))
    ended = run.wait(command, ["check", path], os.path.dirname(path))
    *findings, verdict = _lines(ended.output) or [""]
    notes = _lines(ended.errors)
    # A crash of Node and a fault of cmd exit with 1 too.
    if not verdict.startswith({0: "Passed", 1: "Failed"}.get(ended.code, ())):
        return [f"No answer. {command} ended with code {ended.code}.", *_cut(notes)]
    heading = [verdict]
    if has_unsaved_changes:
        heading = [
            f"NOT SURE. {verdict}",
            "  ! The scene has unsaved changes. This is the check of its last save.",
        ]
    details = _cut([*notes, *findings])
    return [*heading, "", *details] if details else heading


def _lines(text: str) -> list[str]:
    return text.strip().replace("\r\n", "\n").split("\n") if text.strip() else []


def _cut(lines: list[str]) -> list[str]:
    rest = len(lines) - MAX_LINES
    return [*lines[:MAX_LINES], f"... and {rest:,} more lines."] if rest > 0 else lines
