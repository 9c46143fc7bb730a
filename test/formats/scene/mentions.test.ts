import { describe, expect, it } from 'vitest';
import {
  type Chunk,
  type ClassRef,
  type SceneSpec,
  buildScene,
  container,
  encodeChunks,
  leaf,
  packStreams,
  sceneStreams,
  u16,
  u32,
  utf16,
} from '../../../examples/sample/builder/index.ts';
import { readSceneFrom } from '../../../src/formats/scene/read-scene.ts';
import { limits } from '../../../src/maxfile/limits.ts';
import { codes, factsOf, read } from './support.ts';

async function mentions(spec: SceneSpec, streams = {}) {
  const facts = factsOf(await read(packStreams({ ...sceneStreams(spec), ...streams })));
  expect(facts.searchedForNames).toBe(true);
  return facts.mentions.map(({ source, text }) => `${source} ${text}`);
}

const PLUGIN = { name: 'Forest', id: [0x1234, 0x5678], superclass: 0x10 } as const;
const holding = (chunks: Chunk[], type: ClassRef = PLUGIN) => ({
  objects: [{ name: 'A', class: type, chunks }],
});

describe.each([8000, 14000, 26000])('mentions in release %i', (release) => {
  it('come from parameters, user properties, scripts and custom streams', async () => {
    expect(
      await mentions({
        release,
        objects: [
          {
            name: 'A',
            strings: ['D:\\sim\\a.abc', ['b.tyc', 'no name', '1.5']],
            userProperties: { lod: 'lod 1.fbx', mass: 0.5 },
          },
        ],
        rootUserProperties: 'export = my%20set.gr2',
        attributes: [{ name: 'Rig', source: 'attributes Rig ( fn f = fileIn "rig.ms"; a = b.c )' }],
        globals: { plate: 'plate.xyz' },
        callbacks: [{ id: 'open', script: 'loadMaterialLibrary @"P:\\lib.mat"' }],
        customStreams: { notes: ['ref.png'] },
      }),
    ).toEqual([
      'PARAMETER D:\\sim\\a.abc',
      'PARAMETER b.tyc',
      'USER_PROPERTIES lod 1.fbx',
      'USER_PROPERTIES my%20set.gr2',
      'USER_PROPERTIES my set.gr2',
      'SCRIPT rig.ms',
      'SCRIPT plate.xyz',
      'SCRIPT P:\\lib.mat',
      'SCENE_DATA ref.png',
    ]);
  });

  it.each([
    ['UTF-16', utf16('D:\\树\\刮.png'), 'D:\\树\\刮.png'],
    ['UTF-16 at an odd place', Buffer.concat([Buffer.alloc(3), utf16('oak.fpx')]), 'oak.fpx'],
    ['UTF-16 before numbers', Buffer.concat([utf16('oak.png'), u32(0x4e5a4e21)]), 'oak.png'],
    ['8 bits', Buffer.from('\x0b\0\0\0D:\\forêt.png\0\x07', 'latin1'), 'D:\\forêt.png'],
    ['UTF-8', Buffer.from('{"map":"дуб.exr"}'), 'дуб.exr'],
    [
      'a long text',
      Buffer.from(`${'<a b="c"/>\n'.repeat(20_000)}<map file="oak.png"/>`),
      'oak.png',
    ],
  ])("come from a plug-in's own data in %s", async (_, data, name) => {
    expect(
      await mentions({ release, ...holding([container(0x10, [leaf(0x20, data), leaf(0x4141)])]) }),
    ).toEqual([`SCENE_DATA ${name}`]);
  });

  it('come from the streams beside the scene, whether or not they are chunks', async () => {
    const streams = {
      ClassData: encodeChunks([container(0x2100, [leaf(1, utf16('a.hdr')), leaf(0x0041)])]),
      PlugInData: Buffer.from('\x01\x02\x03\x04 version 2\0b.abc\0'),
      'CustomFileStreamDataStorage/binary': Buffer.from('\x09\0c.vdb'),
    };
    expect((await mentions({ release }, streams)).sort()).toEqual(
      ['a.hdr', 'b.abc', 'c.vdb'].map((name) => `SCENE_DATA ${name}`),
    );
  });

  it('leave out what repeats an asset or another mention, but not another path to that name', async () => {
    const strings = ['d:/maps/A.png', 'a.png', 'D:\\\\maps\\\\a.png', 'E:\\a.png', 'e:\\A.PNG'];
    expect(
      await mentions({ release, bitmaps: ['D:\\maps\\a.png'], objects: [{ name: 'A', strings }] }),
    ).toEqual(['PARAMETER E:\\a.png']);
  });

  it('leave out what is known to name no file', async () => {
    const known = (id: [number, number], chunk: Chunk) => ({
      name: 'A',
      class: { name: 'Known', id, superclass: 0x200 },
      chunks: [chunk],
    });
    const objects = [
      known([0x8d73b8aa, 0x90f2ee71], leaf(0x0110, utf16('Map #1 (gone.png)'))),
      known([0x1f58f, 0x3a29f], leaf(0x0066, Buffer.from('$Autodesk.Max.StateSets'))),
      { name: 'Mesh', chunks: [container(0x08fe, [leaf(0x0914, Buffer.from('numbers.png'))])] },
    ];
    const callbacks = [{ id: 'a', script: 'getOpenFileName types:"Scenes (*.max)|*.max"' }];
    expect(await mentions({ release, objects, callbacks })).toEqual([]);
  });
});

describe('mentions', () => {
  it("come from the summary's list", async () => {
    const summary = { dependencies: ['a.png', 'pattern.jpg'] };
    expect(await mentions({ bitmaps: ['D:\\a.png'], summary })).toEqual(['SUMMARY pattern.jpg']);
  });

  it("come from the file's custom properties", async () => {
    const name = '\x05DocumentSummaryInformation';
    const stored = sceneStreams()[name];
    // A second section's id and offset follow those of the first, which moves by as much.
    const sections = [
      u32(2),
      stored.subarray(28, 44),
      u32(68),
      Buffer.alloc(16),
      u32(stored.length + 20),
    ];
    const custom = [u32(0x1f, 9), utf16('plan.dwg\0')];
    const summary = Buffer.concat([
      stored.subarray(0, 24),
      ...sections,
      stored.subarray(48),
      ...custom,
    ]);
    expect(await mentions({}, { [name]: summary })).toEqual(['SUMMARY plan.dwg']);
  });

  it("come from a shader's strings, and not from its comments", async () => {
    const source =
      '// Tiles.osl\n/* see a.txt */ shader Tiles(string f = "//nas/tile.png") { x = P.y; }';
    expect(await mentions({ environment: { osl: { source } } })).toEqual(['SHADER //nas/tile.png']);
  });

  it.each([
    ['v2\\f_0001.jpg', 'v2\\f_<frame>.jpg'],
    ['f.jpg', 'f<frame>.jpg'],
  ])('give the files that SetNumFile makes of %s', async (file, text) => {
    expect(await mentions({ environment: { file, setNumFile: true } })).toEqual([`SHADER ${text}`]);
  });

  it('come from a parameter whose layout is not the known one', async () => {
    const entry = leaf(0x100e, u16(0), u32(8, 0, 0), u16(0x40), u32(999), utf16('odd.abc'));
    expect(await mentions(holding([entry], 'ParamBlock2'))).toContain('PARAMETER odd.abc');
  });

  it('are found without reading the bulk data of a plug-in', async () => {
    const bulk = leaf(0x30, Buffer.alloc(2 ** 20, Buffer.from([1, 200, 46, 66])));
    const bytes = buildScene(holding([...Array(8).fill(bulk), leaf(0x20, utf16('oak.png'))]));
    let bytesRead = 0;
    const readInto = (target: Uint8Array, position: number) => {
      bytesRead += target.length;
      return bytes.copy(target, 0, position);
    };
    const facts = factsOf(await readSceneFrom({ size: bytes.length, readInto }, 'a.max'));
    expect(facts.mentions).toEqual([{ text: 'oak.png', source: 'SCENE_DATA' }]);
    expect(bytesRead).toBeLessThan(bytes.length / 20);
  });

  it('have a limit, past which nothing is sure', async () => {
    const userProperties = Array.from({ length: limits.mentions + 1 }, (_, at) => `${at}.png`).join(
      '\n',
    );
    const facts = factsOf(await read(buildScene({ objects: [{ name: 'A', userProperties }] })));
    expect(facts).toMatchObject({
      complete: false,
      searchedForNames: false,
      mentions: { length: limits.mentions },
    });
    expect(codes(facts)).toEqual(['LIMIT_EXCEEDED']);
  });
});

describe('a scene is not searched for names', () => {
  const streams = sceneStreams({ release: 8000, bitmaps: ['a.png'] });

  it.each(['Scene', 'Config', 'ScriptedCustAttribDefs', '\x05DocumentSummaryInformation'])(
    'where %j is damaged',
    async (name) => {
      const damaged = name.startsWith('Script')
        ? Buffer.from('800063000080', 'hex')
        : streams[name].subarray(0, name === 'Scene' ? -9 : 9);
      const facts = factsOf(await read(packStreams({ ...streams, [name]: damaged })));
      expect(facts.searchedForNames).toBe(false);
    },
  );
});
