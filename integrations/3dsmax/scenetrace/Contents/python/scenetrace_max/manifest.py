"""From what 3ds Max answered to a manifest. What is not plainly a known value is left out."""

from __future__ import annotations

from dataclasses import dataclass, field

from . import VERSION

STREAM_NAME = "scenetrace.manifest"
WRITER = "scenetrace for 3ds Max"
MAX_TEXT_LENGTH = 1000

LOCKS = ("MATERIALS", "MODIFIERS", "TRANSFORMS", "OBJECTS")
# In the order of the SDK's enum.
ACCESS_TYPES = ("NO_ACCESS", "ONLY_EDIT_IN_PLACE", "ONLY_ADD_NEW_OBJECTS", "ANYTHING_UNLOCKED")

# MAXScript does not tell the proxy type.
_EXPECTED = (
    "sourceDefinition",
    "alternateDefinitions",
    "accessType",
    "inheritedAccessType",
    "lockedContents",
    "editingUser",
    "updateNeeded",
)


@dataclass(frozen=True)
class Container:
    """Values as 3ds Max gave them, unchecked. None is one that could not be read."""

    name: object
    local_definition: object = None
    source_definition: object = None
    alternates: list[object] | None = None
    current_alternate: object = None
    access_type: object = None
    inherited_access_type: object = None
    locks: dict[str, object] = field(default_factory=dict)
    editing_user: object = None
    update_needed: object = None


def manifest_of(entries: list[dict[str, object]]) -> dict[str, object]:
    return {"version": 1, "writer": f"{WRITER} {VERSION}", "containers": entries}


def entry_of(container: Container) -> dict[str, object]:
    update_needed = container.update_needed
    rules = {
        "accessType": _access_type(container.access_type),
        "inheritedAccessType": _access_type(container.inherited_access_type),
        "lockedContents": _locks(container.locks),
        "updateNeeded": update_needed if isinstance(update_needed, bool) else None,
    }
    entry: dict[str, object] = {"name": container.name}
    # To the reader, one definition states both.
    if _is_text(container.local_definition) and _is_text(container.source_definition):
        entry["localDefinition"] = container.local_definition or None
        entry["sourceDefinition"] = container.source_definition or None
    entry.update(_alternates(container))
    entry.update((key, value) for key, value in rules.items() if value is not None)
    if _is_text(container.editing_user):
        entry["editingUser"] = container.editing_user or None
    return entry


def left_out(entries: list[dict[str, object]]) -> list[str]:
    """The keys that some container could not tell."""
    return [key for key in _EXPECTED if any(key not in entry for entry in entries)]


def _alternates(container: Container) -> dict[str, object]:
    listed = container.alternates
    if listed is None or not all(path is None or _is_text(path) for path in listed):
        return {}
    paths = [path or None for path in listed]
    found: dict[str, object] = {"alternateDefinitions": paths}
    # The scene keeps a plain integer, which MAXScript does not shift, and the SDK counts from 0.
    current = container.current_alternate
    if type(current) is int and 0 <= current < len(paths):
        found["currentAlternateIndex"] = current
    return found


def _locks(answers: dict[str, object]) -> list[str] | None:
    if not all(isinstance(answers.get(lock), bool) for lock in LOCKS):
        return None
    return [lock for lock in LOCKS if answers[lock]]


def _access_type(value: object) -> str | None:
    """`value` is a MAXScript name such as #noAccess, or the SDK's number."""
    if type(value) is int:
        return ACCESS_TYPES[value] if 0 <= value < len(ACCESS_TYPES) else None
    word = value.upper().lstrip("#") if isinstance(value, str) else None
    return next((each for each in ACCESS_TYPES if each.replace("_", "") == word), None)


def _is_text(value: object) -> bool:
    return isinstance(value, str) and len(value) <= MAX_TEXT_LENGTH
