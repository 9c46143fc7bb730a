import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { indexedLibrary, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { uses } from '../../support/users.ts';

const FILES = {
  'prop/chair.max': uses('maps\\a.jpg', 'maps\\lost.jpg'),
  ...{ 'prop/maps/a.jpg': '', 'prop/maps/b.png': '', 'prop/maps/[x].png': '', 'prop2/c.png': '' },
  'set.max': buildScene({ xrefs: ['prop\\chair.max'] }),
  'shot.max': buildScene({ xrefs: ['set.max'] }),
  'fx.max': uses('P:\\prop2'),
};

async function ask(library: Library, paths: string[], args = 'first: 100') {
  const { selection } = await library.query(
    `query ($paths: [String!]!) { selection(paths: $paths) {
      files { nodes { name verdict } } users(${args}) { nodes { file { name } depth inside uses } } } }`,
    { paths },
  );
  return {
    files: selection.files.nodes.map(({ name }: any) => name),
    verdicts: selection.files.nodes.map(({ verdict }: any) => verdict),
    users: selection.users.nodes.map(
      ({ file, depth, inside, uses }: any) =>
        `${inside ? 'in' : 'out'} ${depth} ${file.name} ${uses.length}`,
    ),
  };
}

describeStores('a selection', (engine) => {
  it('of a folder has its files, and their users outside and inside', async () => {
    const library = await indexedLibrary(engine, FILES);
    for (const path of ['p:\\PROP\\', 'prop', `${library.folder}/prop`]) {
      expect(await ask(library, [path])).toEqual({
        files: ['chair.max', '[x].png', 'a.jpg', 'b.png', 'lost.jpg'],
        verdicts: ['USED', 'NOT_USED', 'USED', 'NOT_USED', 'USED'],
        users: ['out 1 set.max 1', 'out 2 shot.max 0', 'in 1 chair.max 2'],
      });
    }
    expect((await ask(library, ['prop'], 'inside: false, maxDepth: 1')).users).toEqual([
      'out 1 set.max 1',
    ]);
    expect(await ask(library, ['P:\\prop2'])).toEqual({
      files: ['c.png'],
      verdicts: ['POSSIBLY_USED'],
      users: ['out 1 fx.max 1'],
    });
  });

  it('takes patterns and several paths, and is an error where one fits nothing', async () => {
    const library = await indexedLibrary(engine, FILES);
    const files = async (...paths: string[]) => (await ask(library, paths)).files;
    expect(await files('*.PNG')).toEqual(['[x].png', 'b.png', 'c.png']);
    expect(await files('P:\\*\\?.png')).toEqual(['c.png']);
    expect(await files('P:\\prop\\**\\[x]*')).toEqual(['[x].png']);
    expect(await files('maps/?.*', 'a.jpg', 'set.max')).toEqual(['a.jpg', 'b.png', 'set.max']);
    expect(await files('P:\\prop\\m*')).toHaveLength(4);
    expect(await files('P:\\prop\\**')).toHaveLength(5);
    for (const path of ['P:\\*.png', 'P:\\pro', ''])
      await expect(files('a.jpg', path)).rejects.toThrow(/NOT_FOUND/);
  });
});
