from __future__ import annotations

import unittest
from typing import Any

from scenetrace_max.manifest import Container, entry_of


def stated(**read: Any) -> dict[str, object]:
    entry = entry_of(Container("Stall", **read))
    del entry["name"]
    return entry


class EntryTest(unittest.TestCase):
    def test_an_enum_is_taken_as_a_name_or_the_number_of_the_sdk(self) -> None:
        for value in ("onlyAddNewObjects", "#ONLYADDNEWOBJECTS", 2):
            self.assertEqual(stated(access_type=value), {"accessType": "ONLY_ADD_NEW_OBJECTS"})
        self.assertEqual(stated(access_type=0), {"accessType": "NO_ACCESS"})

    def test_other_values_are_not_guessed_at(self) -> None:
        for value in (4, -1, True, 1.0, "", "access", None):
            self.assertEqual(stated(access_type=value), {})
        self.assertEqual(stated(update_needed=1, editing_user=7), {})

    def test_a_part_of_a_whole_is_left_out(self) -> None:
        self.assertEqual(stated(source_definition="a.maxc"), {})
        self.assertEqual(stated(local_definition="", source_definition="a" * 1001), {})
        self.assertEqual(stated(locks={"MATERIALS": True}), {})
        self.assertEqual(stated(alternates=["a.maxc", 3]), {})

    def test_the_current_alternate_is_an_index_into_the_list(self) -> None:
        for current, index in [(0, 0), (3, 3), (4, None), (-1, None), (True, None), ("a", None)]:
            entry = stated(alternates=["a", None, "a", "b"], current_alternate=current)
            self.assertEqual(entry.get("currentAlternateIndex"), index)
