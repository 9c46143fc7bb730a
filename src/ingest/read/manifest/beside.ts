import { readdirSync, readFileSync, statSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { MANIFEST_SUFFIX } from '../../../formats/manifest/file-name.ts';
import { checkSize } from '../../../formats/manifest/parse.ts';
import { FormatError } from '../../../maxfile/problem.ts';
import { baseName, joinPath, parentOf } from '../../../paths/local-path.ts';
import { decodeText, type DecodedText } from '../../../text/decode.ts';
import { fold } from '../../../text/fold.ts';

/** A folder that changed this recently may change again without its time showing it. */
const SETTLED_MS = 3000;

// Scenes are read in the order of their paths, so a folder is listed once and not once a scene.
const listings = new LRUCache<string, { changedMs: number; names: string[] }>({ max: 32 });

/** The path of the manifest beside a scene, in any letter case; the exact spelling comes first. */
export function findManifestBeside(scenePath: string): string | null {
  const folder = parentOf(scenePath);
  const wanted = baseName(scenePath) + MANIFEST_SUFFIX;
  const names = manifestsIn(folder);
  const key = fold(wanted);
  const name = names.includes(wanted) ? wanted : names.find((each) => fold(each) === key);
  return name === undefined ? null : joinPath(folder, name);
}

export function readManifestText(path: string, codePage: string | null): DecodedText {
  const found = statSync(path);
  if (!found.isFile()) throw new FormatError('MANIFEST_INVALID', 'it is not a file');
  checkSize(found.size);
  return decodeText(readFileSync(path), { codePage: codePage ?? undefined });
}

function manifestsIn(folder: string): string[] {
  const { mtimeMs, ctimeMs } = statSync(folder);
  const changedMs = Math.max(mtimeMs, ctimeMs);
  const known = listings.get(folder);
  if (known?.changedMs === changedMs) return known.names;
  const names = readdirSync(folder)
    .filter((name) => name.toLowerCase().endsWith(MANIFEST_SUFFIX))
    .sort();
  if (Date.now() - changedMs > SETTLED_MS) listings.set(folder, { changedMs, names });
  return names;
}
