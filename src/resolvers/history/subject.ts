import { ScenetraceError } from '../../errors.ts';
import { FileHistory } from '../../graph/model/history.ts';
import type { Subject } from '../../graph/history/entries.ts';
import { fold } from '../../text/fold.ts';
import { baseName } from '../../paths/local-path.ts';
import type { Context } from '../core/context.ts';
import { oneFile } from '../core/filters.ts';

/** The file that a path means, also one that was deleted and has left nothing but its history. */
export async function fileOrDeleted(context: Context, path: string): Promise<Subject | null> {
  const file = await oneFile(context, path);
  if (file) return file;

  const spellings = await context.load.spellings(path);
  const whole = 'paths' in spellings;
  const keys = (
    whole ? spellings.paths : [`/${'name' in spellings ? spellings.name : spellings.suffix}`]
  ).map(fold);
  const named = await Promise.all(
    [...new Set(keys.map(baseName))].map((name) => context.load.rows(FileHistory, 'nameKey', name)),
  );
  const found = named
    .flat()
    .filter(({ pathKey }) => keys.some((key) => (whole ? pathKey === key : pathKey.endsWith(key))));
  if (found.length <= 1) return found[0] ?? null;
  const message = `"${path}" fits ${found.length} deleted files, such as ${found[0]?.path}. Give more of the path.`;
  throw new ScenetraceError('AMBIGUOUS_PATH', message);
}

export function unknownFile(path: string): never {
  throw new ScenetraceError('UNKNOWN_FILE', `The index has no file ${path}.`);
}
