"""The half of `scenetrace self-test` that runs in 3ds Max Batch. It resets the open scene.

Each case gets a report in `reports/STEP`. A case that has one is skipped, so after a crash the
command starts 3ds Max again for the rest.
"""

from __future__ import annotations

import json
import sys
from functools import partial
from pathlib import Path
from typing import Any, Callable

from pymxs import runtime as rt

from ..settings import PACKAGE_FOLDER
from .cases import CASES
from .observe import cause_of, observe, unmet
from .stage import Stage

PLUGIN = "plug-in"


def run(folder: str, step: str) -> None:
    root = Path(folder)
    reports = root / "reports" / step
    reports.mkdir(parents=True, exist_ok=True)
    if step == "built":
        with_plugin = _start_plugin(reports / f"{PLUGIN}.json")
        work = {name: partial(_build, root / step / name, with_plugin) for name in CASES}
    else:
        work = {each.name: partial(_reopen, each) for each in sorted((root / step).iterdir())}
    for name, case in work.items():
        if not (reports / f"{name}.json").exists():
            _report(reports / f"{name}.json", case)
    (reports / "done").touch()


def _report(path: Path, case: Callable[[], dict[str, Any]]) -> bool:
    """Whether nothing failed."""
    _write(path, {"failures": ["3ds Max ended, or was stopped, during this case."]})
    try:
        report = case()
    except Exception as error:
        report = {"failures": [cause_of(error)]}
    _write(path, report)
    return not report.get("failures")


def _write(path: Path, report: dict[str, Any]) -> None:
    draft = path.with_suffix(".tmp")
    draft.write_text(json.dumps(report, indent=2, default=str), "ascii")
    draft.replace(path)


def _start_plugin(report: Path) -> bool:
    """This package's own, in place of one that is installed."""

    def start() -> dict[str, Any]:
        rt.fileIn(str(PACKAGE_FOLDER / "Contents" / "startup.ms"))
        if "scenetrace_max.host" not in sys.modules:
            raise RuntimeError("startup.ms did not load the plug-in. The Listener's log says why.")
        return {}

    has_failed = report.exists() and json.loads(report.read_text("ascii")).get("failures")
    return not has_failed and _report(report, start)


def _build(folder: Path, with_plugin: bool) -> dict[str, Any]:
    stage = Stage(folder)
    CASES[folder.name](stage)
    scenes = {name: observe(folder / name) for name in stage.intended}
    # Or both sides could agree on a scene that tests nothing.
    failures = [
        f"{name} was not built as meant: {difference}"
        for name, intended in stage.intended.items()
        for difference in unmet(intended, scenes[name])
    ]
    return {"scenes": scenes, "failures": failures, "withPlugin": with_plugin}


def _reopen(folder: Path) -> dict[str, Any]:
    original = folder.parents[1] / "reports" / "built" / f"{folder.name}.json"
    names = json.loads(original.read_text("ascii"))["scenes"]
    return {"scenes": {name: observe(folder / name) for name in names}}
