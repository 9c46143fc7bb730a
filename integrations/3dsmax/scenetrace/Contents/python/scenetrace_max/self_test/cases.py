"""The scenes. A case needs nothing from another. `save` is told what the scene should show."""

from __future__ import annotations

import os
from functools import partial
from typing import Callable

from pymxs import runtime as rt

from ..containers import lock_names
from ..manifest import ACCESS_TYPES, LOCKS
from .observe import XREF_OPTIONS
from .stage import Stage

RIG = """attributes ScenetraceRig
(
    parameters main (rigBones type:#maxObjectTab tabSize:0 tabSizeVariable:true)
)"""


def bitmaps(stage: Stage) -> None:
    images = {"Café 魚": "café & 魚.tga", "Plain": "plain.tga"}
    for name, image in images.items():
        stage.box(name, image)
    stage.save("pier é.max", bitmaps={name: stage.path(f"maps/{images[name]}") for name in images})


def nested_xrefs(stage: Stage) -> None:
    rt.xrefs.addNewXRefFile(stage.source("sets/prop.max", "Prop"))
    middle = stage.source("sets/set.max", "Set")
    rt.xrefs.addNewXRefFile(middle)
    stage.save("shot.max", xrefs=[{"loaded": True, "xrefs": [{"xrefs": []}]}])


def overlay_xrefs(stage: Stage) -> None:
    stage.overlay(stage.source("sets/guide.max", "Guide"))
    stage.box("Set")
    rt.xrefs.addNewXRefFile(stage.save("set.max", xrefs=[{"loaded": True}]))
    stage.save("shot.max", xrefs=[{"loaded": True, "xrefs": []}])


def bound_xrefs(stage: Stage) -> None:
    parents = ["Crane", None, "Boat"]
    paths = [stage.source(f"sets/prop{at}.max", f"Prop{at}") for at in range(len(parents))]
    for path, parent in zip(paths, parents):
        xref = rt.xrefs.addNewXRefFile(path)
        if parent:
            xref.parent = stage.box(parent)
    stage.save("shot.max", xrefs=[{"parent": parent} for parent in parents])


def xref_options(stage: Stage) -> None:
    """One for each xref, so that two options cannot be taken for each other."""
    paths = [stage.source(f"sets/{option}.max", option) for option in XREF_OPTIONS]
    for path, name in zip(paths, XREF_OPTIONS.values()):
        setattr(rt.xrefs.addNewXRefFile(path), name, True)
    stage.save("shot.max", xrefs=[{option: True} for option in XREF_OPTIONS])


def missing_xref(stage: Stage) -> None:
    gone = stage.source("sets/gone.max", "Gone")
    rt.xrefs.addNewXRefFile(gone)
    stage.save("shot.max", xrefs=[{"loaded": False}])
    os.remove(gone)


def xref_objects(stage: Stage) -> None:
    source = stage.source("sets/props.max", "Barrel", "Crate", "Unused")
    for name in ("Barrel", "Crate"):
        rt.xrefs.addNewXRefObject(source, name)
    stage.save("shot.max", xrefObjects=[{"object": "Barrel"}, {"object": "Crate"}])


def xref_object_proxy(stage: Stage) -> None:
    source, proxy = (stage.source(f"sets/{name}.max", "Barrel") for name in ("high", "low"))
    rt.xrefs.addNewXRefObject(source, "Barrel").proxyFileName = proxy
    stage.save("shot.max", xrefObjects=[{"file": source, "proxyFile": proxy}])


def container_access(name: str, access: str, stage: Stage) -> None:
    definition = stage.define(stage.container("Stall", stage.box("Counter"), name), "stall.maxc")
    stage.save("own.max", containers={"Stall": {"accessType": access}})
    stage.inherit("Stall", definition)
    stage.save("inherits.max", containers={"Stall": {"inheritedAccessType": access}})


def container_locks(stage: Stage) -> None:
    for lock in LOCKS:
        node = stage.container(lock, stage.box(f"{lock}Box"), "anythingUnlocked")
        name = rt.Name(lock_names(node)[lock])
        # The second argument is `clear`, and no source says whether of this lock or of the others.
        node.SetLockedContents(name, True)
        if not node.IsLockedContents(name):
            node.SetLockedContents(name, False)
    stage.save("own.max", containers={lock: {"lockedContents": [lock]} for lock in LOCKS})


def container_alternates(stage: Stage) -> None:
    source, *alternates = (stage.definition(name) for name in ("Stall", "Day", "Dusk", "Night"))
    node = stage.inherit("Stall", source)
    node.alternateDefinitionFilename = alternates
    node.currentAlternateDefinition = 1
    shown = {"alternateDefinitions": alternates, "currentAlternateIndex": 1}
    stage.save("inherits.max", containers={"Stall": shown})


def nested_containers(stage: Stage) -> None:
    stall = stage.definition("Stall")
    market = stage.definition("Market", stage.inherit("Stall", stall))
    stage.inherit("Market", market)
    stage.container("Pier", stage.container("Crate", stage.box("Lid")))
    stage.save("set.max", containers={"Market": {}, "Pier": {}, "Crate": {}})


def weak_references(stage: Stage) -> None:
    holder = stage.box("Rig")
    bones = [stage.box(name) for name in ("Hip", "Deleted", "Head")]
    rt.custAttributes.add(holder, rt.execute(RIG))
    holder.rigBones = [rt.NodeTransformMonitor(node=bone) for bone in bones]
    rt.delete(bones[1])
    stage.save("rig.max", weakReferences=["Hip", None, "Head"])


def custom_streams(stage: Stage) -> None:
    streams = rt.CustomSceneStreamManager
    for name in ("text", "list"):
        streams.createStream(name)
    streams.setStreamData("text", "Café 魚")
    streams.setStreamFlag("text", 0x12345678)
    streams.setStreamDataAsArray("list", ["one", "two"])
    stage.box("Textured", "plain.tga")
    text, listed = {"strings": ["Café 魚"]}, {"strings": ["one", "two"]}
    stage.save("notes.max", customStreams={"text": text, "list": listed})


_ACCESS_NAMES = ("noAccess", "onlyEditInPlace", "onlyAddNewObjects", "anythingUnlocked")

CASES: dict[str, Callable[[Stage], None]] = {
    "bitmaps": bitmaps,
    "xrefs-nested": nested_xrefs,
    "xrefs-overlay": overlay_xrefs,
    "xrefs-bound": bound_xrefs,
    "xrefs-options": xref_options,
    "xrefs-missing": missing_xref,
    "xref-objects": xref_objects,
    "xref-object-proxy": xref_object_proxy,
    **{
        f"container-{access.lower().replace('_', '-')}": partial(container_access, name, access)
        for name, access in zip(_ACCESS_NAMES, ACCESS_TYPES)
    },
    "container-locks": container_locks,
    "container-alternates": container_alternates,
    "containers-nested": nested_containers,
    "weak-references": weak_references,
    "custom-streams": custom_streams,
}
