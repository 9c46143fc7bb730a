from __future__ import annotations

import json
import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, BinaryIO, TypeVar
from urllib.parse import urljoin

import httpx
from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from .errors import ScenetraceError
from .saving import new_file

DEFAULT_URL = "http://127.0.0.1:4000/graphql"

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
            url: Of the API. By default `SCENETRACE_URL`, or a server on this machine.
            token: A token's secret, or a function that gives it for each request. By default
                `SCENETRACE_TOKEN`.
            timeout: Seconds to wait for an answer; `None` waits without end.
            http_client: For a proxy, a certificate or headers of your own. You close it.
        """
        self.url = _api_at(url or os.environ.get("SCENETRACE_URL") or DEFAULT_URL)
        self.timeout = timeout
        self._token = os.environ.get("SCENETRACE_TOKEN") if token is None else token
        self._http = http_client or httpx.Client()
        self._owns_http = http_client is None

    def query(self, text: str, variables: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """The data of a query or a mutation of your own, as plain JSON values."""
        return self.get_data(self._post({"query": text, "variables": dict(variables or {})}))

    def download_archive(self, plan_id: str, to: str | os.PathLike[str] | BinaryIO) -> None:
        """Writes the zip of a collect to a new file or a stream. Raises unless it is whole."""
        if isinstance(to, (str, os.PathLike)):
            with new_file(Path(to)) as file:
                return self.download_archive(plan_id, file)
        url = urljoin(self.url.rstrip("/"), "archive")
        headers = {**self._headers(), "accept": "application/zip, application/json"}
        try:
            with self._http.stream(
                "GET", url, params={"plan": plan_id}, headers=headers, timeout=self.timeout
            ) as response:
                if response.headers.get("content-type") != "application/zip":
                    response.read()
                    self.get_data(response)
                    raise ScenetraceError("BAD_RESPONSE", f"{url} sent no archive.")
                for piece in response.iter_bytes():
                    to.write(piece)
        except httpx.ReadTimeout as cause:
            message = f"{url} sent nothing for {self.timeout} s."
            raise ScenetraceError("TIMEOUT", message) from cause
        except (httpx.HTTPError, httpx.InvalidURL) as cause:
            message = f"The connection to {url} failed: {cause}"
            raise ScenetraceError("NETWORK_ERROR", message) from cause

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
        """Any error raises: part of an answer could be taken for "nothing uses it"."""
        status, body = response.status_code, _body_of(response)
        data, errors = body.get("data"), body.get("errors")
        if isinstance(errors, list) and errors and isinstance(errors[0], dict):
            code = (errors[0].get("extensions") or {}).get("code", "BAD_RESPONSE")
            message = errors[0].get("message", "")
            raise ScenetraceError(code, message, status=status, errors=errors, data=data)
        if isinstance(data, dict) and response.is_success and not errors:
            return data
        message = f"{self.url} answered with HTTP {status}, and not as a GraphQL API does."
        raise ScenetraceError("BAD_RESPONSE", message, status=status)

    def _post(self, body: Mapping[str, object]) -> httpx.Response:
        content, headers = json.dumps(body, default=_as_json), self._headers()
        try:
            return self._http.post(self.url, content=content, headers=headers, timeout=self.timeout)
        except httpx.ReadTimeout as cause:
            message = f"{self.url} gave no answer in {self.timeout} s. A change may still be made."
            raise ScenetraceError("TIMEOUT", message) from cause
        except (httpx.HTTPError, httpx.InvalidURL) as cause:
            message = f"The connection to {self.url} failed: {cause}"
            raise ScenetraceError("NETWORK_ERROR", message) from cause

    def _headers(self) -> dict[str, str]:
        headers = {
            "accept": "application/graphql-response+json, application/json",
            "content-type": "application/json",
        }
        token = ((self._token() if callable(self._token) else self._token) or "").strip()
        if not token:
            return headers
        # httpx would refuse other characters with a message that quotes the secret.
        if not re.fullmatch(r"[!-~]+", token):
            message = "A token has only ASCII letters, digits and signs."
            raise ScenetraceError("UNAUTHENTICATED", message)
        return {**headers, "authorization": f"Bearer {token}"}


def _api_at(url: str) -> str:
    """A server's bare address stands for its API."""
    return f"{url.rstrip('/')}/graphql" if re.fullmatch(r"\w+://[^/?#]+/?", url) else url


def _body_of(response: httpx.Response) -> dict[str, Any]:
    try:
        body = response.json()
    except ValueError:
        return {}
    return body if isinstance(body, dict) else {}


def _as_json(value: object) -> object:
    if isinstance(value, BaseModel):
        return value.model_dump(by_alias=True, exclude_unset=True)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return to_jsonable_python(value)
