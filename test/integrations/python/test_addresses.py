"""client.test.ts runs this with the spellings of test/client/proxy.ts."""

import io
import json
import os
import unittest
import zipfile

import httpx

from scenetrace import Client, ScenetraceError
from scenetrace.address import api_addresses


class Addresses(unittest.TestCase):
    def setUp(self):
        self.http = httpx.Client()
        self.addCleanup(self.http.close)

    def test_asks_listens_and_downloads_at_every_spelling(self):
        plan = Client(http_client=self.http).plan_delivery(["crate_proxy.max"])
        for url in json.loads(os.environ["ADDRESSES"]):
            with self.subTest(url):
                self.works_at(url, plan.id)

    def works_at(self, url, plan_id):
        # A new client each time, so that each kind of request has to find the API.
        def client(**options):
            return Client(url, http_client=self.http, **options)

        self.assertEqual(client().who_am_i().name, "pipeline")
        event = next(client().graph_changes(after=os.environ["CURSOR"]))
        self.assertTrue(event.added.nodes[0].path.endswith("/木\u2028.txt"))
        stream = io.BytesIO()
        client().download_archive(plan_id, stream)
        self.assertIn("crate_proxy.max", zipfile.ZipFile(stream).namelist())
        for refused in (client(token="no").who_am_i, client(token="no").graph_changes().__next__):
            self.assertRaisesRegex(ScenetraceError, "^UNAUTHENTICATED", refused)

    def answered(self, *statuses):
        """A client whose requests get these statuses in turn, and go nowhere."""
        asked = []

        def answer(request):
            asked.append(request.url.path)
            status = statuses[len(asked) - 1]
            return httpx.Response(status, text='{"data": {}}' if status == 200 else "<html>")

        http = httpx.Client(transport=httpx.MockTransport(answer))
        return asked, Client("http://host/trace", http_client=http)

    def test_remembers_where_the_api_is(self):
        asked, client = self.answered(405, 200, 200)
        self.assertEqual([client.query("{ a }"), client.query("{ a }")], [{}, {}])
        self.assertEqual(asked, ["/trace", "/trace/graphql", "/trace/graphql"])

    def test_never_sends_a_mutation_again_that_may_have_run(self):
        asked, client = self.answered(504)
        self.assertRaisesRegex(ScenetraceError, "HTTP 504", client.recover_retargets)
        self.assertEqual(asked, ["/trace"])

    def test_names_the_address_as_it_was_given_when_there_is_no_api(self):
        _, client = self.answered(404, 404)
        self.assertRaisesRegex(ScenetraceError, "/trace answered with HTTP 404", client.cycles)

    def test_reads_an_address(self):
        for given, likely in {
            " host:4000\n": "http://host:4000/graphql",
            "[::1]:4000": "http://[::1]:4000/graphql",
            "host:443": "https://host:443/graphql",
            "http://graphql": "http://graphql/graphql",
        }.items():
            self.assertEqual(api_addresses(given)[0], likely)


if __name__ == "__main__":
    unittest.main()
