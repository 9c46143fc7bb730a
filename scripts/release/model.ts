import { readdirSync, readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { Kind } from '../../src/graph/query/kind.ts';
import { createStatements } from '../../src/graph/store/sqlite/tables.ts';

const RELEASED = new URL('../../schema/released/', import.meta.url);

/** What a store of one format holds. */
export interface Model {
  version: number;
  /** With the SQL that made each table, which can change while its kind does not. */
  kinds: (Kind<unknown> & { sql: string[] })[];
}

export const modelFile = (version: number): URL => new URL(`model-${version}.json`, RELEASED);

export function modelOf(version: number, kinds: readonly Kind<unknown>[]): Model {
  const described = kinds.map((kind) => ({ ...kind, sql: createStatements(kind) }));
  return JSON.parse(JSON.stringify({ version, kinds: described })) as Model;
}

export function releasedModels(): Model[] {
  return readdirSync(RELEASED)
    .filter((name) => /^model-\d+\.json$/.test(name))
    .map((name) => JSON.parse(readFileSync(new URL(name, RELEASED), 'utf8')) as Model);
}

/** Why a store that a release wrote would be opened as what it is not, or not at all. */
export function modelBreaks(released: Model[], current: Model): string[] {
  return released.flatMap((model) => {
    const { version } = model;
    if (version > current.version) return [`FORMAT_VERSION is below the released ${version}.`];
    if (version < current.version) return [];
    const names = new Set([...model.kinds, ...current.kinds].map(({ name }) => name));
    const advice = `Raise FORMAT_VERSION, and give each store a migration from ${version}.`;
    return [...names]
      .filter((name) => !isDeepStrictEqual(kindIn(model, name), kindIn(current, name)))
      .map((name) => `${name} differs from the released format ${version}. ${advice}`);
  });
}

const kindIn = ({ kinds }: Model, name: string) => kinds.find((kind) => kind.name === name);
