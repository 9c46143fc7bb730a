"""Reads the open scene's containers. A call that fails costs one value. UI thread only."""

from __future__ import annotations

import re
from typing import Any, Callable

from pymxs import runtime as rt

from .manifest import LOCKS, Container


def saved_containers() -> list[Container]:
    """Those that are surely saved in the scene itself, and not only in a definition."""
    nodes = [node for node in rt.helpers if _is_container(node)]
    locks = lock_names(nodes[0]) if nodes else {}
    return [_read(node, locks) for node in nodes if not any(map(_holds_back, _above(node)))]


def lock_names(node: Any) -> dict[str, str]:
    """MAXScript's name for each lock. No public source has them, so 3ds Max is asked."""

    def described() -> str:
        text = rt.StringStream("")
        rt.showInterfaces(node.baseObject, to=text)
        return str(text)

    listed = re.search(r"IsLockedContents\b.*\s+.*enums:\s*\{(.*?)\}", _try(described) or "", re.I)
    names = re.findall(r"#(\w+)", listed.group(1)) if listed else []
    fitting = {lock: [name for name in names if lock[:-1] in name.upper()] for lock in LOCKS}
    return {lock: found[0] for lock, found in fitting.items() if len(found) == 1}


def _read(node: Any, locks: dict[str, str]) -> Container:
    def is_locked(name: str) -> object:
        return _try(lambda: node.IsLockedContents(rt.Name(name)))

    return Container(
        name=_try(lambda: node.name),
        local_definition=_try(lambda: node.localDefinitionFilename),
        source_definition=_try(lambda: node.sourceDefinitionFilename),
        alternates=_try(lambda: list(node.alternateDefinitionFilename)),
        current_alternate=_try(lambda: node.currentAlternateDefinition),
        access_type=_try(lambda: _enum(node.GetAccessType())),
        inherited_access_type=_try(lambda: _enum(node.InheritedAccessType())),
        locks={lock: is_locked(name) for lock, name in locks.items()},
        editing_user=_try(lambda: node.editingUser),
        update_needed=_try(lambda: node.updateNeeded),
    )


def _is_container(node: Any) -> bool:
    try:
        return rt.Containers.IsContainerNode(node) is not None
    except Exception:
        return bool(_try(lambda: rt.classOf(node.baseObject) == rt.Container))


def _above(node: Any) -> list[Any]:
    """Its ancestors. A container's content hangs under the container's node."""

    def parent_of(child: Any) -> Any:
        parent = _try(lambda: child.parent)
        return _try(lambda: rt.Containers.IsInContainer(child)) if parent is None else parent

    chain = [node]
    parent = parent_of(node)
    while parent is not None and parent not in chain:
        chain.append(parent)
        parent = parent_of(parent)
    return chain[1:]


def _holds_back(node: Any) -> bool:
    """Whether its content may come from a file. MAXScript cannot tell which part of it does."""
    if not _is_container(node):
        return False
    if _try(lambda: node.sourceDefinitionFilename) != "":
        return True
    return _try(lambda: node.localDefinitionFilename) != "" and not _try(lambda: node.IsOpen())


def _enum(value: object) -> object:
    return value if isinstance(value, int) else str(value)


def _try(call: Callable[[], Any]) -> Any:
    try:
        return call()
    except Exception:
        return None
