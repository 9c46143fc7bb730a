from __future__ import annotations

import unittest

from scenetrace_max.self_test.observe import unmet


class IntentTest(unittest.TestCase):
    def test_a_scene_that_shows_something_else_is_noticed(self) -> None:
        intended = {"xrefs": [{"parent": "Crane", "xrefs": []}], "containers": {"Stall": {}}}
        seen = {"xrefs": [{"parent": None, "xrefs": [1], "hidden": True}], "containers": {}}
        self.assertEqual(
            unmet(intended, seen),
            [
                "xrefs[0].parent is None, not 'Crane'.",
                "xrefs[0].xrefs is [1], not [].",
                "containers.Stall is None, not {}.",
            ],
        )
        self.assertEqual(unmet(intended, {**intended, "xrefs": {"failed": "no"}}), [])
