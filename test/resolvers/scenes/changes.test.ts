import { rmSync } from 'node:fs';
import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import { buildScene, type ObjectSpec } from '../../../examples/sample/builder/index.ts';
import { contentKinds } from '../../../src/graph/model/contents/index.ts';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { writeFiles } from '../../support/temp.ts';

const withObjects = (...objects: ObjectSpec[]) => buildScene({ objects });
const taking = (path: string, name: string): ObjectSpec => ({ name: 'Ref', xref: { path, name } });

describeStores('scene contents', (engine) => {
  it('tells a renamed source from a missing or unread one, as the source changes', async () => {
    const library = await indexedLibrary(engine, {
      'shot.max': withObjects(taking('P:\\prop.max', 'Lamp')),
      'prop.max': withObjects({ name: 'Lamp' }),
      'old/prop.max': withObjects({ name: 'Lamp' }),
    });
    const statusAfter = async (change: () => void) => {
      change();
      await library.index();
      const { all } = await library.query('{ all: xrefItems { nodes { status } } }');
      const { status } = all.nodes[0];
      const counts = await library.query(`{
        xrefItems(status: ${status}) { totalCount } found: xrefItems(status: FOUND) { totalCount }
        scene(path: "shot.max") { xrefItems(status: ${status}) { totalCount } }
      }`);
      expect([counts.xrefItems, counts.scene.xrefItems]).toEqual(Array(2).fill({ totalCount: 1 }));
      expect(counts.found.totalCount).toBe(status === 'FOUND' ? 1 : 0);
      return status;
    };
    const save = (content: Uint8Array | string) => () =>
      writeFiles(library.folder, { 'prop.max': content });

    const { objects } = await library.query(
      '{ objects(name: "Lamp") { nodes { scene { path } takenBy { totalCount } } } }',
    );
    const taken = objects.nodes.filter(({ takenBy }: any) => takenBy.totalCount > 0);
    expect(taken.map(({ scene }: any) => scene.path)).toEqual([`${library.folder}/prop.max`]);

    expect(await statusAfter(() => {})).toBe('FOUND');
    expect(await statusAfter(save(withObjects({ name: 'lamp' })))).toBe('NO_SUCH_OBJECT');
    expect(await statusAfter(save('half saved'))).toBe('SOURCE_UNREAD');
    // 3ds Max goes on to the subfolders of the scene.
    expect(await statusAfter(() => rmSync(`${library.folder}/prop.max`))).toBe('FOUND');
    expect(await statusAfter(() => rmSync(`${library.folder}/old/prop.max`))).toBe(
      'SOURCE_MISSING',
    );
  });

  it('leaves no row behind when its scenes are gone', async () => {
    const bones = { type: 'maxObjectTab' as const, value: ['Bone', null] };
    const library = await indexedLibrary(engine, {
      'keep.txt': '',
      'a.max': buildScene({
        customStreams: { note: 'text' },
        thumbnail: { width: 1, height: 1, rgb: new Uint8Array(3) },
        objects: [
          { name: 'Bone', attributes: [{ name: 'Rig', values: { bones } }] },
          {
            name: 'Body',
            modifiers: [{ bones: ['Bone'] }],
            material: { name: 'M', maps: ['a.png'] },
          },
          { name: 'Box', container: { definition: 'a.maxc', contents: [{ name: 'In' }] } },
          taking('b.max', 'B'),
        ],
      }),
    });
    const kindsWhere = async (test: (count: number) => boolean) => {
      const counts = await Promise.all(contentKinds.map((kind) => library.store.count(kind)));
      return contentKinds.filter((_, at) => test(counts[at]!)).map(({ name }) => name);
    };
    expect(await kindsWhere((count) => count === 0)).toEqual([]);
    rmSync(`${library.folder}/a.max`);
    await library.index();
    expect(await kindsWhere((count) => count > 0)).toEqual([]);
  });

  it('keeps long texts whole, and floats that are not finite as null', async () => {
    const long = '長'.repeat(9000);
    const values = {
      note: long,
      nan: { type: 'float' as const, value: NaN },
      list: { type: 'floatTab' as const, value: [0.5, Infinity] },
      tint: { type: 'color' as const, value: [1, 0, 0.5] },
      off: false,
      zero: 0,
    };
    const library = await indexedLibrary(engine, {
      'a.max': withObjects({
        name: long,
        material: { name: long },
        attributes: [{ name: 'Data', values }],
      }),
    });
    const { objects } = await library.query(`{
      objects(name: "長長*", attribute: { value: "長*" }) {
        nodes { name customAttributes { parameters { value } } } } }`);
    expect(objects.nodes[0].name).toBe(long);
    expect(objects.nodes[0].customAttributes[0].parameters.map(({ value }: any) => value)).toEqual([
      long,
      null,
      [0.5, null],
      [1, 0, 0.5],
      false,
      0,
    ]);
  });

  it('stores a definition once, though each scene gave it another id', async () => {
    const source = 'attributes Tag ( parameters main ( lod type:#integer ) )';
    const tagged = (id: number) =>
      withObjects({
        name: 'A',
        attributes: [{ name: 'Tag', id: [id, 1], source, values: { lod: id } }],
      });
    const library = await indexedLibrary(engine, { 'a.max': tagged(1), 'b.max': tagged(2) });
    const { attributeDefinitions } = await library.query(
      '{ attributeDefinitions { nodes { source classId scenes { totalCount } } } }',
    );
    expect(attributeDefinitions.nodes).toEqual([
      { source, classId: null, scenes: { totalCount: 2 } },
    ]);
  });

  it('adds up each texture once, through xrefs, whether its header reads or not', async () => {
    const library = await indexedLibrary(engine, {
      'shot.max': buildScene({
        bitmaps: ['broken.png', 'list.ifl', 'lost.png'],
        xrefs: ['set.max', { path: 'off.max', disabled: true }],
        assets: [{ type: 'Sound', path: 'wind.wav' }],
      }),
      'set.max': buildScene({ bitmaps: ['P:\\broken.png', 'clip.avi'] }),
      'off.max': buildScene({ bitmaps: ['other.tga'] }),
      'broken.png': 'x',
      'list.ifl': 'frame.jpg',
      'frame.jpg': 'x'.repeat(10),
      'clip.avi': 'x'.repeat(100),
      'other.tga': 'x'.repeat(1000),
      'wind.wav': 'x'.repeat(10_000),
    });
    const { scene } = await library.query(
      '{ scene(path: "shot.max") { textureBytes textureCount active: textureBytes(activeOnly: true) } }',
    );
    expect(scene).toEqual({ textureBytes: 1111, textureCount: 4, active: 111 });
  });

  it('takes the mean of each four pixels of a thumbnail that it halves', async () => {
    const [width, height] = [260, 3];
    const colours = [
      [255, 0, 40],
      [251, 100, 0],
      [255, 8, 0],
      [247, 12, 0],
    ];
    const pixels = Array.from(
      { length: width * height },
      (_, at) => colours[(at % 2) + 2 * (Math.floor(at / width) % 2)]!,
    );
    const rgb = Uint8Array.from(pixels.flat());
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ thumbnail: { width, height, rgb } }),
    });
    const { scene } = await library.query('{ scene(path: "a.max") { thumbnail } }');
    const png = decode(Buffer.from(scene.thumbnail.split(',')[1], 'base64'));
    expect([...png.data]).toEqual(
      [...Array(130).fill([252, 30, 10]), ...Array(130).fill([253, 50, 20])].flat(),
    );
  });

  it('shrinks a large thumbnail, and serves it without the file', async () => {
    const [width, height] = [301, 4];
    const rgb = Uint8Array.from(
      { length: 3 * width * height },
      (_, at) => [200, 7, at % 2][at % 3]!,
    );
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ thumbnail: { width, height, rgb } }),
    });
    rmSync(`${library.folder}/a.max`);
    const { scene } = await library.query('{ scene(path: "a.max") { thumbnail } }');
    const png = decode(Buffer.from(scene.thumbnail.split(',')[1], 'base64'));
    expect([png.width, png.height]).toEqual([151, 2]);
    expect([...png.data]).toEqual(Array(302).fill([200, 7, 0]).flat());
  });
});
