import { readdirSync } from 'node:fs';
import { Kind, parse, type OperationDefinitionNode } from 'graphql';
import { root, textOf } from '../support/manual.ts';

/** All of schema/operations, from which both clients are generated. */
export const document = parse(
  readdirSync(`${root}/schema/operations`)
    .map((name) => textOf(`schema/operations/${name}`))
    .join('\n'),
);

export const variablesOf = (operation: OperationDefinitionNode) =>
  (operation.variableDefinitions ?? []).map(({ variable, type }) => ({
    name: variable.name.value,
    required: type.kind === Kind.NON_NULL_TYPE,
  }));

export const pagedOperations = document.definitions
  .filter((node) => node.kind === Kind.OPERATION_DEFINITION)
  .filter((node) => node.operation === 'query')
  .filter((node) => variablesOf(node).some(({ name }) => name === 'after'));

export const pagedNames = pagedOperations.map(({ name }) => name!.value);
