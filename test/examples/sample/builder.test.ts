import { gunzipSync } from 'node:zlib';
import CFB from 'cfb';
import { describe, expect, it } from 'vitest';
import {
  buildScene,
  container,
  encodeChunks,
  leaf,
  sceneStreams,
  u8,
} from '../../../examples/sample/builder/index.ts';

const spec = { bitmaps: ['C:\\maps\\wood.jpg'], customStreams: { note: 'hello' } };

describe('chunks', () => {
  const tree = [container(0x0102, [leaf(3, u8(9))])];

  it('count their header and mark a container', () => {
    expect(encodeChunks(tree).toString('hex')).toBe('02010d000080' + '030007000000' + '09');
  });

  it('take 64-bit sizes on request', () => {
    expect(encodeChunks(tree, { longSizes: true }).toString('hex')).toBe(
      '020100000000' + '1d00000000000080' + '030000000000' + '0f00000000000000' + '09',
    );
  });
});

describe('a built scene', () => {
  it('holds the streams of its spec', () => {
    const file = CFB.read(buildScene(spec), { type: 'buffer' });
    for (const [path, bytes] of Object.entries(sceneStreams(spec))) {
      expect(Buffer.from(CFB.find(file, `/${path}`).content ?? []), path).toEqual(bytes);
    }
  });

  it('is the same every time, and holds no date', () => {
    expect(buildScene(spec).equals(buildScene(spec))).toBe(true);
    const entries = CFB.read(buildScene(spec), { type: 'buffer' }).FileIndex;
    expect(entries.filter(({ ct, mt }) => ct || mt)).toEqual([]);
  });

  it('compresses its chunk streams and not its asset table', () => {
    const [plain, packed] = [sceneStreams(spec), sceneStreams({ ...spec, compression: 'gzip' })];
    expect(gunzipSync(packed.Scene)).toEqual(plain.Scene);
    expect(packed.FileAssetMetaData3).toEqual(plain.FileAssetMetaData3);
  });

  it("hands its chunk streams to the caller's compressor", () => {
    const streams = sceneStreams({ compression: (stream) => Uint8Array.from(stream).reverse() });
    expect(streams.Scene).toEqual(sceneStreams().Scene.reverse());
  });

  it('grows by its padding', () => {
    const growth = sceneStreams({ padding: 5_000_001 }).Scene.length - sceneStreams().Scene.length;
    expect(growth).toBeGreaterThanOrEqual(5_000_001);
    expect(growth).toBeLessThan(5_000_100);
  });

  it.each([
    [11000, []],
    [14000, ['FileAssetMetaData2']],
    [16000, ['FileAssetMetaData3']],
  ])('has the asset table of release %i', (release, tables) => {
    expect(Object.keys(sceneStreams({ release })).filter((name) => /Asset/.test(name))).toEqual(
      tables,
    );
  });

  it('refuses a spec that names what is not there', () => {
    expect(() => buildScene({ objects: [{ name: 'A', parent: 'B' }] })).toThrow('no object "B"');
    expect(() => buildScene({ objects: [{ name: 'A', class: 'Boks' }] })).toThrow(
      'no class "Boks"',
    );
  });
});
