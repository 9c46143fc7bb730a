import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { folderNamesIn } from '../../../src/formats/file-names.ts';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';

it.each([
  ['SimCache\\Liquid001', ['SimCache\\Liquid001\\']],
  ['"D:/cache v1.2/"', ['D:/cache v1.2/']],
  ['../sim', ['../sim\\']],
  ['D:\\cache\\a.vdb', []],
  ['on/off', []],
  ['D:\\', []],
])('finds the folders in %s', (text, folders) => {
  expect(folderNamesIn(text)).toEqual(folders);
});

describeStores('a folder that a scene has as text', (engine) => {
  it.each(['SimCache\\Liquid001', 'Z:\\job\\SimCache\\liquid001\\'])(
    'makes the files in %s possibly used, and no others',
    async (folder) => {
      const library = await indexedLibrary(engine, {
        'shots/a.max': buildScene({
          objects: [{ name: 'Box', attributes: [{ name: 'sim', values: { cache: folder } }] }],
        }),
        'SimCache/Liquid001/mesh.0001.bif': 'a',
        'SimCache/Liquid002/mesh.0001.bif': 'b',
      });
      const { assets } = await library.query(
        '{ assets { nodes { verdict evidence { nodes { kind by { name } } } } } }',
      );
      expect(assets.nodes).toEqual([
        {
          verdict: 'POSSIBLY_USED',
          evidence: { nodes: [{ kind: 'NAMED_FOLDER', by: { name: 'a.max' } }] },
        },
        { verdict: 'NOT_USED', evidence: { nodes: [] } },
      ]);
    },
  );
});
