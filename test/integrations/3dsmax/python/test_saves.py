from __future__ import annotations

import json
import os
import tempfile
import unittest
from pathlib import Path
from typing import Any
from unittest import mock

import pymxs
import sourced
from pymxs import Node, runtime

from scenetrace_max import host
from session import logged, save


class SaveTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        environment = mock.patch.dict(os.environ, LOCALAPPDATA=folder.name)
        environment.start()
        self.addCleanup(environment.stop)
        self.scene = str(self.folder / "SET.MAX")
        self.beside = Path(self.scene + ".scenetrace.json")
        self.saves = 0
        pymxs.reset()
        runtime.helpers = [Node({"name": "Stall", "GetAccessType": "#noAccess"})]
        self.use("both")

    def tearDown(self) -> None:
        self.assertEqual(sourced.calls_off_the_ui_thread + sourced.refused, [])
        self.assertEqual(runtime.CustomSceneStreamManager.texts, {})

    def use(self, form: str) -> None:
        os.environ["SCENETRACE_MAX_MANIFEST"] = form
        host._settings.reload()

    def save(self, path: str = "", process: int = 1, fails: bool = False) -> Any:
        self.saves += 1
        stream = save(path or self.scene, None if fails else b"x" * self.saves, process)
        host._saves.finish(60)
        return stream and json.loads(stream)["containers"]

    def test_each_form_is_written_where_it_is_asked_for(self) -> None:
        for form, expected in [
            ("off", (False, False)),
            ("file", (False, True)),
            ("both", (True, True)),
            ("stream", (True, False)),
        ]:
            self.use(form)
            self.assertEqual((bool(self.save()), self.beside.exists()), expected, form)

    def test_the_stream_replaces_a_loaded_one_and_cannot_outlive_its_save(self) -> None:
        runtime.CustomSceneStreamManager.texts["scenetrace.manifest"] = "old"
        self.assertEqual(self.save(), [{"name": "Stall", "accessType": "NO_ACCESS"}])
        self.assertEqual(
            runtime.CustomSceneStreamManager.flags["scenetrace.manifest"],
            {"persistent": False, "saveNonPersistentStream": True, "noLoadOnSceneLoad": True},
        )

    def test_hold_autobackup_and_partial_formats_get_no_manifest(self) -> None:
        for name, process in [("a.max", 2), ("b.max", 3), ("c.maxc", 1), ("d.tmp", 1)]:
            self.assertIsNone(self.save(str(self.folder / name), process))
        self.assertEqual(list(self.folder.glob("*.json")), [])

    def test_a_definition_saved_within_a_save_leaves_that_save_alone(self) -> None:
        host.save_starts(1, self.scene)
        self.assertIsNone(self.save(str(self.folder / "stall.maxc")))
        Path(self.scene).write_bytes(b"scene")
        host.before_streams(self.scene)
        host.after_streams(self.scene)
        host._saves.finish(60)
        self.assertEqual(json.loads(self.beside.read_text())["file"]["size"], 5)

    def test_a_failed_save_keeps_the_manifest_of_the_old_file(self) -> None:
        self.save()
        before = self.beside.read_text()
        runtime.helpers = [Node({"name": "Stall", "GetAccessType": "#anythingUnlocked"})]
        self.assertIsNone(self.save(fails=True))
        self.assertEqual(self.beside.read_text(), before)

    def test_the_file_goes_with_the_last_container(self) -> None:
        self.save()
        runtime.helpers = [Node({"name": "Point", "isDummy": True})]
        self.assertEqual((self.save(), self.beside.exists()), (None, False))

    def test_the_file_of_another_tool_stays(self) -> None:
        self.use("stream")
        self.beside.write_text('{"version": 1, "writer": "studio hook", "containers": []}')
        self.save()
        self.assertTrue(self.beside.exists())

    def test_a_scene_that_cannot_be_listed_loses_its_stale_file(self) -> None:
        self.save()
        with mock.patch.dict(runtime.of, helpers=RuntimeError("no")):
            self.assertEqual((self.save(), self.beside.exists()), (None, False))
        self.assertIn("RuntimeError: no", logged())

    def test_the_file_stands_in_for_a_stream_that_cannot_be_set(self) -> None:
        self.use("stream")
        with mock.patch.dict(runtime.CustomSceneStreamManager.of, setStreamData=RuntimeError("no")):
            self.save()
        self.assertTrue(self.beside.exists())

    def test_a_folder_that_takes_no_file_costs_only_the_file(self) -> None:
        self.save()
        with mock.patch.object(Path, "replace", side_effect=PermissionError("denied")):
            self.assertTrue(self.save())
        self.assertEqual([each.name for each in self.folder.glob("SET*")], ["SET.MAX"])
        self.assertIn("failed: denied", logged())

    def test_a_log_that_cannot_be_written_fails_nothing(self) -> None:
        (self.folder / "scenetrace").write_text("in the way")
        self.assertTrue(self.save())

    def test_containers_that_a_definition_may_hold_are_left_out_at_any_depth(self) -> None:
        local = {"localDefinitionFilename": "", "sourceDefinitionFilename": "", "IsOpen": True}
        nodes: dict[str, Any] = {
            "Inherited": {"sourceDefinitionFilename": "a.maxc"},
            "A": {"parent": "Inherited"},
            "Point": {"parent": "A", "isDummy": True},
            "B": {"parent": "Point"},
            "Closed": {"localDefinitionFilename": "b.maxc", "IsOpen": False},
            "C": {"parent": "Closed"},
            "Unread": {"sourceDefinitionFilename": RuntimeError()},
            "D": {"parent": "Unread"},
            "Open": {"localDefinitionFilename": "c.maxc"},
            "Inside": {"parent": "Open"},
        }
        runtime.helpers = [Node({**local, "name": name, **nodes[name]}) for name in nodes]
        names = [entry["name"] for entry in self.save()]
        self.assertEqual(names, ["Inherited", "Closed", "Unread", "Open", "Inside"])

    def test_a_call_that_fails_costs_only_its_own_value(self) -> None:
        keys = {
            "alternateDefinitionFilename": (["a"], "alternateDefinitions", "currentAlternateIndex"),
            "currentAlternateDefinition": (0, "currentAlternateIndex"),
            "GetAccessType": ("#noAccess", "accessType"),
            "InheritedAccessType": ("#noAccess", "inheritedAccessType"),
            "IsLockedContents": ([], "lockedContents"),
            "editingUser": ("", "editingUser"),
            "updateNeeded": (False, "updateNeeded"),
            "baseObject": (None, "lockedContents"),
            "parent": ("Stall",),
        }
        members = {"name": "Stall", **{name: each[0] for name, each in keys.items()}}
        everything = {"name", *(key for each in keys.values() for key in each[1:])}
        for name, (_, *lost) in keys.items():
            runtime.helpers = [Node(members)]
            runtime.helpers[0].of[name] = RuntimeError()
            self.assertEqual(set(self.save()[0]), everything - set(lost), name)
        runtime.helpers = [Node({"name": RuntimeError()}), Node(members)]
        runtime.Containers.IsContainerNode = RuntimeError()
        self.assertEqual([set(entry) for entry in self.save()], [everything])

    def test_what_cannot_be_read_is_left_out_and_logged(self) -> None:
        runtime.helpers = [Node({"name": "Stall", "GetAccessType": 7})]
        self.assertEqual(self.save(), [{"name": "Stall"}])
        self.assertIn("alternateDefinitions, accessType", logged())
