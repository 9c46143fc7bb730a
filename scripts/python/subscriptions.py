"""Makes generators of the methods that stand for subscriptions, which were generated as queries."""

import ast

from ariadne_codegen.plugins.base import Plugin
from ariadne_codegen.utils import str_to_snake_case
from graphql import ExecutableDefinitionNode, FieldNode


class Subscriptions(Plugin):
    methods: tuple[str, ...] = ()

    def generate_operation_str(
        self, operation_str: str, operation_definition: ExecutableDefinitionNode
    ) -> str:
        name, top = operation_definition.name, operation_definition.selection_set.selections[0]
        events = self.schema.subscription_type
        if name and events and isinstance(top, FieldNode) and top.name.value in events.fields:
            self.methods += (str_to_snake_case(name.value),)
            return operation_str.replace("query", "subscription", 1)
        return operation_str

    def generate_client_module(self, module: ast.Module) -> ast.Module:
        for node in ast.walk(module):
            if isinstance(node, ast.FunctionDef) and node.name in self.methods:
                yield_each_event(node)
        module.body[:0] = ast.parse("from collections.abc import Generator").body
        return module


def yield_each_event(method: ast.FunctionDef) -> None:
    """Its last three statements send the query, take the data and return the model."""
    result = method.body[-1]
    assert isinstance(result, ast.Return) and result.value and method.returns
    loop = f"for data in self.subscribe(query, variables): yield {ast.unparse(result.value)}"
    method.body[-3:] = ast.parse(loop).body
    returns = f"Generator[{ast.unparse(method.returns)}, None, None]"
    method.returns = ast.parse(returns, mode="eval").body
