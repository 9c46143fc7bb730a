import { formatOf } from '../../formats/registry.ts';
import { fileRow } from '../../graph/model/file-rows.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { removeFacts } from '../../graph/model/ownership.ts';
import { put, type Change } from '../../graph/query/change.ts';
import type { Run } from '../run.ts';
import type { FoundFile } from './listing.ts';

/** What turns the stored files of some directories into those found there. */
export function fileChanges(
  run: Run,
  stored: readonly FileRow[],
  found: readonly FoundFile[],
): Change[] {
  const left = new Map(stored.map((row) => [row.id, row]));
  const rows: FileRow[] = [];
  // An id may pass to a case twin in another directory. Reading replaces the facts of the others.
  const unread: string[] = [];

  for (const file of found) {
    const row = { ...fileRow(file.path, file), folderId: run.folder.id, stamp: file.stamp };
    const old = left.get(row.id);
    const pending = formatOf(row.name) || old?.coverage ? 'READ' : null;
    left.delete(row.id);
    if (old?.path !== row.path) {
      run.affected.moved(row.name);
      run.report.added++;
      rows.push({ ...row, pending });
      if (!pending && !run.isFirst) unread.push(row.id);
    } else if (old.stamp !== row.stamp || old.folderId !== row.folderId) {
      run.affected.edited(row.name);
      run.report.changed++;
      // What was read stays until it is replaced: the new content may turn out unreadable.
      const { size, modifiedMs, stamp, folderId } = row;
      rows.push({ ...old, size, modifiedMs, stamp, folderId, pending });
    }
  }
  return [...departures(run, [...left.values()]), ...removeFacts(unread), put(File, rows)];
}

/** The nodes stay as missing files for whatever names them; the others go with the orphans. */
export function departures(run: Run, files: readonly FileRow[]): Change[] {
  for (const { name } of files) run.affected.moved(name);
  run.report.removed += files.length;
  run.noteDepartures(files);
  return [
    ...removeFacts(files.map(({ id }) => id)),
    put(
      File,
      files.map(({ id, path }) => ({ ...fileRow(path, null), id })),
    ),
  ];
}
