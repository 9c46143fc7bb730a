"""The two questions, and their answers as lines. An unsure answer says so in its first line."""

from __future__ import annotations

import os
from datetime import datetime
from typing import Any, Callable

from .client import Client
from .log import PluginError

PAGE_SIZE = 100
MAX_LISTED = 1000
MAX_CHECKED = 10_000
# FAT drives and some shares keep times to two seconds.
TIME_STEP_SECONDS = 2

_PAGE = "totalCount pageInfo { hasNextPage endCursor } caveats { message }"
_USES = f"""query ($path: String!, $after: String) {{
  impact(path: $path, first: {PAGE_SIZE}, after: $after) {{
    {_PAGE} nodes {{ depth file {{ path }} links {{ to {{ name }} }} }}
    subjects {{ verdict evidence(first: 10) {{ nodes {{ description }} }} }}
  }}
}}"""
_MISSING = f"""query ($path: String!, $after: String) {{
  scene(path: $path) {{
    exists size modifiedAt problems {{ message }}
    dependencies(exists: false, first: {PAGE_SIZE}, after: $after) {{
      {_PAGE} nodes {{
        file {{ path }}
        links {{
          from {{ path }}
          reference {{ status storedPath note }}
          documentReference {{ status storedPath note }}
        }}
      }}
    }}
  }}
}}"""
_STATUSES = """query ($path: String!) {
  file(path: $path) { usedBy(first: 1000) { nodes { status } } }
}"""
# Nobody has to fix these. For UNDETERMINED the server adds a caveat.
_NOT_MISSING = ("INSTALLATION", "UNDETERMINED", "NOT_NEEDED")
_UNKNOWN = (
    "The index does not know this scene. Its folder must be indexed, and a mapping must lead "
    "from this path to the server's."
)


def what_uses(client: Client, path: str, _has_unsaved_changes: bool) -> list[str]:
    def page(after: str | None) -> Any:
        return client.request(_USES, {"path": path, "after": after})["impact"]

    first = page(None)
    if not first["subjects"]:
        raise PluginError(_UNKNOWN)
    total, doubts = first["totalCount"], _messages(first["caveats"])
    for subject in first["subjects"]:
        reasons = [each["description"] for each in subject["evidence"]["nodes"]]
        doubts += [text for text in reasons if not any(text in told for told in doubts)]
    if not total and not doubts and any(each["verdict"] == "USED" for each in first["subjects"]):
        doubts.append("A path leads to it, but no other file is known to load it.")
    if total:
        headline = f"{_files(total, doubts)} {'uses' if total == 1 else 'use'} this scene."
    else:
        headline = "No user of this scene is known." if doubts else "Nothing indexed uses it."
    return _report(headline, doubts, _listing(_nodes(first, page, MAX_LISTED), total, _user))


def missing_files(client: Client, path: str, has_unsaved_changes: bool) -> list[str]:
    def scene(after: str | None) -> Any:
        found = client.request(_MISSING, {"path": path, "after": after})["scene"]
        if found is None:
            raise PluginError(_UNKNOWN)
        return found

    indexed = scene(None)
    first = indexed["dependencies"]
    absent = _nodes(first, lambda after: scene(after)["dependencies"], MAX_CHECKED)
    missing = [each for each in absent if _last_path(each).get("status") not in _NOT_MISSING]
    total, doubts = len(missing), _messages(first["caveats"])
    if doubts:
        doubts += _messages(indexed["problems"])
    if first["totalCount"] > len(absent):
        doubts.append(f"Only {len(absent):,} of {first['totalCount']:,} absent files were checked.")
    doubts += _needed_otherwise(client, absent)
    if not _is_current(path, indexed):
        doubts.append("The index has not read the latest save of this scene.")
    if has_unsaved_changes:
        doubts.append("The scene has unsaved changes, which the server cannot see.")
    if total:
        headline = f"{_files(total, doubts)} {'is' if total == 1 else 'are'} missing on the server."
    else:
        headline = "No missing file is known." if doubts else "No file is missing on the server."
    return _report(headline, doubts, _listing(missing[:MAX_LISTED], total, _missing))


QUESTIONS = {"uses": what_uses, "missing": missing_files}


def _report(headline: str, doubts: list[str], listing: list[str]) -> list[str]:
    lines = [f"NOT SURE. {headline}" if doubts else headline, *(f"  ! {each}" for each in doubts)]
    return [*lines, "", *listing] if listing else lines


def _nodes(page: Any, after: Callable[[str], Any], limit: int) -> list[Any]:
    nodes = list(page["nodes"])
    while page["pageInfo"]["hasNextPage"] and page["nodes"] and len(nodes) < limit:
        page = after(page["pageInfo"]["endCursor"])
        nodes += page["nodes"]
    return nodes


def _listing(nodes: list[Any], total: int, show: Callable[[Any], list[str]]) -> list[str]:
    lines = [line for node in nodes for line in show(node)]
    rest = total - len(nodes)
    return [*lines, f"... and {rest:,} more."] if rest > 0 else lines


def _user(reach: Any) -> list[str]:
    between = [link["to"]["name"] for link in reach["links"][:-1]]
    return [reach["file"]["path"], *([f"    through {' > '.join(between)}"] if between else [])]


def _missing(reach: Any) -> list[str]:
    lines, stored = [reach["file"]["path"]], _last_path(reach)
    if stored:
        lines.append(f"    as {stored['storedPath']} in {reach['links'][-1]['from']['path']}")
        if stored["note"]:
            lines.append(f"    {stored['note']}")
    return lines


def _last_path(reach: Any) -> Any:
    """The path that names the file. It is empty where a script or a package does."""
    link = reach["links"][-1]
    return link["reference"] or link["documentReference"] or {}


def _needed_otherwise(client: Client, absent: list[Any]) -> list[str]:
    """Only one chain leads to each file, and a second path to it may not be optional."""
    doubts = []
    for reach in absent:
        if _last_path(reach).get("status") == "NOT_NEEDED":
            path = reach["file"]["path"]
            users = client.request(_STATUSES, {"path": path})["file"]["usedBy"]["nodes"]
            if any(user["status"] == "MISSING" for user in users):
                doubts.append(f"{path} is not found, and another path here may need it.")
    return doubts


def _is_current(path: str, indexed: Any) -> bool:
    try:
        found = os.stat(path)
    except OSError:
        return False
    if not indexed["exists"] or not indexed["modifiedAt"] or indexed["size"] != found.st_size:
        return False
    modified = datetime.fromisoformat(indexed["modifiedAt"].replace("Z", "+00:00"))
    return abs(modified.timestamp() - found.st_mtime) <= TIME_STEP_SECONDS


def _messages(problems: Any) -> list[str]:
    return [problem["message"] for problem in problems]


def _files(count: int, doubts: list[str]) -> str:
    return f"{'So far ' if doubts else ''}{count:,} file{'' if count == 1 else 's'}"
