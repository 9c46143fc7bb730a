"""client.test.ts runs this against a server with the sample project."""

import inspect
import io
import os
import tempfile
import unittest
import zipfile
from datetime import timedelta
from pathlib import Path

from scenetrace import Client, ScenetraceError, found, items, pages
from scenetrace.types import (
    CheckInput,
    FileFields,
    FromTo,
    ReferenceStatus,
    RetargetInput,
    RetargetRule,
    RetargetState,
    Verdict,
)

SAMPLE = Path(os.environ["SAMPLE"])
CRATE = SAMPLE / "props/crate.max"


class AgainstAServer(unittest.TestCase):
    def setUp(self):
        self.client = Client()
        self.addCleanup(self.client.close)

    def failure(self, call):
        with self.assertRaises(ScenetraceError) as caught:
            call()
        return caught.exception

    def test_gives_python_values(self):
        scene = found(self.client.scene_info(CRATE))
        self.assertIsInstance(scene, FileFields)
        self.assertEqual(scene.size, CRATE.stat().st_size)
        self.assertEqual(scene.modified_at.utcoffset(), timedelta(0))
        self.assertAlmostEqual(scene.modified_at.timestamp(), CRATE.stat().st_mtime, delta=1)
        self.assertIs(self.client.missing_references().nodes[0].status, ReferenceStatus.MISSING)

    def test_reads_the_answer_of_every_query_that_has_no_pages(self):
        required = dict(path=CRATE, scene=CRATE, stored_path="a.png", base="a", folder=SAMPLE)
        required["input"] = CheckInput(paths=[str(CRATE)])
        asked = 0
        for name, method in vars(Client).items():
            if name.startswith("_") or "mutation " in inspect.getsource(method):
                continue
            names = inspect.getfullargspec(method).args[1:]
            if "id" not in names and "after" not in inspect.signature(method).parameters:
                with self.subTest(name):
                    self.assertIsNotNone(method(self.client, *(required[each] for each in names)))
                    asked += 1
        self.assertGreater(asked, 10)

    def test_gives_verdicts_with_their_evidence(self):
        self.assertIs(found(self.client.file_verdict(CRATE)).verdict, Verdict.USED)
        unused = self.client.assets_by_verdict([Verdict.NOT_USED]).nodes
        self.assertIn("wood_planks_old.png", [file.name for file in unused])
        doubted = self.client.assets_by_verdict([Verdict.POSSIBLY_USED], extensions=["png"]).nodes
        evidence = found(self.client.file_verdict(doubted[0].path)).evidence.nodes[0]
        self.assertEqual(evidence.kind, "UNRESOLVED_PATH")
        self.assertTrue(evidence.by.path.endswith(".max"))

    def test_downloads_an_archive(self):
        plan = self.client.plan_delivery([str(CRATE)])
        self.assertGreater(plan.total_size, CRATE.stat().st_size)
        stream = io.BytesIO()
        self.client.download_archive(plan.id, stream)
        self.assertIn("crate.max", zipfile.ZipFile(stream).namelist())
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "crate.zip"
            error = self.failure(lambda: self.client.download_archive("none", path))
            self.assertEqual((error.code, os.listdir(folder)), ("NOT_FOUND", []))
            self.client.download_archive(plan.id, path)
            self.assertEqual(path.read_bytes(), stream.getvalue())
            self.assertRaises(FileExistsError, self.client.download_archive, plan.id, path)

    def test_pages_through_a_list(self):
        whole = self.client.impact(CRATE)
        self.assertGreater(whole.total_count, 2)
        paged = items(lambda after: self.client.impact(CRATE, first=2, after=after))
        self.assertEqual(list(paged), whole.nodes)

    def test_fetches_a_page_only_when_it_is_needed(self):
        cursors = []
        next(pages(lambda after: cursors.append(after) or self.client.scenes(first=1, after=after)))
        self.assertEqual(cursors, [None])

    def test_does_not_repeat_a_page_for_ever(self):
        with self.assertRaisesRegex(ValueError, "does not advance"):
            list(items(lambda after: self.client.scenes(first=1)))

    def test_tells_an_unknown_scene_from_an_empty_one(self):
        unknown = self.client.dependencies(SAMPLE / 'né "木".max')
        self.assertEqual(self.failure(lambda: found(unknown)).code, "NOT_FOUND")

    def test_plans_applies_and_undoes_a_retarget(self):
        before = CRATE.read_bytes()
        rule = RetargetRule(replace_prefix=FromTo(from_=str(SAMPLE), to="Q:\\elsewhere"))
        plan = self.client.plan_retarget(RetargetInput(rule=rule, scenes=[str(CRATE)]))
        changes = found(self.client.retarget_changes(plan.id)).changes.nodes
        self.assertEqual({change.to[:12] for change in changes}, {"Q:\\elsewhere"})
        self.assertIs(self.client.apply_retarget(plan.id).state, RetargetState.APPLIED)
        self.assertNotEqual(CRATE.read_bytes(), before)
        self.assertIs(self.client.undo_retarget(plan.id).state, RetargetState.UNDONE)
        self.assertEqual(CRATE.read_bytes(), before)

    def test_asks_a_function_for_the_token_each_time(self):
        tokens = [os.environ["READER_TOKEN"], os.environ["SCENETRACE_TOKEN"]]
        with Client(token=tokens.pop) as client:
            self.assertEqual([client.who_am_i().can_write for _ in range(2)], [True, False])

    def test_reports_refusals_by_their_codes(self):
        with Client(token="") as nobody, Client(token=os.environ["READER_TOKEN"]) as reader:
            error = self.failure(nobody.library_summary)
            self.assertEqual((error.code, error.status), ("UNAUTHENTICATED", 401))
            error = self.failure(lambda: reader.check_out_file(CRATE))
            self.assertEqual(error.code, "WRITE_SCOPE_REQUIRED")
        self.assertEqual(self.failure(lambda: self.client.scenes(first=-1)).code, "BAD_USER_INPUT")
        error = self.failure(lambda: self.client.query("{ nothing }"))
        self.assertEqual(error.code, "GRAPHQL_VALIDATION_FAILED")

    def test_sends_a_query_of_ones_own(self):
        data = self.client.query("query($p: String!) { file(path: $p) { name } }", {"p": CRATE})
        self.assertEqual(data, {"file": {"name": "crate.max"}})


if __name__ == "__main__":
    unittest.main()
