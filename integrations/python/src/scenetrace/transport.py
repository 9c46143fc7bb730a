from __future__ import annotations

import json
import os
import re
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, TypeVar

import httpx
from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from .address import api_addresses, archive_address, missed_api
from .errors import ScenetraceError
from .events import read_events
from .saving import new_file

DEFAULT_URL = "http://127.0.0.1:4000/graphql"
ANSWERS = "application/graphql-response+json, application/json"
EVENTS = "text/event-stream"
# Seconds. While nothing happens, a server gives a sign of life only every 12.
MIN_EVENT_TIMEOUT = 60

Self = TypeVar("Self", bound="Transport")


class Transport:
    """The connection under the generated methods."""

    def __init__(
        self,
        url: str | None = None,
        *,
        token: str | Callable[[], str | None] | None = None,
        timeout: float | None = 300,
        http_client: httpx.Client | None = None,
    ) -> None:
        """
        Args:
            url: Of the server or of its API. By default `SCENETRACE_URL`, or this machine.
            token: A token's secret, or a function that gives it for each request. By default
                `SCENETRACE_TOKEN`.
            timeout: Seconds to wait for an answer; `None` waits without end.
            http_client: For a proxy, a certificate or headers of your own. You close it.
        """
        # The others are forgotten as soon as the API has answered.
        self.url, *self._other_urls = api_addresses(
            url or os.environ.get("SCENETRACE_URL") or DEFAULT_URL
        )
        self.timeout = timeout
        self._token = os.environ.get("SCENETRACE_TOKEN") if token is None else token
        self._http = http_client or httpx.Client()
        self._owns_http = http_client is None

    def query(self, text: str, variables: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """The data of a query or a mutation of your own, as plain JSON values."""
        return self.get_data(self._post({"query": text, "variables": dict(variables or {})}))

    def subscribe(
        self, text: str, variables: Mapping[str, Any] | None = None
    ) -> Generator[dict[str, Any], None, None]:
        """The data of each event of a subscription, until the server stops or the loop is left."""
        timeout = None if self.timeout is None else max(self.timeout, MIN_EVENT_TIMEOUT)
        body = {"query": text, "variables": dict(variables or {})}
        with self._posting(body, EVENTS, timeout) as response:
            if not response.headers.get("content-type", "").startswith(EVENTS):
                response.read()
                yield self.get_data(response)
                return
            for event, data in read_events(response.iter_bytes()):
                if event == b"complete":
                    return
                if event == b"next":
                    yield _data_of(data, self.url, response)
            raise httpx.ReadError("The stream ended before the subscription did.")

    def download_archive(self, plan_id: str, to: str | os.PathLike[str] | BinaryIO) -> None:
        """Writes the zip of a collect to a new file or a stream. Raises unless it is whole."""
        if isinstance(to, (str, os.PathLike)):
            with new_file(Path(to)) as file:
                return self.download_archive(plan_id, file)
        # A 404 could mean the plan as well as the address, so that is settled first.
        if any(archive_address(other) != archive_address(self.url) for other in self._other_urls):
            self.query("{ __typename }")
        url, headers = archive_address(self.url), self._headers("application/zip, application/json")
        with self._open(
            "GET", url, self.timeout, params={"plan": plan_id}, headers=headers
        ) as response:
            if response.headers.get("content-type") != "application/zip":
                _data_of(response.read(), url, response)
                raise ScenetraceError("BAD_RESPONSE", f"{url} sent no archive.")
            for piece in response.iter_bytes():
                to.write(piece)

    def close(self) -> None:
        if self._owns_http:
            self._http.close()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def execute(
        self, query: str, operation_name: str, variables: Mapping[str, object]
    ) -> httpx.Response:
        """For the generated methods, whose `None` means "not given"."""
        given = {name: value for name, value in variables.items() if value is not None}
        return self._post({"query": query, "operationName": operation_name, "variables": given})

    def get_data(self, response: httpx.Response) -> dict[str, Any]:
        return _data_of(response.content, self.url, response)

    def _post(self, body: Mapping[str, object]) -> httpx.Response:
        with self._posting(body, ANSWERS, self.timeout) as response:
            response.read()
            return response

    @contextmanager
    def _posting(
        self, body: Mapping[str, object], accept: str, timeout: float | None
    ) -> Iterator[httpx.Response]:
        """The answer from where the API is, or else that from the likeliest place."""
        content = json.dumps(body, default=_as_json)
        headers = {**self._headers(accept), "content-type": "application/json"}
        misses = []
        # Read in this order, since another thread may be settling them.
        others = self._other_urls
        for url in [self.url, *others]:
            with self._open("POST", url, timeout, content=content, headers=headers) as response:
                if missed_api(response):
                    response.read()
                    misses.append(response)
                    continue
                if others and response.is_success:
                    self.url, self._other_urls = url, []
                yield response
                return
        yield misses[0]

    @contextmanager
    def _open(
        self, method: str, url: str, timeout: float | None, **options: Any
    ) -> Iterator[httpx.Response]:
        """Every request goes through here, and so does every failure while its answer is read."""
        try:
            with self._http.stream(method, url, timeout=timeout, **options) as response:
                yield response
        except httpx.ReadTimeout as cause:
            message = f"{url} sent nothing for {timeout} s. Any change asked for may still be made."
            raise ScenetraceError("TIMEOUT", message) from cause
        except (httpx.HTTPError, httpx.InvalidURL) as cause:
            message = f"The connection to {url} failed: {cause}"
            raise ScenetraceError("NETWORK_ERROR", message) from cause

    def _headers(self, accept: str) -> dict[str, str]:
        headers = {"accept": accept}
        token = ((self._token() if callable(self._token) else self._token) or "").strip()
        if not token:
            return headers
        # httpx would refuse other characters with a message that quotes the secret.
        if not re.fullmatch(r"[!-~]+", token):
            message = "A token has only ASCII letters, digits and signs."
            raise ScenetraceError("UNAUTHENTICATED", message)
        return {**headers, "authorization": f"Bearer {token}"}


def _data_of(content: bytes, url: str, response: httpx.Response) -> dict[str, Any]:
    """Any error raises: part of an answer could be taken for "nothing uses it"."""
    status, body = response.status_code, _parsed(content)
    data, errors = body.get("data"), body.get("errors")
    if isinstance(errors, list) and errors and isinstance(errors[0], dict):
        code = (errors[0].get("extensions") or {}).get("code", "BAD_RESPONSE")
        message = errors[0].get("message", "")
        raise ScenetraceError(code, message, status=status, errors=errors, data=data)
    if isinstance(data, dict) and response.is_success and not errors:
        return data
    message = f"{url} answered with HTTP {status}, and not as a GraphQL API does."
    raise ScenetraceError("BAD_RESPONSE", message, status=status)


def _parsed(content: bytes) -> dict[str, Any]:
    try:
        body = json.loads(content)
    except ValueError:
        return {}
    return body if isinstance(body, dict) else {}


def _as_json(value: object) -> object:
    if isinstance(value, BaseModel):
        return value.model_dump(by_alias=True, exclude_unset=True)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return to_jsonable_python(value)
