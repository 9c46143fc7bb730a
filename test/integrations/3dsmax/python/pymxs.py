"""A stand-in for pymxs. It refuses a name with no public source, and proves nothing of 3ds Max."""

from __future__ import annotations

import io
from typing import Any

from sourced import Value, require

# Made up: the plug-in has to learn these from the description.
LOCKS = ("someMaterials", "someModifiers", "someTransforms", "someObjects")
_DESCRIPTION = f"""
    <void>SetAccessType <enum>accessType
       accessType enums: {{#noAccess|#onlyEditInPlace|#onlyAddNewObjects|#anythingUnlocked}}
    <boolean>IsLockedContents <enum>lockedType
       lockedType enums: {{#{"|#".join(LOCKS)}}}
"""


class Name:
    def __init__(self, text: str) -> None:
        if text not in LOCKS:
            require(f"#{text}")
        self.text = text

    def __str__(self) -> str:
        return self.text


class StringStream(io.StringIO):
    def __str__(self) -> str:
        return f'StringStream:"{self.getvalue()}"'


def Node(members: dict[str, Any]) -> Value:
    """A container with only these members. A capital starts a method's name, and # a Name."""

    def member(name: str, value: Any) -> Any:
        if name == "IsLockedContents":
            return lambda lock: str(lock) in value
        if name == "parent":
            return property(lambda _: next(n for n in runtime.helpers if n.name == value))
        if isinstance(value, str) and value.startswith("#"):
            value = Name(value[1:])
        return (lambda: value) if name[0].isupper() and not isinstance(value, Exception) else value

    kinds = ("Node",) if members.get("isDummy") else ("Container", "Node")
    node = Value(*kinds, **{"parent": None, **{n: member(n, v) for n, v in members.items()}})
    node.of["baseObject"] = node
    return node


class Streams(Value):
    """`texts` has a string or a list for each."""

    def __init__(self) -> None:
        texts: dict[str, Any] = {}
        flags: dict[str, Any] = {}
        public: dict[str, int] = {}

        def create(name: str, **given: bool) -> None:
            if name in texts:
                raise RuntimeError("The stream exists.")
            texts[name], flags[name] = "", given

        def strings(name: str) -> list[str]:
            return list(texts[name]) if isinstance(texts[name], list) else [texts[name]]

        super().__init__(
            "CustomSceneStreamManager",
            createStream=create,
            deleteStream=texts.pop,
            doesStreamExist=texts.__contains__,
            setStreamData=texts.__setitem__,
            setStreamDataAsArray=texts.__setitem__,
            setStreamFlag=public.__setitem__,
            getStreamFlag=lambda name: public.get(name, 0),
            getStreamName=lambda index: list(texts)[index - 1],
            getStreamDataAsArray=strings,
            isStreamDataAnArray=lambda name: isinstance(texts[name], list),
            numEntries=property(lambda _: len(texts)),
        )
        vars(self).update(texts=texts, flags=flags, public=public)


def reset() -> None:
    runtime.of.update(
        Name=Name,
        StringStream=StringStream,
        showInterfaces=lambda _node, to: to.write(_DESCRIPTION),
        Container="Container",
        classOf=lambda value: value.kinds[0],
        Containers=Value(
            "Containers",
            IsContainerNode=lambda node: node if "Container" in node.kinds else None,
            IsInContainer=lambda _node: None,
        ),
        CustomSceneStreamManager=Streams(),
        helpers=[],
        maxFilePath="",
        maxFileName="",
        getSaveRequired=lambda: False,
    )


runtime: Any = Value()
reset()
