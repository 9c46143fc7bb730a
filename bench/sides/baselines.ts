// What a competent script would do with no scenetrace. Nothing here imports from src/.
import { createReadStream, readdirSync, readFileSync, stat, statSync } from 'node:fs';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { createGunzip, gunzipSync } from 'node:zlib';
import CFB from 'cfb';

const PIECE_BYTES = 256 * 1024;
const statOf = promisify(stat);

/** `cfb` opens each scene, and every chunk of its `Scene` stream is visited. */
export function visitScenes(folder: string) {
  const counts = { scenes: 0, chunks: 0, failed: 0 };
  eachFile(folder, (path) => {
    if (!/\.max$/i.test(path)) return;
    counts.scenes++;
    try {
      const stored = sceneStream(path);
      const bytes = stored[0] === 0x1f && stored[1] === 0x8b ? gunzipSync(stored) : stored;
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      counts.chunks += visitChunks(view, 0, bytes.length);
    } catch {
      counts.failed++;
    }
  });
  return counts;
}

export function openScene(path: string): number {
  return sceneStream(path).length;
}

/** From a plain gzip file, so that no compound file has to be read first. */
export async function inflateToNowhere(path: string): Promise<number> {
  let size = 0;
  const nowhere = new Writable({
    write(piece: Buffer, _, done) {
      size += piece.length;
      done();
    },
  });
  const stored = createReadStream(path, { highWaterMark: PIECE_BYTES });
  await pipeline(stored, createGunzip({ chunkSize: PIECE_BYTES }), nowhere);
  return size;
}

/** With the blocking calls, which on a local disk are the fastest that Node has. */
export function walkWithStat(folder: string): number {
  let files = 0;
  eachFile(folder, (path) => {
    if (statSync(path).isFile()) files++;
  });
  return files;
}

const remembered: string[] = [];

export function rememberFiles(folder: string): void {
  eachFile(folder, (path) => remembered.push(path));
}

/** Lists no directory. Node needs UV_THREADPOOL_SIZE to make so many calls at once. */
export async function statRemembered(atOnce: number): Promise<number> {
  let files = 0;
  const statRest = async () => {
    for (let path; (path = remembered.pop());) if ((await statOf(path)).isFile()) files++;
  };
  await Promise.all(Array.from({ length: atOnce }, statRest));
  return files;
}

function eachFile(folder: string, visit: (path: string) => void): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) eachFile(`${folder}/${entry.name}`, visit);
    else visit(`${folder}/${entry.name}`);
  }
}

function sceneStream(path: string): Buffer {
  const content = CFB.find(CFB.read(readFileSync(path), { type: 'buffer' }), '/Scene')?.content;
  if (!content) throw new Error(`${path} has no Scene stream`);
  return Buffer.isBuffer(content) ? content : Buffer.from(content);
}

function visitChunks(view: DataView, start: number, end: number): number {
  let count = 0;
  for (let at = start; at + 6 <= end; count++) {
    let marked = view.getInt32(at + 2, true);
    let size = marked & 0x7fffffff;
    let header = 6;
    if (marked === 0) {
      marked = view.getInt32(at + 10, true);
      size = (marked & 0x7fffffff) * 2 ** 32 + view.getUint32(at + 6, true);
      header = 14;
    }
    if (size < header || at + size > end) break;
    if (marked < 0) count += visitChunks(view, at + header, at + size);
    at += size;
  }
  return count;
}
