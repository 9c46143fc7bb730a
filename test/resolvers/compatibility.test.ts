import { existsSync, readFileSync } from 'node:fs';
import { buildSchema, isEnumType, type GraphQLSchema } from 'graphql';
import { describe, expect, it } from 'vitest';
import { printedSchemas } from '../../scripts/printed-schemas.ts';
import { apiBreaks, releasedApi } from '../../scripts/release/api.ts';
import { modelBreaks, modelOf, releasedModels, type Model } from '../../scripts/release/model.ts';
import { FORMAT_VERSION } from '../../src/graph/store/format.ts';
import { defineNode, integer, optional, text } from '../../src/graph/query/kind.ts';

import { openNeo4jStore } from '../../src/graph/store/neo4j/open.ts';
import { openSqliteStore, sqliteKinds } from '../../src/graph/store/sqlite/open.ts';
import { describeNeo4j, emptyNeo4jStore, neo4jUrl } from '../support/neo4j.ts';
import { openDatabase } from '../support/sqlite.ts';
import { tempFolder } from '../support/temp.ts';

const api = (await printedSchemas())['api.graphql']!;

describe('the API', () => {
  it('breaks no program that was written against the last release', () => {
    expect(apiBreaks(releasedApi(), api)).toEqual([]);
  });

  const small = `type Query { files(first: Int = 10, by: Filter): [String!]!, state: State }
    enum State { OK, MISSING } input Filter { exact: Boolean = true }`;

  it.each([
    [', state: State', '', 'Query.state was removed'],
    ['[String!]!', '[String!]', 'Query.files changed type'],
    ['by: Filter', 'by: Filter, path: String!', 'required arg path'],
    [', MISSING', '', 'MISSING was removed'],
    ['= 10', '= 20', 'first has changed defaultValue'],
    ['= true', '= false', 'Filter.exact has changed its default'],
  ])('is reported as broken when "%s" becomes "%s"', (before, after, report) => {
    expect(apiBreaks(small, small.replace(before, after))).toEqual([
      expect.stringContaining(report),
    ]);
  });

  it('may gain fields, optional arguments and enum values', () => {
    const grown = small
      .replace('by: Filter)', 'by: Filter, name: String)')
      .replace('OK', 'OK, NEW');
    expect(apiBreaks(small, `${grown} extend type Query { count: Int }`)).toEqual([]);
  });

  const core = new URL('../../../shared/api.graphql', import.meta.url);
  it.runIf(existsSync(core))('has all of the core schema, exactly as that declares it', () => {
    const ours = new Set(declarations(buildSchema(api)));
    const wanted = declarations(buildSchema(readFileSync(core, 'utf8')));
    expect(wanted).toContain('Query.impact(activeOnly: Boolean = false)');
    expect(wanted.filter((line) => !ours.has(line))).toEqual([]);
    expect(apiBreaks(readFileSync(core, 'utf8'), api)).toEqual([]);
  });
});

describe('the stored model', () => {
  it('is as it was released, or has a new version', () => {
    expect(releasedModels()).not.toEqual([]);
    expect(modelBreaks(releasedModels(), modelOf(FORMAT_VERSION, sqliteKinds))).toEqual([]);
  });

  const note = defineNode('Note', { body: text() });
  const released = [modelOf(2, [note])];

  it.each([
    ['a new field', [defineNode('Note', { body: text(), author: optional(text()) })]],
    ['another type', [defineNode('Note', { body: integer() })]],
    ['a new index', [defineNode('Note', { body: text() }, { indexes: [['body']] })]],
    ['a new kind', [note, defineNode('Tag', {})]],
    ['a lost kind', []],
  ])('needs a new version for %s', (_, changed) => {
    expect(modelBreaks(released, modelOf(2, changed))).toEqual([
      expect.stringContaining('Raise FORMAT_VERSION'),
    ]);
    expect(modelBreaks(released, modelOf(3, changed))).toEqual([]);
  });

  it('cannot go back to an earlier version', () => {
    expect(modelBreaks(released, modelOf(1, [note]))).toHaveLength(1);
  });

  it.each(releasedModels())('of format $version opens in SQLite as a new one', async (model) => {
    expect(await layoutAfterOpening(model)).toEqual(await layoutAfterOpening());
  });

  it('shows it when a migration leaves SQLite short of a table', async () => {
    const short = modelOf(FORMAT_VERSION, sqliteKinds.slice(0, -1));
    expect(await layoutAfterOpening(short)).not.toEqual(await layoutAfterOpening());
  });
});

describeNeo4j('the stored model (neo4j)', () => {
  it.each(releasedModels())('of format $version opens', async (model) => {
    await (await emptyNeo4jStore({ format: { ...model, migrations: {} } })).close();
    await expect(
      openNeo4jStore(neo4jUrl()).then((store) => store.close()),
    ).resolves.toBeUndefined();
  });
});

/** The columns and indexes of a store that began as `model`, once today's code has opened it. */
async function layoutAfterOpening(model?: Model) {
  const path = `${tempFolder()}/store.db`;
  if (model) {
    await (await openSqliteStore(path, { format: { ...model, migrations: {} } })).close();
    // The tables are made again by the SQL of that release, not by today's.
    const remake = model.kinds.flatMap(({ name, sql }) => [
      `DROP TABLE IF EXISTS "${name}"`,
      ...sql,
    ]);
    const released = openDatabase(path);
    released.exec(remake.join(';'));
    released.close();
  }
  await (await openSqliteStore(path)).close();
  const database = openDatabase(path);
  const layout = database
    .prepare(
      `SELECT t.name, c.name, c.type, c."notnull", c.pk
       FROM sqlite_schema t, pragma_table_info(t.name) c
       UNION SELECT t.name, c.name, t.tbl_name, c.seqno, 0
       FROM sqlite_schema t, pragma_index_info(t.name) c`,
    )
    .all({});
  database.close();
  return layout;
}

/** One line for each type, field, argument and enum value, with its nullability and default. */
function declarations(schema: GraphQLSchema): string[] {
  const typed = ({ name, type, defaultValue }: any) =>
    `${name}: ${type}${defaultValue === undefined ? '' : ` = ${JSON.stringify(defaultValue)}`}`;
  return Object.values(schema.getTypeMap()).flatMap((type: any) => [
    `${type.constructor.name} ${type}`,
    ...(type.getInterfaces?.() ?? []).map((each: any) => `${type} implements ${each}`),
    ...(isEnumType(type) ? type.getValues().map(({ name }) => `${type}.${name}`) : []),
    ...Object.values<any>(type.getFields?.() ?? {}).flatMap((field) => [
      `${type}.${typed(field)}`,
      ...(field.args ?? []).map((argument: any) => `${type}.${field.name}(${typed(argument)})`),
    ]),
  ]);
}
