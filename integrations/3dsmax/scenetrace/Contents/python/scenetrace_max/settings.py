"""Settings from the package's file, the user's file and the environment; the later one wins."""

from __future__ import annotations

import codecs
import locale
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Mapping

from .log import PluginError, logged

PACKAGE_FOLDER = Path(__file__).parents[3]
MAX_FILE_BYTES = 2**16

VARIABLES = {
    "url": "SCENETRACE_URL",
    "token": "SCENETRACE_TOKEN",
    "manifest": "SCENETRACE_MAX_MANIFEST",
    "reindex": "SCENETRACE_MAX_REINDEX",
    "timeout": "SCENETRACE_MAX_TIMEOUT",
    "command": "SCENETRACE_MAX_COMMAND",
}
_ON = ("on", "true", "yes", "1")
_RULES = {
    "token": (r"[!-~]+", "ASCII characters without spaces"),
    "manifest": ("stream|file|both|off", "stream, file, both or off"),
    "reindex": ("|".join(_ON) + "|off|false|no|0", "on or off"),
    "timeout": (r"(?=.*[1-9])\d{1,3}(\.\d+)?", "a number of seconds, above 0 and below 1000"),
    "command": (r'[^"\0]+', "one path, with no arguments"),
}


@dataclass(frozen=True)
class Settings:
    url: str = ""
    token: str = field(default="", repr=False)
    manifest: str = "stream"
    reindex: bool = True
    timeout: float = 10
    command: str = ""


class SettingsSource:
    """Keeps them, so that a save does not wait for a share that holds the package."""

    def __init__(self) -> None:
        self._settings: Settings | None = None
        with logged("Reading the settings"):
            self.reload()

    def current(self) -> Settings:
        return self._settings or self.reload()

    def reload(self) -> Settings:
        files = [PACKAGE_FOLDER / "settings.ini"]
        if os.environ.get("APPDATA"):
            files.append(Path(os.environ["APPDATA"], "scenetrace", "3dsmax.ini"))
        self._settings = read_settings(files, os.environ)
        return self._settings


def read_settings(files: list[Path], environment: Mapping[str, str]) -> Settings:
    entries = [entry for file in files for entry in _entries(file)]
    entries += [(key, environment.get(name, ""), name) for key, name in VARIABLES.items()]
    values = {}
    # An error gives the place and none of the text, which may be a misplaced secret.
    for key, text, place in entries:
        value = re.sub(r"""^(["'])(.*)\1$""", r"\2", text.strip())
        if not value:
            continue
        pattern, expected = _RULES.get(key, (r"\S+", "an address without spaces"))
        if not re.fullmatch(pattern, value, re.IGNORECASE | re.ASCII):
            raise PluginError(f"{place}: the {key} must be {expected}.")
        values[key] = value
    return Settings(
        url=values.get("url", ""),
        token=values.get("token", ""),
        manifest=values.get("manifest", Settings.manifest).lower(),
        reindex=values.get("reindex", "on").lower() in _ON,
        timeout=float(values.get("timeout", Settings.timeout)),
        command=values.get("command", ""),
    )


def _entries(path: Path) -> list[tuple[str, str, str]]:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        return []
    except OSError as error:
        raise PluginError(f"{path} cannot be read: {error.strerror}.") from None
    if len(data) > MAX_FILE_BYTES:
        raise PluginError(f"{path} is over {MAX_FILE_BYTES // 1024} KiB.")

    entries = []
    for number, text in enumerate(re.split(r"\r\n?|\n", _decode(data)), 1):
        # In quotes, " #2" is part of a folder's name.
        line = re.sub(r'(=\s*"[^"]*")|(?:^|\s)[;#].*', r"\1", text).strip()
        if not line or re.fullmatch(r"\[\s*scenetrace\s*\]", line, re.IGNORECASE):
            continue
        name, equals, value = line.partition("=")
        key, place = name.strip().lower(), f"{path}, line {number}"
        if not equals or key not in VARIABLES:
            raise PluginError(f"{place}: expected NAME = VALUE for one of {', '.join(VARIABLES)}.")
        entries.append((key, value, place))
    return entries


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if 0 in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        code_page = "mbcs" if os.name == "nt" else locale.getpreferredencoding()
        return data.replace(codecs.BOM_UTF8, b"", 1).decode(code_page, "replace")
