"""Finds the scenetrace command and runs it, with no console window."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Mapping

from .log import PluginError
from .settings import PACKAGE_FOLDER

NAMES = ("scenetrace.exe", "scenetrace.cmd") if sys.platform == "win32" else ("scenetrace",)
# The package lies beside the command in the Windows archive, or a few folders under it.
ARCHIVE_DEPTH = 3
CREATE_NO_WINDOW = 0x08000000
_QUIET = CREATE_NO_WINDOW if sys.platform == "win32" else 0


@dataclass(frozen=True)
class Ended:
    code: int
    output: str
    errors: str


def find_command(setting: str, search_path: str, package: Path = PACKAGE_FOLDER) -> Path:
    """By the setting alone if there is one; else in the archive, then on the search path."""
    if setting:
        named = package / os.path.expandvars(setting)
        candidates = [named, *(named / name for name in NAMES)]
        absence = f"The command is set to {named}, and scenetrace is not there."
    else:
        # Not the working folder, which 3ds Max moves to wherever a file was last opened.
        on_path = [Path(each.strip('"')) for each in search_path.split(os.pathsep)]
        folders = [*list(package.parents)[:ARCHIVE_DEPTH], *filter(Path.is_absolute, on_path)]
        candidates = [folder / name for folder in folders for name in NAMES]
        absence = (
            "scenetrace was not found beside the plug-in or on PATH. Name scenetrace.cmd as the "
            f"command in {package / 'settings.ini'}, or set SCENETRACE_MAX_COMMAND."
        )
    found = next(filter(os.path.isfile, candidates), None)
    if found is None:
        raise PluginError(absence)
    return found


def command_line(
    command: Path, arguments: list[str], environment: Mapping[str, str]
) -> tuple[list[str] | str, dict[str, str]]:
    """With the variables that it needs. cmd would act on the & and % of a path in its line."""
    words = [str(command), *arguments]
    if command.suffix.lower() not in (".cmd", ".bat"):
        return words, {}
    variables = {f"SCENETRACE_WORD_{at}": word for at, word in enumerate(words)}
    line = " ".join(f'"%{name}%"' for name in variables)
    return f'"{environment.get("COMSPEC", "cmd.exe")}" /d /v:off /s /c "{line}"', variables


class Run:
    """One run of the command. Another thread may stop it, even before it starts."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._is_stopped = False

    def wait(self, command: Path, arguments: list[str], folder: str) -> Ended:
        line, variables = command_line(command, arguments, os.environ)
        # cmd cannot start in a folder on a share, so scenetrace goes there by itself.
        environment = {**os.environ, **variables, "SCENETRACE_CWD": folder}
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            try:
                self._process = subprocess.Popen(
                    line,
                    cwd=tempfile.gettempdir(),
                    env=environment,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=errors,
                    creationflags=_QUIET,
                    start_new_session=sys.platform != "win32",
                )
            except OSError as error:
                raise PluginError(f"{command} cannot be started: {error.strerror}.") from None
            if self._is_stopped:
                self.stop()
            code = self._process.wait()
            output.seek(0)
            errors.seek(0)
            return Ended(code, *(each.read().decode(errors="replace") for each in (output, errors)))

    def stop(self) -> None:
        """With its children: under scenetrace.cmd, Node is one."""
        self._is_stopped = True
        process = self._process
        if process is None or process.poll() is not None:
            return
        with suppress(OSError, subprocess.SubprocessError):
            if sys.platform == "win32":
                taskkill = Path(
                    os.environ.get("SYSTEMROOT", r"C:\Windows"), "System32/taskkill.exe"
                )
                line = [str(taskkill), "/F", "/T", "/PID", str(process.pid)]
                subprocess.run(
                    line,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    creationflags=_QUIET,
                    timeout=5,
                )
            else:
                os.killpg(process.pid, signal.SIGKILL)
