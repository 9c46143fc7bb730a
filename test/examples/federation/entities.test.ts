import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { indexedLibrary, recording } from '../../support/library.ts';
import { testServer } from '../../support/server.ts';
import { describeStores } from '../../support/stores.ts';

const ENTITIES = `query ($keys: [_Any!]!) { _entities(representations: $keys) {
  ... on File { name } ... on Scene { references { totalCount } } } }`;
const scene = buildScene({ bitmaps: ['P:\\wood.jpg'] });
const sceneKey = (key: object) => ({ __typename: 'Scene', ...key });

describeStores('entities', (engine) => {
  it('are found by id and by any spelling; a bad key costs only its own place', async () => {
    const files = { 'a.max': scene, 'x/twin.max': scene, 'y/twin.max': scene, 'wood.jpg': '' };
    const library = await indexedLibrary(engine, files);
    const ids = await library.query(
      '{ a: file(path: "a.max") { id } wood: file(path: "wood.jpg") { id } }',
    );
    const cases: [key: object, name: string | null][] = [
      [sceneKey({ path: 'twin.max' }), null],
      [{ __typename: 'Shot', id: '1' }, null],
      [sceneKey(ids.a), 'a.max'],
      [sceneKey({ path: `${library.folder}/a.max` }), 'a.max'],
      [sceneKey({ id: null, path: 'p:\\A.MAX' }), 'a.max'],
      [{ __typename: 'Asset', ...ids.wood }, 'wood.jpg'],
      [{ __typename: 'Asset', path: 'P:\\wood.jpg' }, 'wood.jpg'],
      [sceneKey(ids.wood), null],
      ...[{}, { id: 'absent' }, { id: 7 }, { path: { a: 1 } }].map((key): any => [
        sceneKey(key),
        null,
      ]),
      ...['P:\\absent.max', '', '\0', '\ud800', 'x/'.repeat(20_000)].map((path): any => [
        sceneKey({ path }),
        null,
      ]),
    ];
    const server = await testServer(library);
    const { data, errors } = await server.post(ENTITIES, { keys: cases.map(([key]) => key) });
    expect(data._entities.map((each: any) => each?.name ?? null)).toEqual(
      cases.map(([, name]) => name),
    );
    expect(errors!.map(({ path, extensions }) => `${path[1]} ${extensions.code}`).sort()).toEqual([
      '0 AMBIGUOUS_PATH',
      '1 BAD_USER_INPUT',
    ]);
  });

  it('take as many store calls for 60 as for 2', async () => {
    const names = Array.from({ length: 30 }, (_, n) => `${n}.max`);
    const library = await indexedLibrary(
      engine,
      Object.fromEntries(names.map((name) => [name, scene])),
    );
    const { scenes } = await library.query('{ scenes { nodes { id name } } }');
    const keys = scenes.nodes.flatMap(({ id, name }: any) => [
      sceneKey({ id }),
      sceneKey({ path: `P:\\${name}` }),
    ]);
    const calls: string[] = [];
    const server = await testServer({ ...library, store: recording(library.store, calls) });
    const callsFor = async (count: number) => {
      const { _entities } = await server.query(ENTITIES, { keys: keys.slice(0, count) });
      expect(_entities.filter(Boolean)).toHaveLength(count);
      return calls.splice(0).length;
    };
    expect(await callsFor(60)).toBeLessThanOrEqual(await callsFor(2));
  });
});
