import { scriptFormat } from '../../../formats/script/index.ts';
import type { FileRow } from '../../../graph/model/files.ts';
import { includeRow } from '../../../ingest/read/rows/includes.ts';
import { followInclude } from '../../../ingest/resolve/includes.ts';
import type { Disk } from '../../../paths/disk.ts';
import { joinPath, parentOf } from '../../../paths/local-path.ts';
import { Reach } from '../../../paths/reach.ts';
import { patternOf } from '../../../paths/tokens.ts';
import type { Resolution } from '../../../paths/types.ts';
import { fold } from '../../../text/fold.ts';
import { filesOf } from '../follow.ts';
import type { Workspace } from '../workspace.ts';

/** Each file of a path under the name that it is loaded by. Tiles may be links to one another. */
export async function namedFiles(
  disk: Disk,
  found: Resolution,
  name: string,
): Promise<{ named: string; real: string }[]> {
  if (found.pattern === null) return filesOf(found).map((path) => ({ named: path, real: path }));
  if (found.possible.length > 0)
    return found.possible.map(({ path }) => ({ named: path, real: path }));
  if (found.step === null) return [];

  const [folder, pattern] = [parentOf(found.pattern), patternOf(name)];
  const files = [];
  for (const item of (await disk.list(folder)).filter((each) => pattern.test(fold(each.name)))) {
    const named = joinPath(folder, item.name);
    const entry = await disk.locate(named);
    if (entry?.kind === 'file') files.push({ named, real: entry.path });
  }
  return files;
}

/** From the disk, as the index reads no script outside its folders. */
export async function includesOf({ now }: Workspace, script: FileRow, user: FileRow) {
  const { settings, resolver } = now.of({ kind: 'document', file: script, references: [], user });
  const task = { ...script, codePage: settings.codePage?.toString() ?? null };
  const around = {
    disk: now.disk,
    reach: new Reach(settings, now.disk.platform),
    folder: script.directory,
    resolver,
  };
  const { calls } = await scriptFormat.read(task);
  return Promise.all(
    calls.map(async (call, position) => {
      const {
        files: [file],
      } = await followInclude(includeRow(task, call, position), around);
      return { ...call, target: file?.exists ? file.path : null };
    }),
  );
}
