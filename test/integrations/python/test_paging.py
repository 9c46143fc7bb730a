"""client.test.ts runs this against the server of test/client/long-lists.ts."""

import inspect
import json
import os
import re
import unittest
from functools import partial

from scenetrace import Client, ScenetraceError, items, pages

VARIABLES = json.loads(os.environ["VARIABLES"])


def snake_case(name):
    return re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()


ARGUMENTS = {
    snake_case(operation): {snake_case(name): value for name, value in variables.items()}
    for operation, variables in VARIABLES.items()
}


class Paging(unittest.TestCase):
    def setUp(self):
        self.client = Client()
        self.addCleanup(self.client.close)

    def test_goes_through_all_of_every_list(self):
        paged = [
            name
            for name, method in inspect.getmembers(Client, inspect.isfunction)
            if "after" in inspect.signature(method).parameters
            and not inspect.isgeneratorfunction(method)
        ]
        self.assertCountEqual(paged, ARGUMENTS)
        for name in paged:
            with self.subTest(name):
                self.goes_through(getattr(self.client, name), ARGUMENTS[name])

    def goes_through(self, method, arguments):
        whole = method(**arguments, first=1000).nodes
        half = {**arguments, "first": (len(whole) + 1) // 2}
        self.assertEqual(len(list(pages(lambda after: method(**half, after=after)))), 2)
        self.assertEqual(list(items(method, **half)), whole)

    def test_takes_a_method_in_every_form(self):
        client = self.client
        whole = client.unused_assets().assets.nodes
        for fetch in (
            client.unused_assets,
            partial(client.unused_assets, first=5),
            lambda after: client.unused_assets(first=5, after=after),
            lambda cursor: client.unused_assets(first=5, after=cursor).assets,
        ):
            self.assertEqual(list(items(fetch)), whole)
        after = client.unused_assets(first=1).page_info.end_cursor
        self.assertEqual(list(items(client.unused_assets, after=after)), whole[1:])

    def test_a_page_keeps_what_stands_beside_its_list(self):
        page = next(pages(self.client.unused_assets))
        self.assertEqual(page.summary.caveats, self.client.library_summary().caveats)
        self.assertTrue(page.summary.caveats)

    def test_gives_the_map_and_the_material_and_tells_of_lists_that_go_on(self):
        [reference] = items(self.client.used_by, "brick.png")
        self.assertCountEqual(
            [
                (use.map_.name, use.material.name, use.objects.page_info.has_next_page)
                for use in reference.uses.nodes
            ],
            [("Bricks", "Wall", True), ("Trim bricks", "Trim", False)],
        )
        self.assertTrue(reference.objects.page_info.has_next_page)
        whole = list(items(self.client.reference_objects, reference.id))
        self.assertEqual(len(whole), reference.objects.total_count)

    def test_does_not_take_what_the_index_lacks_for_an_empty_list(self):
        client = self.client
        last = client.file_history("town.max").page_info.end_cursor
        for nothing in (
            items(client.dependencies, "no.max"),
            items(client.reference_uses, **ARGUMENTS["container_contents"]),
            items(client.package_components, "brick.png"),
            items(client.history_changes, "town.max", previous=last),
        ):
            with self.assertRaises(ScenetraceError) as caught:
                list(nothing)
            self.assertEqual(caught.exception.code, "NOT_FOUND")


if __name__ == "__main__":
    unittest.main()
