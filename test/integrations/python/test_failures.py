"""What a scenetrace server does not do by itself, from a stand-in on loopback."""

import json
import pickle
import socket
import threading
import unittest
from http.server import BaseHTTPRequestHandler, HTTPServer

from pydantic import ValidationError

from scenetrace import Client, ScenetraceError
from scenetrace.types import ReadState, RetargetInput, RetargetRule, ScenesScenesNodes


class Failures(unittest.TestCase):
    def failure(self, url, **options):
        with Client(url, **options) as client, self.assertRaises(ScenetraceError) as caught:
            client.cycles()
        return caught.exception

    def answering(self, status, body):
        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                self.rfile.read(int(self.headers["content-length"]))
                self.send_response_only(status)
                self.end_headers()
                self.wfile.write(body)

        server = HTTPServer(("127.0.0.1", 0), Handler)
        self.addCleanup(server.server_close)
        threading.Thread(target=server.handle_request, daemon=True).start()
        return f"http://127.0.0.1:{server.server_port}/graphql"

    def silent(self, listening):
        port = socket.socket()
        self.addCleanup(port.close)
        port.bind(("127.0.0.1", 0))
        if listening:
            port.listen()
        return f"http://127.0.0.1:{port.getsockname()[1]}/graphql"

    def test_a_server_that_is_down(self):
        url = self.silent(listening=False)
        error = self.failure(url)
        self.assertEqual((error.code, error.status), ("NETWORK_ERROR", None))
        self.assertIn(url, str(error))

    def test_a_server_that_hangs(self):
        self.assertEqual(self.failure(self.silent(listening=True), timeout=0.3).code, "TIMEOUT")

    def test_an_answer_that_is_not_graphql(self):
        for status, body in [(502, b"<html>\xff"), (200, b"[]"), (200, b'{"data": null}')]:
            error = self.failure(self.answering(status, body))
            self.assertEqual((error.code, error.status), ("BAD_RESPONSE", status))

    def test_part_of_an_answer_is_an_error_that_can_leave_a_process(self):
        errors = [{"message": "Away.", "extensions": {"code": "STORE_UNAVAILABLE"}}]
        url = self.answering(200, json.dumps({"data": {"cycles": []}, "errors": errors}).encode())
        error = pickle.loads(pickle.dumps(self.failure(url)))
        self.assertEqual(str(error), "STORE_UNAVAILABLE: Away.")
        self.assertEqual((error.errors, error.data), (errors, {"cycles": []}))

    def test_a_malformed_token_is_not_quoted(self):
        error = self.failure(self.silent(listening=False), token="sec\nret")
        self.assertEqual((error.code, error.__cause__), ("UNAUTHENTICATED", None))
        self.assertNotIn("ret", str(error))

    def test_a_misspelt_scope_does_not_mean_every_scene(self):
        with self.assertRaises(ValidationError):
            RetargetInput(rule=RetargetRule(strip_path=True), scene=["a.max"])

    def test_a_later_servers_enum_value_is_read(self):
        fields = dict.fromkeys(["extension", "size", "modifiedAt", "maxVersion"])
        fields.update(id="1", path="/a", name="a", extension="", exists=True, indexed=True)
        scene = ScenesScenesNodes.model_validate(
            {**fields, "__typename": "Scene", "readState": "NEWER"}
        )
        self.assertIsInstance(scene.read_state, ReadState)
        self.assertEqual(scene.read_state, "NEWER")


if __name__ == "__main__":
    unittest.main()
