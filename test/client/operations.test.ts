import { buildSchema, Kind, print, TypeInfo, visit, visitWithTypeInfo } from 'graphql';
import { expect, it } from 'vitest';
import { textOf } from '../support/manual.ts';
import { document, pagedNames } from './operations.ts';

/** Root fields and their arguments that the clients do without, each with the reason. */
const LEFT_OUT: Record<string, string> = {};

const schema = buildSchema(textOf('schema/api.graphql'));
const types = new TypeInfo(schema);

/** Each field that an operation or a fragment selects. */
const selected = document.definitions.flatMap((definition: any) => {
  const fields: any[] = [];
  const visitor = visitWithTypeInfo(types, {
    Field({ name, arguments: given = [], selectionSet }) {
      const inside = selectionSet?.selections.filter((node) => node.kind === Kind.FIELD) ?? [];
      fields.push({
        owner: definition.name.value,
        parent: types.getParentType()!.name,
        name: name.value,
        given: Object.fromEntries(given.map(({ name, value }) => [name.value, print(value)])),
        inside: inside.map((node) => (node.alias ?? node.name).value),
        pages: types.getFieldDef()!.args.some((argument) => argument.name === 'first'),
      });
    },
  });
  visit(definition, visitor);
  return fields;
});

it('reaches every root field, with every argument', () => {
  const roots = [schema.getQueryType()!, schema.getMutationType()!, schema.getSubscriptionType()!];
  const offered = roots.flatMap((root) =>
    Object.values(root.getFields()).flatMap(({ name, args }) => [
      `${root.name}.${name}`,
      ...args.map((argument) => `${root.name}.${name}(${argument.name})`),
    ]),
  );
  const reached = selected.flatMap(({ parent, name, given }) => [
    `${parent}.${name}`,
    ...Object.keys(given).map((argument) => `${parent}.${name}(${argument})`),
  ]);
  expect(offered).toContain('Query.impact(path)');
  expect(offered.filter((each) => !reached.includes(each))).toEqual(Object.keys(LEFT_OUT));
});

const lists = selected.filter(({ pages, inside }) => pages && inside.includes('nodes'));
const paged = lists.filter(({ given }) => given.after === '$after');
const nameOf = ({ owner, parent, name }: any) => `${owner}: ${parent}.${name}`;

it('has one list in each operation that pages', () => {
  expect(paged.map(({ owner }) => owner)).toEqual(pagedNames);
});

it('says of every list how long it is and whether it goes on', () => {
  const silent = lists.filter(
    ({ inside }) => !inside.includes('totalCount') || !inside.includes('pageInfo'),
  );
  expect(silent.map(nameOf)).toEqual([]);
});

it('has an operation that pages through each list that lies in an item', () => {
  const isFile = (type: string) => ['File', 'Asset', 'Scene'].includes(type);
  const isSame = (a: any, b: any) =>
    a.name === b.name && (a.parent === b.parent || (isFile(a.parent) && isFile(b.parent)));
  expect(lists.length).toBeGreaterThan(paged.length);
  expect(lists.filter((list) => !paged.some((each) => isSame(each, list))).map(nameOf)).toEqual([]);
});
