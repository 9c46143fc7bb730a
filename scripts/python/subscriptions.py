"""Makes generators of the methods that stand for subscriptions, which were generated as queries."""

import ast

from ariadne_codegen.plugins.base import Plugin
from graphql import ExecutableDefinitionNode, FieldNode


class Subscriptions(Plugin):
    def generate_operation_str(
        self, operation_str: str, operation_definition: ExecutableDefinitionNode
    ) -> str:
        top = operation_definition.selection_set.selections[0]
        events = self.schema.subscription_type
        if events and isinstance(top, FieldNode) and top.name.value in events.fields:
            return operation_str.replace("query", "subscription", 1)
        return operation_str

    def generate_client_module(self, module: ast.Module) -> ast.Module:
        for node in ast.walk(module):
            if isinstance(node, ast.FunctionDef) and is_subscription(node):
                yield_each_event(node)
        module.body[:0] = ast.parse("from collections.abc import Generator").body
        return module


def is_subscription(method: ast.FunctionDef) -> bool:
    assignments = (each for each in method.body if isinstance(each, ast.Assign))
    return any(
        isinstance(node, ast.Constant) and str(node.value).startswith("subscription ")
        for assignment in assignments
        for node in ast.walk(assignment)
    )


def yield_each_event(method: ast.FunctionDef) -> None:
    """Its last three statements send the query, take the data and return the model."""
    result = method.body[-1]
    assert isinstance(result, ast.Return) and result.value and method.returns
    loop = f"for data in self.subscribe(query, variables): yield {ast.unparse(result.value)}"
    method.body[-3:] = ast.parse(loop).body
    returns = f"Generator[{ast.unparse(method.returns)}, None, None]"
    method.returns = ast.parse(returns, mode="eval").body
