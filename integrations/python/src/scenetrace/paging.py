from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, ParamSpec, Protocol, TypeVar, overload

from .errors import ScenetraceError

if TYPE_CHECKING:
    # The generated results import this module.
    from .generated.fragments import PageFields

Value = TypeVar("Value")
Item_co = TypeVar("Item_co", covariant=True)
Arguments = ParamSpec("Arguments")


class Connection(Protocol[Item_co]):
    """What each method that takes `after` gives, also where its list lies deeper in the answer."""

    @property
    def nodes(self) -> Sequence[Item_co]: ...

    @property
    def page_info(self) -> PageFields: ...


Page = TypeVar("Page", bound=Connection[object])


@overload
def items(fetch: Callable[[str | None], Connection[Value] | None]) -> Iterator[Value]: ...
@overload
def items(
    fetch: Callable[Arguments, Connection[Value] | None],
    *args: Arguments.args,
    **kwargs: Arguments.kwargs,
) -> Iterator[Value]: ...
def items(fetch: Callable[..., Any], *args: Any, **kwargs: Any) -> Iterator[Any]:
    """Each item of a list: `items(client.impact, "wood.png", max_depth=2)`.

    `fetch` is a method of the client, or a function that gets a cursor to pass on as `after`.
    """
    for page in pages(fetch, *args, **kwargs):
        yield from page.nodes


@overload
def pages(fetch: Callable[[str | None], Page | None]) -> Iterator[Page]: ...
@overload
def pages(
    fetch: Callable[Arguments, Page | None], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Iterator[Page]: ...
def pages(fetch: Callable[..., Any], *args: Any, **kwargs: Any) -> Iterator[Any]:
    """Each answer that `items` would go through, fetched only when it is needed."""
    after: str | None = kwargs.pop("after", None)
    by_keyword = bool(args or kwargs) or _takes_after_by_keyword(fetch)
    while True:
        page = found(fetch(*args, **kwargs, after=after) if by_keyword else fetch(after))
        page_info = page.page_info
        if after is not None and page_info.end_cursor == after:
            raise ValueError("The list does not advance. Pass the cursor on as `after`.")
        yield page
        after = page_info.end_cursor
        if not page_info.has_next_page:
            return
        if after is None:
            raise ScenetraceError("BAD_RESPONSE", "A page that is not the last has no cursor.")


def found(value: Value | None) -> Value:
    """The value, or `NOT_FOUND`: a scene that is not indexed must not pass for an empty one."""
    if value is None:
        raise ScenetraceError("NOT_FOUND", "The index does not have what was asked for.")
    return value


def _takes_after_by_keyword(fetch: Callable[..., object]) -> bool:
    try:
        after = inspect.signature(fetch).parameters.get("after")
    except ValueError:  # Some built-in functions have no signature.
        return False
    return after is not None and after.kind is after.KEYWORD_ONLY
