from __future__ import annotations

import os
import sys
import tempfile
import time
import unittest
from pathlib import Path
from unittest import mock

from pymxs import runtime

from scenetrace_max import host
from scenetrace_max.command import NAMES, command_line, find_command
from scenetrace_max.log import PluginError
from session import ask


class FolderTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        environment = mock.patch.dict(os.environ, PATH="/usr/bin:/bin")
        environment.start()
        self.addCleanup(environment.stop)

    def command(self, folder: str, script: str = "") -> Path:
        path = self.folder / folder / NAMES[-1]
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        return path


class CommandTest(FolderTest):
    def test_the_setting_comes_first_then_the_archive_then_the_path(self) -> None:
        package = self.folder / "archive" / "3dsmax" / "scenetrace"
        package.mkdir(parents=True)
        on_path, named = self.command("bin"), self.command("é & co")
        search = f'.{os.pathsep}{os.pathsep}"{on_path.parent}"'
        self.assertEqual(find_command("", search, package), on_path)
        beside = self.command("archive")
        self.assertEqual(find_command("", search, package), beside)
        for setting in (named, named.parent, "../../../é & co"):
            self.assertTrue(find_command(str(setting), search, package).samefile(named))
        with self.assertRaisesRegex(PluginError, "set to .*gone"):
            find_command("gone", search, package)

    def test_the_working_folder_is_not_searched(self) -> None:
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.command("scenes").parent)
        with self.assertRaisesRegex(PluginError, "not found.*SCENETRACE_MAX_COMMAND"):
            find_command("", f".{os.pathsep}", self.folder / "a" / "b" / "c" / "scenetrace")

    def test_no_path_is_in_a_line_for_cmd(self) -> None:
        words = [str(Path("R&D/Scenetrace.CMD")), "check", "P:\\100%PATH% ^ 魚&.max"]
        line, variables = command_line(Path(words[0]), words[1:], {})
        self.assertEqual(list(variables.values()), words)
        self.assertRegex(str(line), r'^"cmd.exe" /d /v:off /s /c "("%\w+%" ?){3}"$')


@unittest.skipIf(sys.platform == "win32", "The stand-in for the command is a shell script.")
class CheckTest(FolderTest):
    def scene(self, script: str) -> str:
        os.environ["SCENETRACE_MAX_COMMAND"] = str(self.command("bin", script))
        (self.folder / "a.max").touch()
        return str(self.folder / "a.max")

    def test_only_a_verdict_with_its_exit_code_is_an_answer(self) -> None:
        for script in ("echo broken >&2; exit 1", "echo Passed; echo broken >&2; exit 2"):
            self.assertRegex(ask("check", self.scene(script)), r"No answer.*code [12]\.\s+broken")

    def test_a_long_report_is_cut_and_keeps_its_verdict(self) -> None:
        lines = ask("check", self.scene("seq 5000; echo Failed: all.; exit 1")).splitlines()
        self.assertEqual((lines[2], lines[-1]), ("Failed: all.", "... and 3,000 more lines."))

    def test_a_scene_without_a_file_is_not_checked(self) -> None:
        self.assertIn("Save the scene first", ask("check", ""))
        self.assertIn("file is gone", ask("check", self.scene("") + "x"))

    def test_closing_the_window_or_3ds_max_ends_a_long_run_and_its_children(self) -> None:
        pipe = self.folder / "pipe"
        os.mkfifo(pipe)
        for stop in (host.stop_asking, host.shuts_down):
            runtime.maxFilePath, runtime.maxFileName = "", self.scene(f"sleep 999 > '{pipe}'; :")
            self.assertIn("Checking", host.ask("check"))
            with pipe.open() as held_by_child:
                self.assertEqual(host.poll_answer(), "")
                stop()
                self.assertEqual(held_by_child.read(), "")
            while not host.poll_answer():
                time.sleep(0.005)


class DashboardTest(FolderTest):
    def open(self, url: str, path: str, has_browser: bool = True) -> tuple[str, list[str]]:
        runtime.maxFilePath, runtime.maxFileName = "", path
        os.environ["LOCALAPPDATA"] = str(self.folder)
        settings = mock.patch.dict(os.environ, SCENETRACE_URL=url, SCENETRACE_TOKEN="secret")
        with settings, mock.patch("webbrowser.open", return_value=has_browser) as browser:
            return host.open_dashboard(), [call[0][0] for call in browser.call_args_list]

    def test_the_address_has_the_path_and_no_token(self) -> None:
        page = "#/file?path=P%3A%5Ca%2B%26%23%20%C3%A9.max"
        for url, base in [("http://a:1", "http://a:1/"), ("https://a/x/graphql", "https://a/x/")]:
            self.assertEqual(self.open(url, "P:\\a+&# é.max"), ("", [base + page]))

    def test_without_a_url_it_takes_the_server_that_the_user_started(self) -> None:
        note = self.folder / "scenetrace" / "graph.db-server.json"
        note.parent.mkdir()
        note.write_text('{"url": "http://127.0.0.1:5/graphql", "pid": 1}')
        self.assertEqual(self.open("", "a.max")[1], ["http://127.0.0.1:5/#/file?path=a.max"])
        self.assertEqual(self.open("http://a", "a.max")[1], ["http://a/#/file?path=a.max"])
        note.write_text("[")
        self.assertIn("Drop the project's folder", self.open("", "a.max")[0])

    def test_it_says_what_is_in_the_way(self) -> None:
        self.assertIn("Save the scene first", self.open("http://a", "")[0])
        self.assertIn("No server is set", self.open("", "a.max")[0])
        self.assertEqual(self.open("file:///a", "a.max")[1], [])
        self.assertIn("http://a/#/file?path=a.max", self.open("http://a", "a.max", False)[0])
