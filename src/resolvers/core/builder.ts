import SchemaBuilder from '@pothos/core';
// For their options. `schema.ts` loads them.
import type {} from '@pothos/plugin-directives';
import type {} from '@pothos/plugin-federation';
import { DateTimeISOResolver, JSONResolver, SafeIntResolver } from 'graphql-scalars';
import type { Context } from './context.ts';

export interface Types {
  Context: Context;
  DefaultFieldNullability: false;
  Scalars: {
    ID: { Input: string; Output: string };
    DateTime: { Input: Date; Output: Date };
    ByteCount: { Input: number; Output: number };
    JSON: { Input: unknown; Output: unknown };
  };
}

export type SchemaTypes = PothosSchemaTypes.ExtendDefaultTypes<Types>;

export const builder = new SchemaBuilder<Types>({
  directives: { useGraphQLToolsUnorderedDirectives: true },
  defaultFieldNullability: false,
});

builder.queryType({ description: 'Questions about the indexed library.' });
builder.mutationType({
  description:
    'Changes. They need `--allow-writes`, and a token with the write scope where tokens are set.',
});

builder.addScalarType('DateTime', DateTimeISOResolver, {
  description: 'A moment, in ISO 8601 and UTC.',
});
builder.addScalarType('ByteCount', SafeIntResolver, {
  description: 'A number of bytes; may pass 32 bits.',
});
builder.addScalarType('JSON', JSONResolver, { description: 'Any JSON value.' });

export function dateOf(milliseconds: number | null): Date | null {
  return milliseconds === null ? null : new Date(milliseconds);
}

/** An enum from its values and their descriptions. */
export function describedEnum<V extends string>(
  name: string,
  description: string,
  values: Record<V, string>,
) {
  const entries = Object.entries<string>(values).map(([value, text]) => [
    value,
    { value, description: text },
  ]);
  return builder.enumType(name, {
    description,
    values: Object.fromEntries(entries) as Record<string, { value: V; description: string }>,
  });
}
