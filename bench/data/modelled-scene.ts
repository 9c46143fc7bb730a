// A scene in which every object has a mesh of its own, laid out as in real scenes.
import { createHash } from 'node:crypto';
import { buildScene, container, leaf, u32 } from '../../examples/sample/builder/index.ts';
import type { Chunk, ObjectSpec } from '../../examples/sample/builder/index.ts';

/** Of the logarithm of a mesh's size: a tenth of the objects has over half of the bytes. */
const SPREAD = 1.5;
/** Bytes of small chunks from one mesh to the next: the median and spread of 400 in real scenes. */
const BETWEEN = { median: 4300, spread: 0.6 };
/** What the builder writes for an object by itself. */
const BUILT_BYTES = 200;
const PATTERN_BYTES = 1024 * 1024;

const noise = (seed: string, outputLength: number) =>
  createHash('shake128', { outputLength }).update(seed).digest();

/** `bytes` of meshes in all. The first objects have a map each. */
export function modelledScene(bytes: number, objects: number, maps: number): Buffer {
  const dice = noise('sizes', 16 * objects);
  const normal = (at: number) =>
    Math.sqrt(-2 * Math.log((dice.readUInt32LE(8 * at) + 1) / 2 ** 32)) *
    Math.cos((2 * Math.PI * dice.readUInt32LE(8 * at + 4)) / 2 ** 32);
  const weights = Array.from({ length: objects }, (_, at) => Math.exp(SPREAD * normal(at)));
  const scale = bytes / weights.reduce((sum, weight) => sum + weight);
  const mesh = meshMaker(Math.ceil(scale * Math.max(...weights)));

  return buildScene({
    objects: weights.map((weight, at): ObjectSpec => {
      const between = BETWEEN.median * Math.exp(BETWEEN.spread * normal(objects + at));
      return {
        name: `Part${at}`,
        class: 'Editable Mesh',
        chunks: [mesh(scale * weight), ...smallChunks(between - BUILT_BYTES)],
        ...(at < maps && { material: { name: `Paint${at}`, maps: [`D:\\maps\\map_${at}.png`] } }),
      };
    }),
  });
}

/** Vertices, faces and one map channel. Faces are small numbers, which can pass for chunks. */
function meshMaker(largest: number): (bytes: number) => Chunk {
  const numbers = noise('vertices', PATTERN_BYTES);
  const indices = Buffer.alloc(PATTERN_BYTES);
  for (let at = 0; at < PATTERN_BYTES; at += 4)
    indices.writeUInt32LE((at >> 6) + ((numbers[at] ?? 0) % 16), at);
  const [vertices, faces] = [Buffer.alloc(largest, numbers), Buffer.alloc(largest, indices)];
  return (bytes) =>
    container(0x08fe, [
      leaf(0x0906, u32(0)),
      leaf(0x0914, vertices.subarray(0, 0.17 * bytes)),
      leaf(0x0912, faces.subarray(0, 0.42 * bytes)),
      leaf(0x0959, u32(1)),
      leaf(0x2394, vertices.subarray(0, 0.17 * bytes)),
      leaf(0x2396, faces.subarray(0, 0.24 * bytes)),
    ]);
}

/** As controllers and parameter blocks are: 100 bytes each. */
function smallChunks(bytes: number): Chunk[] {
  const one = container(0x2532, [
    leaf(0x2501, u32(0)),
    leaf(0x2500, u32(0, 0)),
    leaf(0x3002, u32(0)),
    leaf(0x2533, Buffer.alloc(54)),
  ]);
  return Array.from({ length: Math.max(0, Math.round(bytes / 100)) }, () => one);
}
