import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Chunk, container, encodeChunks, leaf } from '../../examples/sample/builder/index.ts';
import { bufferSource } from '../../src/maxfile/compound/source.ts';
import { feedByInflating, feedBySeeking } from '../../src/maxfile/scene/feed.ts';
import { keepPolicies } from '../../src/maxfile/scene/keep.ts';
import { SceneScanner } from '../../src/maxfile/scene/scanner.ts';

const newScanner = () => new SceneScanner(keepPolicies([], true));
const id = (byte: number) => leaf(0x0002, Buffer.alloc(16, byte));
const scene = (items: Chunk[], longSizes = false) =>
  encodeChunks([container(0x2020, items)], { longSizes });

function kept({ kept: { leaves, itemIds, damaged } }: SceneScanner) {
  const ids = Array.from({ length: leaves.count }, (_, at) => leaves.bytes[leaves.start(at)]);
  return { ids, itemIds, damaged: [...damaged] };
}

async function seek(bytes: Buffer) {
  const scanner = newScanner();
  await feedBySeeking(scanner, bufferSource(bytes));
  return kept(scanner);
}

async function* inPieces(bytes: Buffer, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

describe('the pass over Scene', () => {
  it('finds the same leaves wherever the pieces end, with either size of header', async () => {
    const { chunk } = fc.letrec<{ chunk: Chunk }>((tie) => ({
      chunk: fc.oneof(
        { maxDepth: 4 },
        fc.nat(255).map(id),
        fc.nat(60).map((size) => leaf(0x0914, Buffer.alloc(size))),
        fc.array(tie('chunk'), { maxLength: 4 }).map((parts) => container(0x0100, parts)),
      ),
    }));
    const idsIn = (part: Chunk): number[] =>
      'children' in part ? part.children.flatMap(idsIn) : part.id === 2 ? [part.data[0]] : [];
    const items = fc.array(fc.array(chunk).map((parts) => container(7, parts)));
    await fc.assert(
      fc.asyncProperty(items, fc.boolean(), fc.nat(50), async (given, longSizes, piece) => {
        const bytes = scene(given, longSizes);
        const expected = { ids: given.flatMap(idsIn), itemIds: given.map(() => 7), damaged: [] };
        expect(await seek(bytes)).toEqual(expected);
        const scanner = newScanner();
        await feedByInflating(scanner, inPieces(bytes, piece + 1), bytes.length);
        expect(kept(scanner)).toEqual(expected);
      }),
      { seed: 2, numRuns: 100 },
    );
  });

  it('finds the same items and text in a stream without a size, wherever the pieces end', async () => {
    const text = (name: string) => leaf(0x0100, Buffer.from(name, 'utf16le'));
    const items = [container(1, [id(1), text('a.png')]), container(2, [text('b.png'), id(2)])];
    const bytes = Buffer.concat([
      Buffer.from('292001000000', 'hex'),
      Buffer.alloc(8, 0xff),
      encodeChunks(items),
    ]);
    for (let piece = 1; piece <= bytes.length; piece++) {
      const scanner = newScanner();
      await feedByInflating(scanner, inPieces(bytes, piece), bytes.length);
      expect(kept(scanner)).toEqual({ ids: [1, 2], itemIds: [1, 2], damaged: [] });
      expect(scanner.kept.texts.list.map((found) => found.text)).toEqual(['a.png', 'b.png']);
    }
    for (let cut = 1; cut < 40; cut++) {
      const pieces = inPieces(bytes.subarray(0, -cut), 9);
      await expect(feedByInflating(newScanner(), pieces, 1)).rejects.toThrow(/ends bef|not fit/);
    }
  });

  it('jumps over 5 GiB of geometry without reading it', async () => {
    const gap = 5 * 2 ** 30;
    const head = scene([container(1, [leaf(0x0914)])], true);
    const tail = encodeChunks([container(2, [id(9)])]);
    [gap + tail.length, gap, gap].forEach((extra, level) =>
      head.writeBigUInt64LE(head.readBigUInt64LE(14 * level + 6) + BigInt(extra), 14 * level + 6),
    );
    let bytesRead = 0;
    const scanner = newScanner();
    await feedBySeeking(scanner, {
      size: head.length + gap + tail.length,
      readInto(target, position) {
        target.fill(0);
        target.set(position === 0 ? head : tail.subarray(position - head.length - gap));
        bytesRead += target.length;
        return target.length;
      },
    });
    expect(kept(scanner)).toEqual({ ids: [9], itemIds: [1, 2], damaged: [] });
    expect(bytesRead).toBeLessThan(2048);
  });

  it.each([3, 6, 40])(
    'goes on after a container with %i bytes that are not chunks',
    async (size) => {
      const bytes = scene([
        container(1, [leaf(0x7777, Buffer.alloc(size)), id(1)]),
        container(2, [id(2)]),
      ]);
      bytes[17] |= 0x80;
      expect(await seek(bytes)).toEqual({ ids: [1, 2], itemIds: [1, 2], damaged: [0] });
    },
  );

  it('goes on after nesting past the limit', async () => {
    let deep = id(1);
    for (let level = 0; level < 500; level++) deep = container(5, [deep]);
    expect(await seek(scene([deep, container(2, [id(2)])]))).toMatchObject({
      ids: [2],
      damaged: [0],
    });
  });

  it('names a stream that is cut off, also inside geometry', async () => {
    const bytes = scene([container(1, [id(1), leaf(0x0914, Buffer.alloc(40))])]);
    for (let size = 14; size < bytes.length; size++) {
      const cut = bytes.subarray(0, size);
      await expect(seek(cut)).rejects.toThrow(/ends before/);
      await expect(feedByInflating(newScanner(), inPieces(cut, 9), 1)).rejects.toThrow(/ends bef/);
    }
  });

  it('refuses a stream that inflates without end', async () => {
    async function* endless(head: Buffer) {
      for (yield head; ;) yield Buffer.alloc(65536);
    }
    const small = scene([container(1, [id(1)])], true);
    await expect(feedByInflating(newScanner(), endless(small), 99)).rejects.toThrow(/goes on/);
    small.writeUInt32LE(0x80000100, 10);
    await expect(feedByInflating(newScanner(), endless(small), 99)).rejects.toThrow(/limit of/);
  });
});
