import { expect, it } from 'vitest';
import { expectCount, update } from '../../../src/graph/query/change.ts';
import { ConflictError } from '../../../src/errors.ts';
import { ChangeFeed } from '../../../src/graph/events/feed.ts';
import {
  eventSince,
  FREE_PLACES,
  KEPT_EVENTS,
  lastPosition,
  writeWithEvent,
} from '../../../src/graph/events/log.ts';
import { MAX_LISTED, summaryOf } from '../../../src/graph/events/change-summary.ts';
import { GraphEvent } from '../../../src/graph/model/events.ts';
import { File } from '../../../src/graph/model/files.ts';
import { openSqliteStore } from '../../../src/graph/store/sqlite/open.ts';
import { storeWith } from '../../support/server.ts';
import { describeStores, testStore } from '../../support/stores.ts';
import { eventually } from '../../support/watching.ts';

const added = (id: string) => summaryOf({ added: [{ id, path: id }] });
const note = (store: any, id = 'x') => writeWithEvent(store, [], added(id));

describeStores('the event log', (engine) => {
  it.each([
    [FREE_PLACES, 'without doing one twice', FREE_PLACES],
    [FREE_PLACES + 3, 'when they outnumber the free places', FREE_PLACES + 6],
  ])('numbers %i simultaneous writes without a gap, %s', async (length, _, tries) => {
    const store = await testStore(engine);
    const start = await lastPosition(store);
    let writes = 0;
    const find = (kind: any, query: any) => (writes === 0 ? [] : store.find(kind, query));
    const write = (changes: any) => (writes++, store.write(changes));
    const ids = Array.from({ length }, (_, index) => `f${index}`);
    await Promise.all(ids.map((id) => note(storeWith(store, { find, write }), id)));

    const event = await eventSince(store, start);
    expect(event?.position.sequence).toBe(length);
    expect(event?.summary.added.items.map(({ id }) => id).sort()).toEqual(ids.sort());
    expect(writes).toBe(tries);
  });

  it('has no event for a write that failed', async () => {
    const store = await testStore(engine);
    const refused = writeWithEvent(store, [expectCount(File, {}, 1)], added('x'));
    await expect(refused).rejects.toThrow(ConflictError);
    expect(await store.count(GraphEvent)).toBe(0);
  });

  it('says that events were missed when the store is another one', async () => {
    const store = await testStore(engine);
    await note(store);
    const position = await lastPosition(store);
    expect(await eventSince(store, position)).toBeNull();
    await store.write([update(GraphEvent, { sequence: 1 }, { mark: 'abc' })]);
    expect(await eventSince(store, position)).toMatchObject({ missed: true });
    expect(await eventSince(store, { ...position, sequence: 9 })).toMatchObject({
      missed: true,
      position: { sequence: 1 },
    });
  });
});

it('stays bounded, and a reader that falls behind holds one merged event', async () => {
  const store = await openSqliteStore(':memory:');
  const start = await lastPosition(store);
  const slow = await new ChangeFeed(store, 1).subscribe();
  const total = KEPT_EVENTS + 50;
  for (let written = 1; written <= total; written++) {
    await note(store);
    if (written % 350 === 0) await eventually(() => (slow as any).position.sequence).toBe(written);
  }
  expect(await store.count(GraphEvent)).toBe(KEPT_EVENTS + FREE_PLACES - 1);
  expect(await eventSince(store, start)).toMatchObject({ missed: true });
  expect((await slow.next()).value).toMatchObject({
    missed: false,
    summary: { added: { count: total, items: { length: MAX_LISTED } } },
  });
  await slow.return!();
  await store.close();
});
