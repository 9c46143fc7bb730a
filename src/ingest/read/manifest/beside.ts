import { readdirSync, readFileSync, statSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { MANIFEST_SUFFIX } from '../../../formats/manifest/file-name.ts';
import { checkSize } from '../../../formats/manifest/size.ts';
import { FormatError } from '../../../maxfile/problem.ts';
import { callDisk } from '../../../paths/io/call-disk.ts';
import { baseName, childPrefix, joinPath, parentOf } from '../../../paths/local-path.ts';
import { decodeText, type DecodedText } from '../../../text/decode.ts';
import { fold } from '../../../text/fold.ts';

/** A folder that changed this recently may change again without its time showing it. */
const SETTLED_MS = 3000;
/** A larger manifest waits for its turn, so that many of them do not fill the memory. */
const FETCHED_BYTES = 256 * 1024;

export interface FetchedManifest {
  path: string;
  /** Undefined when they are yet to be read. */
  bytes?: Buffer | undefined;
}

// Scenes are read in the order of their paths, so a folder is listed once and not once a scene.
const listings = new LRUCache<string, { changedMs: number; names: string[] }>({ max: 32 });
const underWay = new Map<string, Promise<string[]>>();

/** The path of the manifest beside a scene, in any letter case; the exact spelling comes first. */
export function findManifestBeside(scenePath: string): string | null {
  const folder = parentOf(scenePath);
  const { mtimeMs, ctimeMs } = statSync(folder);
  const changedMs = Math.max(mtimeMs, ctimeMs);
  const names = knownIn(folder, changedMs) ?? remember(folder, changedMs, readdirSync(folder));
  return pathAmong(names, scenePath);
}

/** The same with its bytes, and without blocking. */
export async function fetchManifestBeside(scenePath: string): Promise<FetchedManifest | null> {
  const folder = parentOf(scenePath);
  let names = underWay.get(folder);
  if (!names) {
    names = fetchNames(folder).finally(() => underWay.delete(folder));
    underWay.set(folder, names);
  }
  const path = pathAmong(await names, scenePath);
  if (path === null) return null;
  const portion = { wholeUpTo: FETCHED_BYTES, headBytes: 0, tailBytes: 0, onlyAllocated: false };
  const { status, head, hasChanged } = await callDisk('fetch', [path, portion]);
  return { path, bytes: head?.length === status.size && !hasChanged ? head : undefined };
}

export function readManifestText(
  { path, bytes }: FetchedManifest,
  codePage: string | null,
): DecodedText {
  if (!bytes) {
    const found = statSync(path);
    if (!found.isFile()) throw new FormatError('MANIFEST_INVALID', 'it is not a file');
    checkSize(found.size);
  }
  return decodeText(bytes ?? readFileSync(path), { codePage: codePage ?? undefined });
}

async function fetchNames(folder: string): Promise<string[]> {
  const status = await callDisk('stat', [folder]);
  const changedMs = Math.max(status.modifiedMs, status.changedMs);
  const known = knownIn(folder, changedMs);
  if (known) return known;
  const all = (await callDisk('list', [childPrefix(folder)])).map(({ name }) => name);
  return remember(folder, changedMs, all);
}

function knownIn(folder: string, changedMs: number): string[] | undefined {
  const known = listings.get(folder);
  return known?.changedMs === changedMs ? known.names : undefined;
}

/** Gives the manifests among all the names in a folder. */
function remember(folder: string, changedMs: number, all: readonly string[]): string[] {
  const names = all.filter((name) => name.toLowerCase().endsWith(MANIFEST_SUFFIX)).sort();
  if (Date.now() - changedMs > SETTLED_MS) listings.set(folder, { changedMs, names });
  return names;
}

function pathAmong(names: readonly string[], scenePath: string): string | null {
  const wanted = baseName(scenePath) + MANIFEST_SUFFIX;
  const key = fold(wanted);
  const name = names.includes(wanted) ? wanted : names.find((each) => fold(each) === key);
  return name === undefined ? null : joinPath(parentOf(scenePath), name);
}
