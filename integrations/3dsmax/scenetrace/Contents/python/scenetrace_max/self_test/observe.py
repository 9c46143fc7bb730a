"""What 3ds Max reports of a scene that it has just opened. A failed call is `{"failed": ...}`."""

from __future__ import annotations

import os
import traceback
from pathlib import Path
from typing import Any, Callable

from pymxs import runtime as rt

from ..containers import saved_containers
from ..manifest import STREAM_NAME, entry_of

# scenetrace's name, and MAXScript's.
XREF_OPTIONS = {
    "autoUpdate": "autoUpdate",
    "boxDisplay": "boxDisp",
    "hidden": "hidden",
    "disabled": "disabled",
    "ignoreLights": "ignoreLights",
    "ignoreCameras": "ignoreCameras",
    "ignoreShapes": "ignoreShapes",
    "ignoreHelpers": "ignoreHelpers",
    "ignoreAnimation": "ignoreAnimation",
}
# They may change between a save and the next opening, so they need only be readable.
_CHANGING_KEYS = ("editingUser", "updateNeeded")
_CONTAINER_KEYS = (
    "localDefinition",
    "sourceDefinition",
    "alternateDefinitions",
    "accessType",
    "inheritedAccessType",
    "lockedContents",
)


def observe(path: Path) -> Any:
    def read() -> dict[str, object]:
        rt.resetMaxFile(rt.Name("noPrompt"))
        if not rt.loadMaxFile(str(path), quiet=True):
            raise RuntimeError("3ds Max did not open it.")
        facts = {
            "release": _attempt(lambda: rt.maxVersion()[0]),
            "bitmaps": _attempt(_bitmaps),
            "xrefs": _attempt(lambda: [_top_xref(xref) for xref in _xrefs()]),
            "xrefObjects": _attempt(_xref_objects),
            "containers": _attempt(_containers),
            "weakReferences": _attempt(_weak_references),
            "customStreams": _attempt(_custom_streams),
        }
        # A container's content may be in the open scene and not in its file.
        if not facts["containers"]:
            facts["objects"] = _attempt(lambda: sorted(node.name for node in rt.objects))
        return facts

    return _attempt(read)


def unmet(intended: Any, seen: Any, place: str = "") -> list[str]:
    """Where `seen` lacks a part of `intended`. A failed call is reported elsewhere."""
    if isinstance(seen, dict) and "failed" in seen:
        return []
    if isinstance(intended, dict) and isinstance(seen, dict):
        parts = [(f"{place}.{key}", each, seen.get(key)) for key, each in intended.items()]
    elif isinstance(intended, list) and isinstance(seen, list) and len(intended) == len(seen):
        parts = [(f"{place}[{at}]", each, seen[at]) for at, each in enumerate(intended)]
    elif _plain(intended) == _plain(seen):
        return []
    else:
        return [f"{place.lstrip('.')} is {seen!r}, not {intended!r}."]
    return [line for at, each, found in parts for line in unmet(each, found, at)]


def cause_of(error: Exception) -> str:
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {error} ({Path(place.filename).name}, line {place.lineno})"


def _plain(value: object) -> object:
    return os.path.normcase(value) if isinstance(value, str) else value


def _attempt(call: Callable[[], object]) -> object:
    try:
        return call()
    except Exception as error:
        return {"failed": cause_of(error)}


def _bitmaps() -> dict[str, str]:
    maps = {node.name: getattr(node.material, "diffuseMap", None) for node in rt.objects}
    return {name: each.filename for name, each in maps.items() if each is not None}


def _xrefs(**under: Any) -> list[Any]:
    count = rt.xrefs.getXRefFileCount(**under)
    return [rt.xrefs.getXRefFile(at + 1, **under) for at in range(count)]


def _is_loaded(xref: Any) -> bool:
    """Every scene that a case references has an object."""
    return xref.tree is not None and len(xref.tree.children) > 0


def _loaded_under(xref: Any) -> list[object]:
    nested = filter(_is_loaded, _xrefs(root=xref)) if _is_loaded(xref) else []
    return [{"file": each.filename, "xrefs": _loaded_under(each)} for each in nested]


def _top_xref(xref: Any) -> dict[str, object]:
    def option(name: str) -> object:
        return _attempt(lambda: getattr(xref, name))

    return {
        "file": _attempt(lambda: xref.filename),
        "parent": _attempt(lambda: _name_of(xref.parent)),
        **{key: option(name) for key, name in XREF_OPTIONS.items()},
        "loaded": _attempt(lambda: _is_loaded(xref)),
        "xrefs": _attempt(lambda: _loaded_under(xref)),
    }


def _xref_objects() -> list[object]:
    def facts(item: Any) -> dict[str, object]:
        return {
            "object": item.srcItemName,
            "file": _attempt(lambda: item.srcFileName),
            "found": _attempt(lambda: not item.unresolved),
            "proxyFile": _attempt(lambda: item.proxyFileName or None),
        }

    return [facts(each) for each in sorted(rt.objXRefs.getAllXRefObjects(), key=_source_name)]


def _source_name(item: Any) -> str:
    return str(item.srcItemName)


def _containers() -> dict[str, object]:
    found: dict[str, object] = {}
    for entry in map(entry_of, saved_containers()):
        keys = [*_CONTAINER_KEYS, *(key for key in _CHANGING_KEYS if key not in entry)]
        if entry.get("alternateDefinitions"):
            keys.append("currentAlternateIndex")
        unread = {"failed": "The plug-in could not read it."}
        found[str(entry["name"])] = {key: entry.get(key, unread) for key in keys}
    return found


def _weak_references() -> list[object]:
    monitors = [each for node in rt.objects for each in getattr(node, "rigBones", [])]
    return [None if each is None else _name_of(each.node) for each in monitors]


def _custom_streams() -> dict[str, object]:
    streams = rt.CustomSceneStreamManager
    names = [streams.getStreamName(at + 1) for at in range(streams.numEntries)]
    return {
        name: {
            "strings": list(streams.getStreamDataAsArray(name)),
            "isArray": streams.isStreamDataAnArray(name),
            "publicFlags": streams.getStreamFlag(name),
        }
        for name in names
        if name != STREAM_NAME
    }


def _name_of(node: Any) -> object:
    return node.name if rt.isValidNode(node) else None
