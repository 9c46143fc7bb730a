from __future__ import annotations

import re
import unittest

import sourced
from pymxs import Node, runtime

from scenetrace_max.self_test.cases import RIG
from scenetrace_max.settings import PACKAGE_FOLDER

_SYNTAX = """attributes catch do else false fn global if local macroscript on parameters return
    rollout then true try undefined"""
SYNTAX = set(_SYNTAX.split())
# Python's own, which startup.ms reaches through python.Import.
PYTHON = {"pythonsite.addsitedir"}


def unsourced(script: str) -> list[str]:
    """The words of a script that are neither syntax, nor its own, nor in the list."""
    code = re.sub(r'"[^"]*"|--.*|::', "", script).lower()
    controls = {name: kind for kind, name in re.findall(r"(edittext|timer) (\w+)", code)}
    declared = re.findall(r"\bfn ([\w ]+)=|\b(?:local|parameters) (\w+)|(\w+) type:", code)
    own = {*controls, *(word for groups in declared for word in " ".join(groups).split())}
    takers = r"\b(macroscript|rollout|edittext|timer|parameters)\b|\.(\w+)"
    found = []
    for match in re.finditer(r"#?\b[a-z_][\w.]*:?", code):
        word = re.sub(r"^scenetracedialog\.", "", match.group())
        first, dot, rest = word.partition(".")
        if word.endswith(":"):
            word = f"{''.join(re.findall(takers, code[: match.start()])[-1])}({word})"
        elif dot and first in controls:
            word = f"{controls[first]}.{rest}"
        if not (word.lstrip("#").startswith("scenetrace") or word in own | SYNTAX | PYTHON):
            found.append(word)
    return [word for word in found if word not in sourced.NAMES]


class NamesTest(unittest.TestCase):
    def test_the_maxscript_uses_only_names_with_a_source(self) -> None:
        scripts = [path.read_text() for path in PACKAGE_FOLDER.glob("Contents/*.m*")]
        self.assertEqual([unsourced(script) for script in (*scripts, RIG)], [[], [], []])

    def test_a_script_with_another_name_is_noticed(self) -> None:
        script = 'callbacks.addScripts #onSave f id:#scenetrace\ntimer t every:1 -- "a"\nt.on = 1'
        self.assertEqual(
            unsourced(script),
            [
                "callbacks.addscripts",
                "#onsave",
                "f",
                "addscripts(id:)",
                "timer(every:)",
                "timer.on",
            ],
        )

    def test_the_stand_in_refuses_another_name_even_if_it_has_it(self) -> None:
        self.addCleanup(sourced.refused.clear)
        for call in (
            lambda: Node({"GetEditingUser": "editor"}).GetEditingUser(),
            lambda: runtime.getPropNames,
            lambda: runtime.Name("lockAllMaterials"),
            lambda: runtime.CustomSceneStreamManager.createStream("a", hidden=True),
        ):
            self.assertRaisesRegex(AttributeError, "no public source", call)
        self.assertEqual(len(sourced.refused), 4)
