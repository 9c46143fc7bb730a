import { createCipheriv, createHash } from 'node:crypto';
import CFB from 'cfb';
import { openCompoundFile } from '../../../src/maxfile/compound/open.ts';
import { patchedSource } from '../../../src/maxfile/compound/patch.ts';
import { bufferSource, readUpTo } from '../../../src/maxfile/compound/source.ts';
import { FormatError } from '../../../src/maxfile/problem.ts';

export const [END, FREE] = [0xfffffffe, 0xffffffff];

/** Bytes that do not repeat, so that a misplaced sector shows. */
export function noise(size, seed = 0) {
  return createCipheriv('aes-128-ctr', Buffer.alloc(16, seed), Buffer.alloc(16)).update(
    Buffer.alloc(size),
  );
}

export const hash = (bytes) => createHash('sha1').update(bytes).digest('hex');
export const open = (bytes) => openCompoundFile(bufferSource(bytes));
const contentOf = (source) => readUpTo(source, 0, source.size);
export const patched = (bytes, patch) => contentOf(patchedSource(bufferSource(bytes), patch));
export const virtualFile = (sparse) => patchedSource(bufferSource(Buffer.alloc(0)), sparse);

export function hashes(streams) {
  return Object.fromEntries(Object.entries(streams).map(([path, bytes]) => [path, hash(bytes)]));
}

export function readByUs(bytes) {
  return hashes(Object.fromEntries(open(bytes).streams.map((s) => [s.path, s.readAll(Infinity)])));
}

export function readByCfb(bytes) {
  const { FileIndex, FullPaths } = CFB.parse(bytes);
  const streams = FileIndex.flatMap((entry, id) =>
    entry.type === 2
      ? [[FullPaths[id].slice(FullPaths[0].length), Buffer.from(entry.content ?? [])]]
      : [],
  );
  return hashes(Object.fromEntries(streams));
}

export function writeByCfb(streams) {
  const container = CFB.utils.cfb_new();
  for (const [path, bytes] of Object.entries(streams)) CFB.utils.cfb_add(container, path, bytes);
  return CFB.write(container, { type: 'buffer' });
}

/** The code of the `FormatError` that `action` throws, or undefined when it throws none. */
export function failure(action) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof FormatError) return error.code;
    throw error;
  }
}

export function counting(source) {
  const counted = {
    size: source.size,
    reads: 0,
    bytesRead: 0,
    readInto(target, position) {
      counted.reads++;
      counted.bytesRead += target.length;
      return source.readInto(target, position);
    },
  };
  return counted;
}

/** Handles on the structures of an unfragmented file from `writeContainer`, to damage them. */
export function anatomy(file) {
  const sectorSize = 2 ** file.readUInt16LE(30);
  const from = (sector) => file.subarray((sector + 1) * sectorSize);
  const entry = (name) => file.subarray(file.indexOf(`${name}\0`, 0, 'utf16le'));
  return {
    entry,
    start: (name) => entry(name).readUInt32LE(116),
    link: (sector, next) => from(0).writeUInt32LE(next, sector * 4),
    miniLink: (sector, next) => from(file.readUInt32LE(60)).writeUInt32LE(next, sector * 4),
  };
}
