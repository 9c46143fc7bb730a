import { digest } from '../../text/digest.ts';
import { fold } from '../../text/fold.ts';

let last: { directory: string | null; start: string } = { directory: null, start: '' };

/**
 * From the path alone, so it is the same in every store and run. Letter case does not count, so a
 * file keeps its id when it goes missing or comes back; only a case twin is told apart by it.
 * Files of one directory share their first eight digits. They are written and read together, and
 * this way their rows also lie together in a store's indexes.
 */
export function fileId(path: string, twin = false): string {
  const key = fold(path);
  const directory = key.slice(0, key.lastIndexOf('/') + 1);
  if (directory !== last.directory)
    last = { directory, start: `f${digest(directory).slice(0, 8)}` };
  return last.start + digest(twin ? `twin:${path}` : key).slice(0, 16);
}

/** The id of something that a file owns. `tag` says what it is, as `r` for a reference. */
export function partId(ownerId: string, tag: string, key: number | string): string {
  return `${ownerId}.${tag}${key}`;
}

/** The file that owns what has this id; of a file's id, that id. */
export function ownerOf(id: string): string {
  const end = id.indexOf('.');
  return end < 0 ? id : id.slice(0, end);
}
