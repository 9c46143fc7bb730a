"""What a scenetrace server does not do by itself, from a stand-in on loopback."""

import io
import json
import pickle
import socket
import threading
import unittest
from http.server import BaseHTTPRequestHandler, HTTPServer

import httpx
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

    def every_request(self, answer):
        client = Client(http_client=httpx.Client(transport=httpx.MockTransport(answer)))
        events = client.graph_changes()
        return [client.cycles, events.__next__, lambda: client.download_archive("a", io.BytesIO())]

    def test_every_kind_of_request_words_a_failure_alike(self):
        for cause, message in [
            (httpx.ReadTimeout("slow"), r"^TIMEOUT: \S+ sent nothing for 300 s\. Any change"),
            (httpx.ReadError("cut"), r"^NETWORK_ERROR: The connection to \S+ failed: cut$"),
        ]:

            def pieces(cause=cause):
                yield b"{"
                raise cause

            for request in self.every_request(lambda _: httpx.Response(200, content=pieces())):
                self.assertRaisesRegex(ScenetraceError, message, request)

    def events_of(self, text):
        """They come byte by byte."""
        pieces = (bytes([byte]) for byte in text.encode())
        response = httpx.Response(
            200, headers={"content-type": "text/event-stream"}, content=pieces
        )
        http = httpx.Client(transport=httpx.MockTransport(lambda _: response))
        return Client(http_client=http).subscribe("subscription { a }")

    def test_events_end_only_when_the_server_says_so(self):
        event = ':\n\nevent: next\ndata: {"data":\ndata:{"a": "木\u2028"}}\n\n'
        for end in ("\n", "\r\n", "\r"):
            whole = f"{event}event: complete\ndata\n\n".replace("\n", end)
            self.assertEqual(list(self.events_of(whole)), [{"a": "木\u2028"}])
        self.assertRaisesRegex(ScenetraceError, "^NETWORK_ERROR", list, self.events_of(event))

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
