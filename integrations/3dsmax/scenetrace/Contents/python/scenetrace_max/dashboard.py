"""A scene's address in the dashboard."""

from __future__ import annotations

import json
import os
from pathlib import Path
from urllib.parse import quote, urljoin

from .client import endpoint_of
from .log import PluginError


def address_of(path: str, url: str) -> str:
    dashboard = urljoin(endpoint_of(url or _personal_server()), ".")
    return f"{dashboard}#/file?path={quote(path, safe='', errors='replace')}"


def _personal_server() -> str:
    """While `scenetrace open` serves, it keeps its address beside the user's own store."""
    try:
        note = Path(os.environ["LOCALAPPDATA"], "scenetrace", "graph.db-server.json")
        return str(json.loads(note.read_text("utf-8"))["url"])
    except (OSError, ValueError, LookupError, TypeError):
        raise PluginError(
            "No server is set, and none of your own is running. Drop the project's folder on "
            "scenetrace.cmd, or give a server's url in settings.ini."
        ) from None
