"""The names of 3ds Max that have a public source, and objects that answer to no others."""

from __future__ import annotations

import json
import threading
from pathlib import Path
from typing import Any, Callable

_LIST = Path(__file__).parents[4] / "integrations" / "3dsmax" / "names.json"
NAMES = {
    name.lower()
    for source in json.loads(_LIST.read_text("utf-8"))["sources"]
    for name in source["names"]
}

# The plug-in catches errors, so the tests look here.
refused: list[str] = []
calls_off_the_ui_thread: list[str] = []


def require(*spellings: str) -> None:
    if threading.current_thread() is not threading.main_thread():
        calls_off_the_ui_thread.append(spellings[0])
    if not any(each.lower() in NAMES for each in spellings):
        refused.append(spellings[0])
        raise AttributeError(f"{spellings[0]} has no public source.")


class Value:
    """Its members are in `of`. One that holds an exception raises it."""

    kinds: tuple[str, ...]
    of: dict[str, Any]

    def __init__(self, *kinds: str, **members: Any) -> None:
        vars(self).update(kinds=kinds, of=members)

    def __getattr__(self, name: str) -> Any:
        self._require(name)
        if name not in self.of:
            raise AttributeError(name)
        member = self.of[name]
        if isinstance(member, Exception):
            raise member
        if isinstance(member, property):
            return member.fget(self)  # type: ignore[misc]
        return _checking_keywords(name, member) if callable(member) else member

    def __setattr__(self, name: str, value: Any) -> None:
        self._require(name)
        self.of[name] = value

    def _require(self, name: str) -> None:
        if name.startswith("__"):
            raise AttributeError(name)
        # A custom attribute's parameter is the script's own word.
        if name != "rigBones":
            require(*([f"{kind}.{name}" for kind in self.kinds] or [name]))


def _checking_keywords(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any, **keywords: Any) -> Any:
        for keyword in keywords:
            require(f"{name}({keyword}:)")
        return function(*arguments, **keywords)

    return call
