"""Shapes the generated client so that programs written against it outlast a release."""

import ast
import re
from pathlib import Path

from ariadne_codegen.plugins.base import Plugin
from graphql import GraphQLEnumType, GraphQLInputObjectType, OperationDefinitionNode

OPERATIONS = Path(__file__).resolve().parents[2] / "schema/operations"
PATH_ARGUMENTS = ("path", "folder", "scene")


class LastingApi(Plugin):
    def generate_enum(self, class_def: ast.ClassDef, enum_type: GraphQLEnumType) -> ast.ClassDef:
        class_def.bases = [ast.Name("OpenEnum")]
        return class_def

    def generate_enums_module(self, module: ast.Module) -> ast.Module:
        module.body[:0] = ast.parse("from ..open_enum import OpenEnum").body
        return module

    def generate_input_class(
        self, class_def: ast.ClassDef, input_type: GraphQLInputObjectType
    ) -> ast.ClassDef:
        # A retarget whose misspelt scope was ignored would be for every scene.
        class_def.keywords.append(ast.keyword("extra", ast.Constant("forbid")))
        # With a plain `alias`, type checkers would ask for `from=` and `stripPath=`.
        for node in ast.walk(class_def):
            if isinstance(node, ast.keyword) and node.arg == "alias":
                node.arg = "serialization_alias"
        return class_def

    def generate_client_module(self, module: ast.Module) -> ast.Module:
        module.body[:0] = ast.parse("from os import PathLike").body
        return module

    def generate_client_method(
        self,
        method_def: ast.FunctionDef | ast.AsyncFunctionDef,
        operation_definition: OperationDefinitionNode,
    ) -> ast.FunctionDef | ast.AsyncFunctionDef:
        for argument in method_def.args.args[1:]:
            argument.annotation = plain_annotation(argument)
        make_options_keyword_only(method_def.args)
        refuse_unknown_keywords(method_def)
        if operation_definition.name and (text := comment_on(operation_definition.name.value)):
            method_def.body.insert(0, ast.Expr(ast.Constant(text)))
        return method_def


def plain_annotation(argument: ast.arg) -> ast.expr:
    """`None` stands for "not given", and a path may be a `pathlib.Path`."""
    assert argument.annotation
    text = re.sub(r"^Union\[(.+), UnsetType\]$", r"\1", ast.unparse(argument.annotation))
    if argument.arg in PATH_ARGUMENTS:
        text = text.replace("str", "str | PathLike[str]")
    return ast.parse(text, mode="eval").body


def make_options_keyword_only(arguments: ast.arguments) -> None:
    """Then an operation can gain a variable anywhere in its list."""
    required = len(arguments.args) - len(arguments.defaults)
    arguments.args, arguments.kwonlyargs = arguments.args[:required], arguments.args[required:]
    arguments.defaults = []
    arguments.kw_defaults = [ast.Constant(None) for _ in arguments.kwonlyargs]


def refuse_unknown_keywords(method: ast.FunctionDef | ast.AsyncFunctionDef) -> None:
    """`**kwargs` would hide a misspelt filter from the type checker."""
    method.args.kwarg = None
    for node in ast.walk(method):
        if isinstance(node, ast.Call):
            node.keywords = [keyword for keyword in node.keywords if keyword.arg]


def comment_on(operation: str) -> str:
    pattern = re.compile(
        rf"((?:^#.*\n)+)(?:query|mutation|subscription) {operation}\b", re.MULTILINE
    )
    for path in OPERATIONS.glob("*.graphql"):
        if match := pattern.search(path.read_text(encoding="utf-8")):
            return " ".join(line.lstrip("# ") for line in match[1].splitlines())
    return ""
