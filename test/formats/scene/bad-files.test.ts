import { appendFileSync, chmodSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { compress, init } from '@bokuweb/zstd-wasm';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  buildScene,
  packStreams,
  sceneStreams,
  storedFrame,
} from '../../../examples/sample/builder/index.ts';
import { readScene, readSceneFrom } from '../../../src/formats/scene/read-scene.ts';
import { tempFolder } from '../../support/temp.ts';
import { codes, factsOf, read } from './support.ts';

const spec = { bitmaps: ['a.png', 'b.png'], xrefs: ['set.max'] };
const streams = sceneStreams(spec);
const withStreams = (changed: object) => packStreams({ ...streams, ...changed });
const unreadable = (code: string, retry = false) => ({
  outcome: 'unreadable',
  problem: { code },
  retry,
});
const pointer = Buffer.from('version https://git-lfs.github.com/spec/v1\noid sha256:1\nsize 9\n');

beforeAll(() => init());

describe('a file that is no scene', () => {
  it.each([
    ['EMPTY_FILE', Buffer.alloc(0)],
    ['GIT_LFS_POINTER', pointer],
    ['INCOMPLETE_SAVE', buildScene(spec).fill(0, 0, 512)],
    ['TRUNCATED', buildScene(spec).subarray(0, 100)],
  ])('is named %s, also as a library', async (code, bytes) => {
    expect(await read(bytes)).toMatchObject(unreadable(code));
    expect(await read(bytes, 'lib.mat')).toMatchObject(unreadable(code));
  });

  it.each([
    ['ZIP_ARCHIVE', Buffer.from('PK\x03\x04rest')],
    ['NOT_A_SCENE', Buffer.from('%YAML 1.1\n%TAG !u! tag:unity3d.com,2011:\n')],
    ['NOT_A_SCENE', Buffer.from('MATLAB 5.0 MAT-file')],
    ['NOT_A_SCENE', packStreams({ WordDocument: Buffer.alloc(9) })],
  ])('is named %s, but is foreign as .mat or .chr', async (code, bytes) => {
    expect(await read(bytes)).toMatchObject(unreadable(code));
    expect(await read(bytes, 'X.MAT')).toEqual({ outcome: 'foreign' });
    expect(await read(bytes, 'x.chr')).toEqual({ outcome: 'foreign' });
  });
});

describe('a file on disk', () => {
  it('may be gone, or a folder', async () => {
    const folder = tempFolder();
    expect(await readScene(`${folder}/a.max`)).toMatchObject(unreadable('FILE_NOT_FOUND', true));
    expect(await readScene(folder)).toMatchObject(unreadable('NOT_A_FILE'));
  });

  it.runIf(process.getuid?.())('may not be permitted', async () => {
    const path = `${tempFolder({ 'a.max': buildScene() })}/a.max`;
    chmodSync(path, 0);
    expect(await readScene(path)).toMatchObject(unreadable('NO_PERMISSION', true));
  });

  it.each([
    ['EACCES', 'NO_PERMISSION'],
    ['EBUSY', 'FILE_LOCKED'],
    ['EIO', 'READ_FAILED'],
  ])('may fail with %s midway, which is not kept as its facts', async (code, problem) => {
    const bytes = buildScene({ ...spec, padding: 100_000 });
    const readInto = (target: Uint8Array, position: number) => {
      if (target.length > 100_000) throw Object.assign(new Error(code), { code });
      return bytes.copy(target, 0, position);
    };
    const reading = await readSceneFrom({ size: bytes.length, readInto }, 'a.max');
    expect(reading).toMatchObject(unreadable(problem, true));
  });

  it('may change while it is read', async () => {
    const path = `${tempFolder({ 'a.max': buildScene({ compression: 'gzip' }) })}/a.max`;
    const reading = readScene(path);
    appendFileSync(path, 'more');
    expect(await reading).toMatchObject(unreadable('CHANGED_WHILE_READ', true));
  });
});

describe('compression', () => {
  const padded = {
    ...spec,
    padding: 700_000,
    callbacks: [{ id: 'open', script: 'fileIn "a.ms"' }],
    videoPost: { inputs: ['plate.tga'] },
    attributes: [{ name: 'Rig', values: { speed: 2 } }],
  };
  const twoFrames = (bytes: Buffer) =>
    Buffer.concat([compress(bytes.subarray(0, 3), 1), storedFrame(bytes.subarray(3))]);

  it.each([
    ['gzip', 'gzip' as const],
    ['zstd', 'zstd' as const],
    ['zstd', { zstd: (bytes: Buffer) => compress(bytes, 3) }],
    ['zstd', { zstd: twoFrames }],
  ])('%s changes no other fact', async (name, compression) => {
    expect(factsOf(await read(buildScene({ ...padded, compression })))).toEqual({
      ...factsOf(await read(buildScene(padded))),
      compression: name,
    });
  });

  it('is named when unknown, and never gives an empty scene', async () => {
    const compression = (bytes: Buffer) => Buffer.concat([Buffer.from('\x04"M\x18'), bytes]);
    expect(await read(buildScene({ compression }))).toMatchObject(
      unreadable('UNKNOWN_COMPRESSION'),
    );
    const facts = factsOf(await read(buildScene({ ...spec, compression })));
    expect(facts).toMatchObject({ complete: false, assets: { length: 3 } });
    expect(codes(facts)).toContain('UNKNOWN_COMPRESSION');
  });

  it.each([
    ['TRUNCATED', () => gzipSync(streams.Scene).subarray(0, -20)],
    ['BAD_COMPRESSION', () => Buffer.concat([gzipSync(streams.Scene).subarray(0, -8), pointer])],
  ])('that is damaged is %s', async (code, scene) => {
    const facts = factsOf(await read(withStreams({ Scene: scene() })));
    expect(codes(facts)).toEqual([code]);
    expect(facts.complete).toBe(false);
  });
});

describe('a damaged zstd save', () => {
  const saved = sceneStreams({ ...spec, compression: 'zstd' });
  const framed = (hex: string) =>
    Buffer.concat([
      Buffer.from([0xff, 0xff]),
      storedFrame(Buffer.from(hex.replaceAll(' ', ''), 'hex')),
    ]);
  const HEAD = '2920 01000000 ffffffffffffffff';
  const withFlippedByte = (bytes: Buffer) =>
    Buffer.from(bytes).fill(bytes.at(-5)! ^ 1, bytes.length - 5, bytes.length - 4);

  it.each([
    ['Scene', 'BAD_COMPRESSION', /checksum/, withFlippedByte(saved.Scene_Compressed)],
    ['Config', 'BAD_COMPRESSION', /checksum/, withFlippedByte(saved.Config_Compressed)],
    ['Scene', 'TRUNCATED', /ends early/, saved.Scene_Compressed.subarray(0, -20)],
    [
      'Scene',
      'TRUNCATED',
      /last object/,
      framed(`${HEAD} 0000 00100080 ${'0100 06000000'.repeat(20)}`),
    ],
    ['Scene', 'LIMIT_EXCEEDED', /window/, Buffer.from('ffff28b52ffd00a0010000', 'hex')],
    ['Scene', 'UNKNOWN_COMPRESSION', /bytes/, saved.Scene_Compressed.subarray(2)],
    ['Scene', 'UNSIZED_CHUNK', /byte 14/, framed(`${HEAD} ${HEAD}`)],
    ['Scene', 'UNSIZED_CHUNK', /byte 20/, framed(`${HEAD} 0000 0c000080 0100 ffffffff`)],
    ['Config', 'UNSIZED_CHUNK', /no size/, framed('0622 ffffffff 8021 ffffffff')],
    ['Config', 'BAD_CHUNK', /does not begin/, framed('8021 06000000')],
  ])('names a fault of %s as %s', async (name, code, message, bytes) => {
    const facts = factsOf(await read(packStreams({ ...saved, [`${name}_Compressed`]: bytes })));
    expect(facts.problems).toEqual([{ code, message: expect.stringMatching(message) }]);
    expect(facts).toMatchObject({
      searchedForNames: false,
      complete: name !== 'Scene',
      assets: { length: 3 },
    });
  });
});

describe('a damaged scene', () => {
  it('keeps its assets, and claims nothing about their use', async () => {
    const facts = factsOf(await read(withStreams({ Scene: Buffer.alloc(999) })));
    expect(codes(facts)).toEqual(['BAD_CHUNK']);
    expect(facts.assets.map((asset) => asset.onlyXRefScenes)).toEqual([false, false, false]);
    expect(facts.contents.assetUses.map((use) => use.place)).toEqual(['OTHER', 'OTHER', 'OTHER']);
  });

  it('keeps the records before a damaged one', async () => {
    const table = streams.FileAssetMetaData3.subarray(0, -3);
    const facts = factsOf(await read(withStreams({ FileAssetMetaData3: table })));
    expect(facts).toMatchObject({ complete: false, assets: { length: 2 } });
    expect(codes(facts)).toContain('BAD_ASSET_TABLE');
  });

  it('never passes for a sound one when it is cut off', async () => {
    const bytes = buildScene({ ...spec, padding: 20_000 });
    const whole = await read(bytes);
    for (let size = 1; size < bytes.length; size += 257) {
      const reading = await read(bytes.subarray(0, size));
      if (reading.outcome !== 'read') expect(reading).toMatchObject({ retry: false });
      // Only padding is gone then.
      else if (reading.facts.complete) expect(reading).toEqual(whole);
      else expect(codes(reading.facts)).toContain('TRUNCATED');
    }
  });

  it('ends in facts or a named problem, whichever bytes change', async () => {
    const attributes = [{ name: 'rig', values: { a: 1, b: 'text' } }];
    const objects = [{ name: 'A', attributes, container: { alternates: ['x.maxc', null] } }];
    const sources = [3 as const, 'none' as const].map((assetTable) =>
      sceneStreams({ ...spec, objects, assetTable, customStreams: { note: 'x' } }),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff)));
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...sources), edits, async (source, changes) => {
        const copy = Object.entries(source).map(([name, b]) => [name, Buffer.from(b)] as const);
        for (const [stream, at, value] of changes) {
          const [, bytes] = copy[stream % 2 ? 0 : (stream >> 1) % copy.length];
          bytes[at % bytes.length] = value;
        }
        const reading = await read(packStreams(Object.fromEntries(copy)));
        expect(JSON.stringify(reading)).not.toContain('INTERNAL_ERROR');
      }),
      { seed: 3, numRuns: 300 },
    );
  });
});
