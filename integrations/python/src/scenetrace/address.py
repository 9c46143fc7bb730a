from __future__ import annotations

import re

import httpx


def api_addresses(given: str) -> list[str]:
    """Where the API may be, the likelier place first.

    An address that does not end in `graphql` is that of the server, or one at which a proxy or a
    gateway has the API itself. Only asking can tell.
    """
    url = _with_scheme(given.strip())
    origin, path, rest = _parts_of(url)
    if re.search(r"/graphql/?$", path):
        return [url]
    below = f"{origin}{path.removesuffix('/')}/graphql{rest}"
    return [below, url] if path in ("", "/") else [url, below]


def archive_address(api: str) -> str:
    """Beside the API, under whatever prefix a proxy gives it."""
    origin, path, _ = _parts_of(api)
    return f"{origin}{re.sub(r'[^/]+/?$', '', path or '/')}archive"


def missed_api(response: httpx.Response) -> bool:
    """Whether no API got the request, so that even a mutation can be sent elsewhere."""
    if response.is_success:
        return bool(response.headers.get("content-type", "").startswith("text/html"))
    return response.is_redirect or response.status_code in (404, 405)


def _with_scheme(url: str) -> str:
    bare = re.match(r"(?:\[[^\]]+\]|[^/:?#]+):(\d+)(?:[/?#]|$)", url)
    return f"{'https' if bare[1] == '443' else 'http'}://{url}" if bare else url


def _parts_of(url: str) -> tuple[str, ...]:
    """`urlsplit` would raise for some addresses, which httpx names better."""
    parts = re.fullmatch(r"((?:[\w+.-]+:)?//[^/?#]*)?([^?#]*)(.*)", url, re.DOTALL)
    assert parts
    return parts.groups("")
