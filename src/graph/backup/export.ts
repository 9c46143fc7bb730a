import { randomBytes } from 'node:crypto';
import { createWriteStream, existsSync, realpathSync, statSync } from 'node:fs';
import fs from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { messageOf, ScenetraceError } from '../../errors.ts';
import { isPacked, packedKinds } from '../model/contents/pack/layout.ts';
import { kinds } from '../model/index.ts';
import type { AnyRow, Kind } from '../query/kind.ts';
import { FORMAT_VERSION } from '../store/format.ts';
import { wholeStoresAt } from '../store/open.ts';
import type { Snapshot } from '../store/whole.ts';
import { EXPORT_VERSION, rowEncoder, type Header } from './file-format.ts';
import { countRows, emptySummary, type ExportSummary } from './summary.ts';

/** A line ends with the row that takes it past this. */
const LINE_CHARACTERS = 256 * 1024;

/** Writes one state of the store. The file gets its name only when it is whole and on the disk. */
export async function exportStore(
  location: string,
  path: string,
  { overwrite = false } = {},
): Promise<ExportSummary> {
  checkTarget(location, path, overwrite);
  const stores = await wholeStoresAt(location);
  const partial = `${path}.${randomBytes(4).toString('hex')}.partial`;
  try {
    const summary = await stores.withSnapshot(location, async (snapshot) => {
      const summary = emptySummary(new Date().toISOString());
      await pipeline(
        linesOf(snapshot, summary),
        // On Neo4j writers are waiting, and higher levels take much longer to save little.
        createGzip({ level: 3, chunkSize: LINE_CHARACTERS }),
        createWriteStream(partial, { flags: 'wx', flush: true }),
      );
      return summary;
    });
    await (overwrite ? fs.rename(partial, path) : placeNew(partial, path));
    return summary;
  } catch (cause) {
    if (!(cause instanceof Error && 'syscall' in cause)) throw cause;
    const message = `${path} cannot be written: ${messageOf(cause).split(', ')[0]}.`;
    throw new ScenetraceError('EXPORT_FAILED', message, { cause });
  } finally {
    await fs.rm(partial, { force: true }).catch(() => undefined);
  }
}

function checkTarget(location: string, path: string, overwrite: boolean): void {
  if (!existsSync(path)) return;
  const storeFiles = ['', '-wal', '-shm'].map((suffix) => location + suffix).filter(existsSync);
  if (storeFiles.some((file) => realpathSync.native(file) === realpathSync.native(path)))
    throw new ScenetraceError('EXPORT_FAILED', `${path} is a file of the store itself.`);
  if (!statSync(path).isFile())
    throw new ScenetraceError('EXPORT_FAILED', `${path} is a folder or a device. Name a file.`);
  if (!overwrite) throw existsError(path);
}

/** Unlike a rename, a link fails where the name has been taken meanwhile. */
async function placeNew(from: string, to: string): Promise<void> {
  await fs.link(from, to).catch(() => {
    if (existsSync(to)) throw existsError(to);
    // FAT and some shares have no links.
    return fs.rename(from, to);
  });
}

function existsError(path: string): ScenetraceError {
  return new ScenetraceError(
    'FILE_EXISTS',
    `${path} already exists. Add --overwrite to replace it.`,
  );
}

async function* linesOf(snapshot: Snapshot, summary: ExportSummary): AsyncGenerator<string> {
  const header: Header = {
    scenetrace: 'store',
    version: EXPORT_VERSION,
    format: FORMAT_VERSION,
    exportedAt: summary.exportedAt,
    fields: Object.fromEntries(kinds.map(({ name, fields }) => [name, Object.keys(fields)])),
  };
  yield `${JSON.stringify(header)}\n`;

  for (const kind of kinds) {
    if (!isPacked(kind)) {
      for await (const rows of inLinkOrder(snapshot, kind)) yield* rowLines(kind, rows, summary);
    } else if (kind === packedKinds[0]) {
      yield* sceneLines(snapshot, summary);
    }
  }
  yield `${JSON.stringify({ rows: summary.rows })}\n`;
}

/** Rows that link to one of their own kind come last. What they link to, a proxy, has no such link. */
async function* inLinkOrder(snapshot: Snapshot, kind: Kind<unknown>) {
  const own = Object.keys(kind.fields).filter((name) => kind.fields[name]?.to === kind.name);
  if (own.length === 0) return yield* snapshot.rows(kind);
  for (const isLinked of [false, true]) {
    for await (const rows of snapshot.rows(kind))
      yield rows.filter((row) => own.some((name) => row[name] !== null) === isLinked);
  }
}

async function* sceneLines(snapshot: Snapshot, summary: ExportSummary): AsyncGenerator<string> {
  // Joined, since each piece costs a round trip to the thread that compresses.
  let text = '';
  for await (const { sceneId, rows } of snapshot.scenes()) {
    text += `${JSON.stringify({ scene: sceneId })}\n`;
    for (const kind of packedKinds) {
      // The rows for a table's items are made anew from the table.
      const own = (rows[kind.name] ?? []).filter(({ isItem }) => !isItem);
      for (const line of rowLines(kind, own, summary)) {
        if ((text += line).length < LINE_CHARACTERS) continue;
        yield text;
        text = '';
      }
    }
  }
  yield text;
}

function* rowLines(kind: Kind<unknown>, rows: readonly AnyRow[], summary: ExportSummary) {
  countRows(summary, kind, rows);
  const encode = rowEncoder(kind);
  for (let at = 0; at < rows.length;) {
    let line = `[${JSON.stringify(kind.name)}`;
    while (at < rows.length && line.length < LINE_CHARACTERS)
      line += `,${encode(rows[at++] as AnyRow)}`;
    yield `${line}]\n`;
  }
}
