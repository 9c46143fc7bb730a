// A project and the store that a release made of it, as text that can be put in any folder.
import { fileId } from '../../../../src/graph/model/ids.ts';
import { digest } from '../../../../src/text/digest.ts';
import { fold } from '../../../../src/text/fold.ts';

export interface Recording {
  /** It has a capital letter, which tells a path from its folded key. */
  root: string;
  /** By path under the root. The bytes are gzipped, in Base64. */
  files: Record<string, { modifiedMs: number; bytes: string }>;
  /** By table, as SQLite has them, without nulls. Bytes are in Base64. */
  rows: Record<string, Record<string, string | number>[]>;
}

export const recordingFile = (version: number): URL =>
  new URL(`store-${version}.json`, import.meta.url);

/** As if it had been recorded in another folder. Ids are digests of paths, so they change too. */
export function movedTo(root: string, recording: Recording): Recording {
  const replacements = new Map([
    [recording.root, root],
    [fold(recording.root), fold(root)],
  ]);
  const values = Object.values(recording.rows).flatMap((rows) => rows.flatMap(Object.values));
  const storedPaths = recording.rows.PathChange!.flatMap((row) => [row.fromPath, row.toPath]);
  for (const path of values.filter((value) => String(value).startsWith(recording.root))) {
    const moved = root + path.slice(recording.root.length);
    replacements.set(fileId(path), fileId(moved)).set(digest(path), digest(moved));
    // The `users` of a move are digests of a scene's path with a stored one.
    for (const stored of storedPaths)
      replacements.set(digest(`${path}\0${stored}`), digest(`${moved}\0${stored}`));
  }
  for (const { folderId, path } of recording.rows.Lookout!) {
    const key = `${folderId}${path}`;
    replacements.set(digest(key), digest(replaced(key, replacements)));
  }
  const rows = JSON.parse(replaced(JSON.stringify(recording.rows), replacements));
  return { ...recording, root, rows };
}

function replaced(text: string, replacements: ReadonlyMap<string, string>): string {
  for (const [from, to] of replacements) text = text.replaceAll(from, () => to);
  return text;
}
