"""Plays 3ds Max and startup.ms. As a program it reads steps and prints their results."""

from __future__ import annotations

import json
import sys
import time
from pathlib import Path
from typing import Any

import sourced
from pymxs import Node, runtime

from scenetrace_max import host
from scenetrace_max.log import log_path
from scenetrace_max.manifest import STREAM_NAME


def save(path: str, content: bytes | None, process: int = 1) -> str | None:
    """The stream that 3ds Max would add to the file. Without content the save fails."""
    host.save_starts(process, path)
    if content is not None:
        Path(path).write_bytes(content)
    host.before_streams(path)
    stream: str | None = runtime.CustomSceneStreamManager.texts.get(STREAM_NAME)
    host.after_streams(path)
    return stream


def ask(question: str, path: str, is_dirty: bool = False) -> str:
    cut = path.replace("\\", "/").rfind("/") + 1
    runtime.maxFilePath, runtime.maxFileName = path[:cut], path[cut:]
    runtime.getSaveRequired = lambda: is_dirty
    host.ask(question)
    while not host.poll_answer():
        time.sleep(0.005)
    return host.poll_answer()


def logged() -> str:
    return log_path().read_text("utf-8") if log_path().exists() else ""


def run(step: Any) -> str | None:
    if "ask" in step:
        return ask(step["ask"], step["path"], step.get("isDirty", False))
    runtime.helpers = [Node(members) for members in step.get("helpers", [])]
    return save(step["save"], bytes.fromhex(step["hex"]))


if __name__ == "__main__":
    given = json.load(sys.stdin.buffer)
    results = [run(step) for step in given["steps"]]
    host._saves.finish(given["shutdownSeconds"])
    strays = sourced.calls_off_the_ui_thread + sourced.refused
    json.dump({"results": results, "log": logged(), "strayCalls": strays}, sys.stdout)
