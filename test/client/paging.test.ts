import { afterAll, expect, it } from 'vitest';
import * as api from '../../src/client/index.ts';
import { all } from './all.ts';
import { MANY, serveLongLists } from './long-lists.ts';
import { pagedNames } from './operations.ts';

const { url, client, variables, close } = await serveLongLists();
afterAll(close);

it.each(pagedNames)('goes through all of %s, page by page', async (name) => {
  const document = (api as any)[`${name}Document`];
  const [whole]: any[] = await all(client.pages(document, { ...variables[name], first: 1000 }));
  expect(whole.totalCount, 'long-lists.ts must give it two items').toBeGreaterThan(1);
  expect(whole.nodes).toHaveLength(whole.totalCount);

  let requests = 0;
  const counting = api.createClient({ url, fetch: (...call) => (requests++, fetch(...call)) });
  const first = Math.ceil(whole.totalCount / 2);
  expect(await all(counting.items(document, { ...variables[name], first }))).toEqual(whole.nodes);
  expect(requests).toBe(2);
});

it('gives the map and the material of each use, and tells of lists that go on', async () => {
  const [{ id, objects, uses }] = await all(
    client.items(api.UsedByDocument, { path: 'brick.png' }),
  );
  expect(
    uses.nodes
      .map(({ map, material, objects }) => [map.name, material.name, objects.pageInfo.hasNextPage])
      .sort(),
  ).toEqual([
    ['Bricks', 'Wall', true],
    ['Trim bricks', 'Trim', false],
  ]);

  expect(objects).toMatchObject({ totalCount: MANY + 1, pageInfo: { hasNextPage: true } });
  const after = objects.pageInfo.endCursor;
  const rest = await all(client.items(api.ReferenceObjectsDocument, { id, after }));
  expect(new Set([...objects.nodes, ...rest].map(({ name }) => name)).size).toBe(MANY + 1);

  for (const [index, use] of uses.nodes.entries()) {
    const previous = uses.edges[index - 1]?.cursor;
    const whole = await all(client.items(api.AssetUseObjectsDocument, { id, previous }));
    expect(whole).toHaveLength(use.objects.totalCount);
    expect(whole.slice(0, 100)).toMatchObject(use.objects.nodes);
  }
});

it('does not take what the index lacks for an empty list', async () => {
  const { history } = await client.request(api.FileHistoryDocument, { path: 'town.max' });
  for (const items of [
    client.items(api.DependenciesDocument, { path: 'no.max' }),
    client.items(api.ReferenceUsesDocument, variables.ContainerContents),
    client.items(api.PackageComponentsDocument, { path: 'brick.png' }),
    client.items(api.HistoryChangesDocument, {
      path: 'town.max',
      previous: history.pageInfo.endCursor,
    }),
  ])
    await expect(all(items)).rejects.toMatchObject({ code: 'NOT_FOUND' });
});

it('does not choose between two lists', async () => {
  const page = '{ nodes { path } pageInfo { hasNextPage endCursor } }';
  await expect(all(client.items(`{ scenes ${page} assets ${page} }`))).rejects.toThrow('`select`');
});

it('takes a signal with and without `select`', async () => {
  const options = { signal: AbortSignal.abort() };
  for (const items of [
    client.items(api.ScenesDocument, {}, options),
    client.items(api.ScenesDocument, {}, (data) => data.scenes, options),
  ])
    await expect(all(items)).rejects.toMatchObject({ name: 'AbortError' });
});
