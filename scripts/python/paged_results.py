"""Gives `nodes` and `page_info` to each result whose list lies deeper, so that it can be paged."""

import ast
import re

from ariadne_codegen.plugins.base import Plugin
from ariadne_codegen.utils import str_to_snake_case
from graphql import (
    ExecutableDefinitionNode,
    FieldNode,
    InlineFragmentNode,
    SelectionSetNode,
    print_ast,
)

# The annotation of each field, for each class.
Classes = dict[str, dict[str, str]]


class PagedResults(Plugin):
    def generate_result_types_module(
        self, module: ast.Module, operation_definition: ExecutableDefinitionNode
    ) -> ast.Module:
        definitions = {node.name: node for node in module.body if isinstance(node, ast.ClassDef)}
        classes = {name: fields_of(node) for name, node in definitions.items()}
        path, results = path_to_list(operation_definition.selection_set), list(classes)[:1]
        if path and len(classes[results[0]]) == 1:
            # The method gives its only top field. Of an interface, that is one of several classes.
            results = classes_in(classes[results[0]][path.pop(0)])
        if not path:
            return module

        holder = next(name for name in results if path[0] in classes[name])
        way, list_class = way_down(classes, holder, path)
        for name in results:
            for field in ("nodes", "page_info"):
                assert field not in classes[name], f"Give {field} in {name} an alias."
                value = f"{way}.{field}" if name == holder else "found(None)"
                getter = f"def {field}(self) -> {classes[list_class][field]}: return {value}"
                definitions[name].body += ast.parse(f"@property\n{getter}").body
        module.body[:0] = ast.parse("from ..paging import found").body
        return module


def path_to_list(selection_set: SelectionSetNode | None) -> list[str]:
    """The names of the fields down to the one that gets `$after`; none if there is no such list."""
    for node in selection_set.selections if selection_set else ():
        if isinstance(node, InlineFragmentNode) and (below := path_to_list(node.selection_set)):
            return below
        if isinstance(node, FieldNode):
            below = path_to_list(node.selection_set)
            if below or any(print_ast(each.value) == "$after" for each in node.arguments):
                return [str_to_snake_case((node.alias or node.name).value), *below]
    return []


def way_down(classes: Classes, name: str, path: list[str]) -> tuple[str, str]:
    """The expression that follows the path from `self`, and the class that it ends at."""
    way = "self"
    for field in path:
        annotation, way = classes[name][field], f"{way}.{field}"
        if annotation.startswith("Optional["):
            way = f"found({way})"
        elif annotation.startswith("list["):
            # One item that has no id, picked with `first: 1`.
            way = f"found(next(iter({way}), None))"
        [name] = classes_in(annotation)
    return way, name


def fields_of(definition: ast.ClassDef) -> dict[str, str]:
    fields = (node for node in definition.body if isinstance(node, ast.AnnAssign))
    return {ast.unparse(field.target): ast.unparse(field.annotation) for field in fields}


def classes_in(annotation: str) -> list[str]:
    return re.findall(r'"(\w+)"', annotation)
