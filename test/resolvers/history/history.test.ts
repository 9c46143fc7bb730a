import { rmSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import {
  DependencyChange,
  FileHistory,
  HistoryEntry,
  ReferenceAge,
} from '../../../src/graph/model/history.ts';
import type { Parameters } from '../../../src/graph/store/neo4j/connection.ts';
import { Indexer } from '../../../src/ingest/pipeline/indexer.ts';
import { compareUses } from '../../../src/ingest/save/history/compare.ts';
import { indexedLibrary, libraryOn, recording, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { change, uses } from '../../support/users.ts';

async function entries(library: Library): Promise<string[][]> {
  const { history } = await library.query(
    '{ history(path: "a.max") { nodes { event changes { nodes { kind from to } } } } }',
  );
  return history.nodes.map(({ event, changes }: any) => [
    event,
    ...changes.nodes.map((row: any) => Object.values(row).filter(Boolean).join(' ')),
  ]);
}

async function since(library: Library) {
  const { scene } = await library.query(
    '{ scene(path: "a.max") { references { nodes { storedPath usedSince { at exact repathedAt } } } } }',
  );
  return Object.fromEntries(
    scene.references.nodes.map(({ storedPath, usedSince }: any) => [storedPath, usedSince]),
  );
}

/** Sets the clock to that day of January 2030, and gives it as the API does. */
function day(number: number): string {
  onTestFinished(() => void vi.useRealTimers());
  const date = new Date(Date.UTC(2030, 0, number));
  vi.setSystemTime(date);
  return date.toISOString();
}

const counts = ({ store }: Library) =>
  Promise.all([
    store.count(FileHistory),
    store.count(HistoryEntry),
    store.count(DependencyChange),
    store.count(ReferenceAge),
  ]);

it('pairs by asset id before the file name, and guesses no pair among namesakes', () => {
  const use = (storedPath: string, assetId: string | null = null) => ({
    type: 'Bitmap',
    storedPath,
    assetId,
  });
  const pairs = (...sides: Parameters<typeof compareUses>) =>
    compareUses(...sides).map(({ from, to }) => [from?.storedPath, to?.storedPath]);
  expect(pairs([use('a/x', '1')], [use('b/x', '2'), use('y', '1')])).toEqual([
    [undefined, 'b/x'],
    ['a/x', 'y'],
  ]);
  expect(pairs([use('a/x'), use('b/x')], [use('c/x')])).toEqual([
    [undefined, 'c/x'],
    ['a/x', undefined],
    ['b/x', undefined],
  ]);
  expect(pairs([use('x', '1'), use('y', '2')], [use('y', '3'), use('x', '4')])).toEqual([]);
});

describeStores('history', (engine) => {
  it('costs one row for a first index, and nothing for a save that changes no reference', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses('x', 'y', 'z') });
    await change(library, { 'a.max': uses('z', 'y', 'x'), x: '' });
    await library.index({ force: true });
    expect(await counts(library)).toEqual([1, 0, 0, 0]);
  });

  it('records what was added, removed and repathed, and since when each is used', async () => {
    const first = day(1);
    const library = await indexedLibrary(engine, { 'a.max': uses('kept', 'old/moved', 'dropped') });
    const second = day(2);
    await change(library, { 'a.max': uses('kept', 'new/moved', 'a/late') });
    const third = day(3);
    await change(library, { 'a.max': uses('kept', 'new/moved', 'b/late', 'dropped') });
    expect(await entries(library)).toEqual([
      ['DEPENDENCIES_CHANGED', 'REPATHED a/late b/late', 'ADDED dropped'],
      ['DEPENDENCIES_CHANGED', 'REPATHED old/moved new/moved', 'ADDED a/late', 'REMOVED dropped'],
    ]);
    expect(await since(library)).toEqual({
      kept: { at: first, exact: false, repathedAt: null },
      'new/moved': { at: first, exact: false, repathedAt: second },
      'b/late': { at: second, exact: true, repathedAt: third },
      dropped: { at: third, exact: true, repathedAt: null },
    });
  });

  it('compares across a deletion and across unreadable saves', async () => {
    const first = day(1);
    const library = await indexedLibrary(engine, { 'a.max': uses('x', 'y'), other: '' });
    await change(library, { 'a.max': 'half saved' });
    expect(await entries(library)).toEqual([]);
    day(2);
    rmSync(`${library.folder}/a.max`);
    await library.index();
    expect(await entries(library)).toEqual([['DELETED']]);
    day(3);
    await change(library, { 'a.max': '' });
    await change(library, { 'a.max': uses('x', 'z') });
    expect(await entries(library)).toEqual([['RETURNED', 'ADDED z', 'REMOVED y'], ['DELETED']]);
    expect((await since(library)).x.at).toBe(first);
  });

  it('lets go of a scene a year after its deletion', async () => {
    day(1);
    const library = await indexedLibrary(engine, { 'a.max': uses('x'), other: '' });
    rmSync(`${library.folder}/a.max`);
    await library.index();
    day(367);
    await change(library, { other: 'changed' });
    expect(await counts(library)).toEqual([0, 0, 0, 0]);
    expect(await library.query('{ history(path: "a.max") { path } }')).toEqual({ history: null });
  });

  it('keeps to a limit that the store remembers, and still knows since when', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    const days = [];
    for (const number of [1, 2, 3]) {
      days.push(day(number));
      await change(library, { 'a.max': uses('early', `v${number}`) });
    }
    await new Indexer(library.store, { workers: 0, historyLimit: 2 }).index(library.folder);
    expect(await entries(library)).toHaveLength(2);
    day(4);
    await change(library, { 'a.max': uses('early') });
    expect((await entries(library)).map((entry) => entry.at(-1))).toEqual([
      'REMOVED v3',
      'REMOVED v2',
    ]);
    expect(await counts(library)).toEqual([1, 2, 3, 1]);
    expect((await since(library)).early).toMatchObject({ at: days[0], exact: true });
    expect(await library.query('{ historyLimit history(path: "a.max") { trimmed } }')).toEqual({
      historyLimit: 2,
      history: { trimmed: true },
    });
  });

  it('asks the store as often for many scenes as for one', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': uses(),
      'b.max': uses(),
      'c.max': uses(),
    });
    await change(library, { 'a.max': uses('x'), 'b.max': uses('x'), 'c.max': uses('x') });
    const callsFor = async (first: number) => {
      const calls: string[] = [];
      await libraryOn(recording(library.store, calls), library.folder)
        .query(`{ scenes(first: ${first}) { nodes {
        checkOut { user } includes { totalCount } references { nodes { usedSince { at } } }
        history { totalCount trimmed nodes { changes { nodes { kind } } } } } } }`);
      return calls.length;
    };
    expect(await callsFor(3)).toBe(await callsFor(1));
  });
});
