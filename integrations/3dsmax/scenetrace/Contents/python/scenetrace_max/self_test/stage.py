"""What the cases build with. All that it writes is in one case's folder."""

from __future__ import annotations

import struct
from pathlib import Path
from typing import Any

from pymxs import runtime as rt

# One grey pixel, as an uncompressed Targa file.
_IMAGE = struct.pack("<3B5x4H2B3B", 0, 0, 2, 0, 0, 1, 1, 24, 0, 128, 128, 128)
# The SDK's XREF_SCENE_OVERLAY.
_OVERLAY = 1 << 12


class Stage:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        # By the path in the folder: some of what 3ds Max should report of each scene.
        self.intended: dict[str, dict[str, object]] = {}
        self.reset()

    def reset(self) -> None:
        rt.resetMaxFile(rt.Name("noPrompt"))

    def path(self, name: str) -> str:
        (self._folder / name).parent.mkdir(parents=True, exist_ok=True)
        return str(self._folder / name)

    def box(self, name: str, image: str = "") -> Any:
        node = rt.Box(name=name)
        if image:
            path = self.path(f"maps/{image}")
            Path(path).write_bytes(_IMAGE)
            material = rt.StandardMaterial()
            material.diffuseMap = rt.BitmapTexture(filename=path)
            node.material = material
        return node

    def save(self, name: str, **intended: object) -> str:
        """Saves the scene for comparison, and starts an empty one."""
        path = self.source(f"scenes/{name}")
        self.intended[f"scenes/{name}"] = intended
        return path

    def source(self, name: str, *boxes: str) -> str:
        """As `save`, for a scene that is only there to be referenced."""
        for box in boxes:
            self.box(box)
        path = self.path(name)
        if not rt.saveMaxFile(path):
            raise RuntimeError(f"3ds Max did not save {name}.")
        self.reset()
        return path

    def overlay(self, path: str) -> None:
        """MAXScript has no documented property for it, so it is set through .NET."""
        rt.xrefs.addNewXRefFile(path)
        root = rt.dotNetClass("Autodesk.Max.GlobalInterface").Instance.COREInterface.RootNode
        root.SetXRefFlags(rt.xrefs.getXRefFileCount() - 1, _OVERLAY, True)

    def container(self, name: str, content: Any, access: str = "noAccess") -> Any:
        node = rt.Containers.CreateContainer([content])
        node.name = name
        node.SetAccessType(rt.Name(access))
        return node

    def define(self, container: Any, name: str) -> str:
        """Saves its definition and closes it, which takes the lock file away."""
        path = self.path(f"containers/{name}")
        container.localDefinitionFilename = path
        if not container.SaveContainer(False):
            raise RuntimeError(f"3ds Max did not save {name}.")
        container.SetOpen(False)
        return path

    def definition(self, name: str, content: Any = None) -> str:
        """A definition and no scene. Without content it holds a box."""
        node = self.container(name, self.box(f"{name}Box") if content is None else content)
        path = self.define(node, f"{name}.maxc")
        self.reset()
        return path

    def inherit(self, name: str, definition: str) -> Any:
        node = rt.Containers.CreateInheritedContainer(definition)
        node.name = name
        return node
