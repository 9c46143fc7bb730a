import { readFileSync } from 'node:fs';
import { buildSchema, isEnumType, isSpecifiedScalarType } from 'graphql';
import { expect, it } from 'vitest';
import { printedSchemas } from '../../scripts/printed-schemas.ts';

const printed = await printedSchemas();

it.each(Object.keys(printed))('has schema/%s current (`npm run schema` writes it)', (name) => {
  expect(readFileSync(new URL(`../../schema/${name}`, import.meta.url), 'utf8')).toBe(
    printed[name],
  );
});

it('describes every type, field, argument and enum value', () => {
  const types = Object.values(buildSchema(printed['api.graphql']!).getTypeMap()).filter(
    (type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type),
  );
  const undescribed = (owner: string, items: readonly any[]): string[] =>
    items.flatMap((item) => [
      ...(item.description ? [] : [owner + item.name]),
      ...undescribed(
        `${owner}${item.name}.`,
        isEnumType(item)
          ? item.getValues()
          : (item.args ?? Object.values(item.getFields?.() ?? {})),
      ),
    ]);
  expect(undescribed('', types)).toEqual([]);
});
