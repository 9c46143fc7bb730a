"""Plays 3ds Max Batch: `batch.py SCRIPT`. A scene is saved as a spec for the builder, in PATH.spec.

FAULTS is JSON: for a case's folder, a function that there raises, or with "!" ends the process.
"""

from __future__ import annotations

import importlib
import json
import os
import runpy
import sys
from pathlib import Path
from typing import Any

import sourced
from pymxs import LOCKS, Name, Streams, runtime
from sourced import Value

OPTIONS = "autoUpdate boxDisp hidden disabled ignoreLights ignoreCameras ignoreShapes"
OPTIONS += " ignoreHelpers ignoreAnimation"
xrefs: list[Value] = []


def reset(_prompt: object = None) -> None:
    xrefs.clear()
    runtime.of.update(objects=[], CustomSceneStreamManager=Streams())


def node(*kinds: str, **members: Any) -> Any:
    made = Value(*kinds, "Node", **{"parent": None, "material": None, **members})
    made.of["baseObject"] = made
    runtime.objects.append(made)
    return made


def named(name: str | None) -> Any:
    return next((each for each in runtime.objects if each.name == name), None)


def spec_of(path: str) -> Any:
    return json.loads(Path(path + ".spec").read_text())


def xref(spec: Any, is_nested: bool = False) -> Value:
    is_off = spec.get("disabled") or (is_nested and spec.get("overlay"))
    source = spec_of(spec["path"]) if os.path.exists(spec["path"]) and not is_off else {}
    return Value(
        "XRefScene",
        filename=spec["path"],
        parent=named(spec.get("parent")),
        tree=Value("Node", children=source.get("objects", [])),
        nested=[xref(each, True) for each in source.get("xrefs", [])],
        overlay=spec.get("overlay", False),
        **{name: spec.get(name.replace("Disp", "Display"), False) for name in OPTIONS.split()},
    )


def add_xref(path: str) -> Value:
    xrefs.append(xref({"path": path}))
    return xrefs[-1]


def xref_object(path: str, name: str) -> Any:
    facts = {"srcFileName": path, "srcItemName": name, "unresolved": False, "proxyFileName": ""}
    return node("XRefObject", name=name, **facts)


def container(content: list[Any], source: str = "") -> Any:
    def define(_ask: bool) -> bool:
        Path(made.localDefinitionFilename).write_bytes(b"definition")
        spec = {"objects": [{"name": "Content"}], "access": made.of["access"]}
        return bool(Path(made.localDefinitionFilename + ".spec").write_text(json.dumps(spec)))

    made: Any = node(
        "Container",
        name="Container",
        access="noAccess",
        locks=[],
        localDefinitionFilename="",
        sourceDefinitionFilename=source,
        alternateDefinitionFilename=[],
        currentAlternateDefinition=0,
        editingUser="",
        updateNeeded=False,
        SetAccessType=lambda name: made.of.update(access=str(name)),
        GetAccessType=lambda: Name(made.of["access"]),
        InheritedAccessType=lambda: Name((spec_of(source) if source else made.of)["access"]),
        SetLockedContents=lambda lock, clear: made.of.update(
            locks=[] if clear else [LOCKS.index(str(lock))]
        ),
        IsLockedContents=lambda lock: LOCKS.index(str(lock)) in made.of["locks"],
        SaveContainer=define,
        SetOpen=lambda _is_open: True,
    )
    for each in content:
        each.parent = made
    return made


def object_spec(each: Any) -> dict[str, Any]:
    of = each.of
    plain = {k: v for k, v in of.items() if isinstance(v, (str, int, list)) and k != "rigBones"}
    spec = {"name": each.name, "parent": each.parent and each.parent.name, "plain": plain}
    if each.material:
        spec["material"] = {"name": "Material", "maps": [each.material.diffuseMap.filename]}
    if "XRefObject" in each.kinds:
        proxy = {"path": each.proxyFileName, "name": each.name} if each.proxyFileName else None
        spec["xref"] = {"path": each.srcFileName, "name": each.srcItemName, "proxy": proxy}
    if "Container" in each.kinds:
        spec["container"] = {
            "definition": each.localDefinitionFilename or each.sourceDefinitionFilename or None,
            "alternates": each.alternateDefinitionFilename,
            "currentAlternate": each.currentAlternateDefinition,
        }
    if "rigBones" in of:
        bones = [one.node.name if one.node in runtime.objects else None for one in each.rigBones]
        values = {"rigBones": {"type": "maxObjectTab", "value": bones}}
        spec["attributes"] = [{"name": "ScenetraceRig", "values": values}]
    return spec


def save(path: str) -> bool:
    host: Any = sys.modules.get("scenetrace_max.host")
    if host:
        host.save_starts(1, path)
    Path(path).write_bytes(b"scene")
    if host:
        host.before_streams(path)
    streams = runtime.CustomSceneStreamManager
    spec = {
        "release": 26000,
        "objects": [object_spec(each) for each in runtime.objects],
        "xrefs": [
            {
                "path": each.filename,
                "parent": each.parent and each.parent.name,
                "overlay": each.of["overlay"],
                **{name.replace("Disp", "Display"): each.of[name] for name in OPTIONS.split()},
            }
            for each in xrefs
        ],
        "customStreams": {
            name: {"content": text, "publicFlags": streams.public.get(name, 0), "padded": True}
            for name, text in streams.texts.items()
        },
    }
    Path(path + ".spec").write_text(json.dumps(spec))
    if host:
        host.after_streams(path)
    return True


def load(path: str, quiet: bool) -> bool:
    spec = spec_of(path)
    for each in spec["objects"]:
        if "container" in each:
            made = container([], each["plain"]["sourceDefinitionFilename"])
        else:
            made = node("XRefObject") if "xref" in each else node()
        made.of.update(each["plain"])
        if "material" in each:
            bitmap = Value("BitmapTexture", filename=each["material"]["maps"][0])
            made.material = Value("StandardMaterial", diffuseMap=bitmap)
    for each, made in zip(spec["objects"], runtime.objects):
        made.parent = named(each["parent"])
        for attribute in each.get("attributes", []):
            bones = attribute["values"]["rigBones"]["value"]
            made.rigBones = [runtime.NodeTransformMonitor(node=named(name)) for name in bones]
    xrefs.extend(map(xref, spec["xrefs"]))
    for name, stream in spec["customStreams"].items():
        runtime.CustomSceneStreamManager.texts[name] = stream["content"]
        runtime.CustomSceneStreamManager.public[name] = stream["publicFlags"]
    return not spec.get("isDamaged")


def faulty(name: str, function: Any) -> Any:
    def call(path: str, **keywords: Any) -> Any:
        for part, fault in json.loads(os.environ.get("FAULTS", "{}")).items():
            if part in Path(path).as_posix() and fault.rstrip("!") == name:
                if fault.endswith("!"):
                    os._exit(3)
                raise RuntimeError("MAXScript exception raised.")
        return function(path, **keywords)

    return call


def under(root: Any) -> Any:
    return xrefs if root is None else root.of["nested"]


def of_kind(kind: str) -> list[Any]:
    return [each for each in runtime.objects if kind in each.kinds]


root_node = Value("DotNet", SetXRefFlags=lambda at, _bit, on: xrefs[at].of.update(overlay=on))
core = Value("DotNet", COREInterface=Value("DotNet", RootNode=root_node))
runtime.Containers.CreateContainer = container
runtime.Containers.CreateInheritedContainer = lambda path: container([], path)
runtime.of.update(
    helpers=property(lambda _: of_kind("Container")),
    fileIn=faulty("fileIn", lambda _path: importlib.import_module("scenetrace_max.host")),
    resetMaxFile=reset,
    saveMaxFile=faulty("saveMaxFile", save),
    loadMaxFile=faulty("loadMaxFile", load),
    maxVersion=lambda: [26000],
    Box=node,
    delete=lambda each: runtime.objects.remove(each),
    isValidNode=lambda each: each in runtime.objects,
    StandardMaterial=lambda: Value("StandardMaterial"),
    BitmapTexture=lambda filename: Value("BitmapTexture", filename=filename),
    NodeTransformMonitor=lambda node: Value("NodeTransformMonitor", node=node),
    execute=str,
    custAttributes=Value("custAttributes", add=lambda _node, _definition: True),
    dotNetClass=lambda _name: Value("DotNet", Instance=core),
    objXRefs=Value("objXRefs", getAllXRefObjects=lambda: of_kind("XRefObject")),
    xrefs=Value(
        "xrefs",
        addNewXRefFile=add_xref,
        addNewXRefObject=xref_object,
        getXRefFileCount=lambda root=None: len(under(root)),
        getXRefFile=lambda index, root=None: under(root)[index - 1],
    ),
)

if __name__ == "__main__":
    runpy.run_path(sys.argv[1])
    if sourced.refused:
        sys.exit(f"No public source: {sourced.refused}")
