import { setImmediate as breathe } from 'node:timers/promises';
import { openScene } from '../../../formats/scene/extract/open-scene.ts';
import { Problems } from '../../../formats/scene/extract/problems.ts';
import { openCompoundFile } from '../../../maxfile/compound/open.ts';
import { bufferSource } from '../../../maxfile/compound/source.ts';
import type { ByteSource, CompoundFile, CompoundStream } from '../../../maxfile/compound/types.ts';
import { chunkCompression, inflate } from '../../../maxfile/compression.ts';
import { limits } from '../../../maxfile/limits.ts';
import { FormatError } from '../../../maxfile/problem.ts';
import { readRange } from '../../../maxfile/read-range.ts';
import { findSceneStream } from '../../../maxfile/streams.ts';
import { storedName } from '../../../paths/stored-path.ts';
import { MAX_PLAN_READ_BYTES } from '../../disk/fingerprint.ts';
import { withSource } from '../../disk/verify.ts';

const PIECE_BYTES = 2 ** 20;
/** The tables are rewritten, and the summaries are only a description. */
// eslint-disable-next-line no-control-regex -- the names of property sets begin with U+0005
const PASSED_OVER = /^FileAssetMetaData|^\x05/i;

interface Needle {
  path: string;
  /** The path as `normal` makes it. */
  whole: string;
}

/** A sentence for each old path that a scene also holds as text, which a retarget leaves as it is. */
export function findPlainCopies(scenePath: string, oldPaths: readonly string[]): Promise<string[]> {
  // A bare name is also the usual name of a map, and stays true where only its folder changes.
  const paths = new Set(oldPaths.filter((path) => path !== storedName(path)));
  const needles = [...paths].flatMap(needlesFor);
  if (needles.length === 0) return Promise.resolve([]);
  return withSource(scenePath, async (source) => {
    const file = openCompoundFile(source);
    const messages: string[] = [];
    for (const stream of file.streams.filter(({ path }) => !PASSED_OVER.test(path))) {
      try {
        for (const path of await search(piecesOf(file, stream), needles)) {
          messages.push(`The stream ${stream.path} holds a plain copy of ${path}, which stays.`);
        }
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        messages.push(
          `The stream ${stream.path} could not be searched for copies of the old paths.`,
        );
      }
    }
    return messages;
  });
}

/** As UTF-16, as UTF-8 and in 8 bits, each seen as one character a byte. */
function needlesFor(path: string): Needle[] {
  const encodings = ['utf16le', 'utf8', 'latin1'] as const;
  const forms = encodings.map((encoding) => ({
    path,
    whole: normal(Buffer.from(path.trim(), encoding)),
  }));
  return [...new Map(forms.map((form) => [form.whole, form])).values()];
}

async function search(pieces: AsyncIterable<Buffer>, needles: Needle[]): Promise<Set<string>> {
  const found = new Set<string>();
  // Scripts double each backslash, so a copy may be twice as long.
  const overlap = 2 * needles.reduce((longest, { whole }) => Math.max(longest, whole.length), 0);
  const folderOf = (whole: string) => whole.slice(0, whole.lastIndexOf('/') + 1);
  const folders = [...new Set(needles.map(({ whole }) => folderOf(whole)))];
  let tail: Buffer = Buffer.alloc(0);
  let size = 0;
  for await (const piece of pieces) {
    if ((size += piece.length) > limits.inflatedBytes) throw new FormatError('LIMIT_EXCEEDED', '');
    const bytes = Buffer.concat([tail, piece]);
    const text = normal(bytes);
    // A thousand maps lie in a few folders, and most pieces name none of those.
    const present = new Set(folders.filter((folder) => text.includes(folder)));
    for (const { path, whole } of needles) {
      if (present.has(folderOf(whole)) && text.includes(whole)) found.add(path);
    }
    tail = bytes.subarray(-overlap);
    await breathe();
  }
  return found;
}

/** Without regard to letter case, to the kind of slash, or to doubled slashes. */
function normal(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .toLowerCase()
    .replace(/(?:[\\/]\0?)+/g, '/');
}

async function* piecesOf(file: CompoundFile, stream: CompoundStream): AsyncGenerator<Buffer> {
  if (stream === findSceneStream(file) && stream.size > MAX_PLAN_READ_BYTES) {
    // Nearly all of it is geometry. The reader skips that, and keeps the names and parameters.
    const { leaves } = (await openScene(file, new Problems())).items;
    const end = leaves.count > 0 ? leaves.end(leaves.count - 1) : 0;
    return yield* plainPieces(bufferSource(leaves.bytes.subarray(0, end)));
  }
  const compression = compressionOf(stream);
  yield* compression ? inflate(stream, compression) : plainPieces(stream);
}

function compressionOf(stream: CompoundStream) {
  try {
    return chunkCompression(stream);
  } catch {
    // Not every stream is made of chunks.
    return null;
  }
}

function* plainPieces(source: ByteSource): Generator<Buffer> {
  for (let at = 0; at < source.size; at += PIECE_BYTES) yield readRange(source, at, PIECE_BYTES);
}
