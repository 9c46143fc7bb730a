from __future__ import annotations

import tempfile
import unittest
from pathlib import Path

from scenetrace_max.client import endpoint_of, is_loopback
from scenetrace_max.log import PluginError
from scenetrace_max.settings import PACKAGE_FOLDER, Settings, read_settings

TEXT = (
    '[Scenetrace]\r\n; Café\r\n  URL = "http://a:1" ; ours\r\ntoken=a%b#c;d=\r\nReindex = OFF\r\n'
)


def read(*contents: bytes, **environment: str) -> Settings:
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{at}.ini") for at in range(len(contents))]
        for file, content in zip(files, contents):
            file.write_bytes(content)
        return read_settings([*files, Path(folder, "absent.ini")], environment)


class SettingsTest(unittest.TestCase):
    def test_any_usual_encoding_gives_the_same(self) -> None:
        for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252"):
            marks = ["\ufeff"] * encoding.startswith("utf") + [""] * ("32" not in encoding)
            for mark in marks:
                expected = Settings(url="http://a:1", token="a%b#c;d=", reindex=False)
                self.assertEqual(read((mark + TEXT).encode(encoding)), expected, encoding)

    def test_a_command_keeps_its_letters_and_in_quotes_its_signs(self) -> None:
        path = "P:\\Tools #2 ; é魚\\scenetrace.cmd"
        for encoding in ("utf-8", "utf-16"):
            self.assertEqual(read(f'command = "{path}" ; ours'.encode(encoding)).command, path)

    def test_the_later_source_wins_by_setting(self) -> None:
        files = (b"url=a\ntoken=a\ntimeout=0.5", b"url=b\ntoken=b")
        found = read(*files, SCENETRACE_TOKEN="c", SCENETRACE_URL="")
        self.assertEqual(found, Settings(url="b", token="c", timeout=0.5))

    def test_the_shipped_file_sets_nothing_and_shows_the_defaults(self) -> None:
        shipped = (PACKAGE_FOLDER / "settings.ini").read_bytes()
        self.assertEqual(read(shipped), Settings())
        lines = [line[2:] for line in shipped.splitlines() if b" =" in line and b"url" not in line]
        self.assertEqual((len(lines), read(b"\n".join(lines))), (5, Settings()))

    def test_an_error_names_the_line_and_never_its_text(self) -> None:
        for line in ("SECRET", "SECRET=", "token=SECRET é", "manifest=SECRET", "timeout=0.0"):
            with self.assertRaisesRegex(PluginError, r"0\.ini, line 2") as caught:
                read(f"\n{line}".encode())
            self.assertNotIn("secret", str(caught.exception).lower())
        with self.assertRaisesRegex(PluginError, "SCENETRACE_TOKEN"):
            read(SCENETRACE_TOKEN="a\r\nHost: b")
        with self.assertRaisesRegex(PluginError, "over 64 KiB"):
            read(b";" * 70_000)

    def test_an_address_is_completed_or_refused(self) -> None:
        self.assertEqual(endpoint_of("HTTP://a:1/"), "http://a:1/graphql")
        self.assertEqual(endpoint_of("https://a/api/graphql/"), "https://a/api/graphql")
        for url in ("", "a:1", "file:///a", "http://", "http://a:b", "http://me:secret@a"):
            with self.assertRaises(PluginError):
                endpoint_of(url)

    def test_loopback_is_known_in_each_spelling(self) -> None:
        hosts = ["localhost", "LOCALHOST.", "127.1.2.3", "::1", "localhost.example", "192.0.2.1"]
        self.assertEqual([host for host in hosts if is_loopback(host)], hosts[:4])
