import { describe, expect, it } from 'vitest';
import {
  container,
  encodeChunks,
  leaf,
  sceneStreams,
  utf16,
} from '../../examples/sample/builder/index.ts';
import { readSceneFrom } from '../../src/formats/scene/read-scene.ts';
import { bufferSource } from '../../src/maxfile/compound/source.ts';
import type { ByteSource } from '../../src/maxfile/compound/types.ts';
import { writeContainer, type ContainerOptions } from './compound/write-container.ts';

const OBJECTS = 400;
const settings = container(0x2532, [
  leaf(0x2501, Buffer.alloc(900)),
  leaf(0x2500, Buffer.alloc(8)),
]);

/** Each object has a mesh that is filled with `geometry`, and names a file after it. */
function streamsOf(geometry: Buffer | number, longSizes = false) {
  const objects = Array.from({ length: OBJECTS }, (_, at) => ({
    name: `Part${at}`,
    chunks: [
      container(0x08fe, [leaf(0x0914, Buffer.alloc(8000 + ((at * 7919) % 30_000), geometry))]),
      settings,
      leaf(0x0300, utf16(`cache_${at}.abc`)),
    ],
  }));
  return sceneStreams({ objects, longSizes });
}

async function readBothWays(file: Buffer) {
  const plain = bufferSource(file);
  const cost = { rounds: 0, reads: 0, bytes: 0 };
  const slow: ByteSource = {
    size: file.length,
    readInto: (target, position) => (cost.reads++, plain.readInto(target, position)),
    manyAtOnce: () => async (ranges) => {
      cost.rounds++;
      for (const { length } of ranges) cost.bytes += length;
      return ranges.map(({ position, length }) => file.subarray(position, position + length));
    },
  };
  const reading: any = await readSceneFrom(slow, 'a.max');
  expect(reading).toEqual(await readSceneFrom(plain, 'a.max'));
  return { reading, ...cost };
}

describe('a large scene on a slow disk', () => {
  it.each<[ContainerOptions, boolean]>([
    [{ version: 4 }, false],
    [{ version: 3 }, true],
  ])('is read in far fewer round trips than it has meshes: %j', async (options, longSizes) => {
    const file = writeContainer(streamsOf(7, longSizes), options);
    const { reading, rounds, reads, bytes } = await readBothWays(file);
    expect(reading.facts.contents.objects).toHaveLength(OBJECTS);
    expect(JSON.stringify(reading.facts)).toContain(`cache_${OBJECTS - 1}.abc`);
    expect(rounds).toBeLessThan(OBJECTS / 5);
    expect(reads).toBeLessThan(OBJECTS / 4);
    expect(bytes).toBeLessThan(file.length / 3);
  });

  it('gives the same facts when its geometry passes for chunks, in scattered sectors', async () => {
    const decoy = encodeChunks([
      container(1, [leaf(0x0300, utf16('decoy.png')), leaf(2)]),
      leaf(3),
    ]);
    const file = writeContainer(streamsOf(decoy), { fragmented: true });
    const { reading } = await readBothWays(file);
    expect(JSON.stringify(reading.facts)).not.toContain('decoy');
  });

  it('gives the same problems when it is damaged or cut off', async () => {
    const file = writeContainer(streamsOf(7));
    const cut = await readBothWays(file.subarray(0, 0.7 * file.length));
    expect(JSON.stringify(cut.reading)).toContain('TRUNCATED');
    const damaged = await readBothWays(
      file.fill(0xff, file.length >> 1, (file.length >> 1) + 99_000),
    );
    expect(JSON.stringify(damaged.reading)).toContain('BAD_CHUNK');
  });
});
