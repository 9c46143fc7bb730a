import { ScenetraceError } from '../../errors.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { Folder } from '../../graph/model/folders.ts';
import type { Condition, Where } from '../../graph/query/where.ts';
import { childPrefix } from '../../paths/local-path.ts';
import { fold } from '../../text/fold.ts';
import type { Context } from './context.ts';
import { badInput } from './paging.ts';

type Given<T> = T | null | undefined;

const MAX_PATTERN_LENGTH = 1000;

/** For a folded field: equal to a name, or fitting it if it has `*` or `?`. */
export function nameLike(name: Given<string>): string | Condition<string> | undefined {
  if (name === null || name === undefined) return undefined;
  if (name.length > MAX_PATTERN_LENGTH) {
    throw badInput(
      `A name may have ${MAX_PATTERN_LENGTH} characters, but this has ${name.length}.`,
    );
  }
  return /[*?]/.test(name) ? { glob: fold(name) } : fold(name);
}

/** For a folded field with forward slashes: has this text anywhere. */
export function containing(text: Given<string>): Condition<string> | undefined {
  return text ? { contains: fold(text.trim()).replaceAll('\\', '/') } : undefined;
}

/** The files at any depth under a folder, given in any spelling. */
export async function underFolder(
  context: Context,
  folder: Given<string>,
): Promise<Where<FileRow> | undefined> {
  if (!folder) return undefined;
  const { load, store, warn } = context;
  const where = await folderWhere(context, folder);
  const any = await load.once(['any file', where], () => store.find(File, { where, limit: 1 }));
  // A misspelt folder matches nothing, which would pass for "all is well".
  if (any.length === 0) {
    const known = (await store.find(Folder, { order: ['path'] })).map(({ path }) => path);
    warn(
      'UNKNOWN_FOLDER',
      `The index has no file under "${folder}". Indexed folders: ${known.join(', ') || 'none'}.`,
    );
  }
  return where;
}

async function folderWhere({ load }: Context, folder: string): Promise<Where<FileRow>> {
  const spellings = await load.spellings(folder);
  if ('paths' in spellings) {
    return {
      or: spellings.paths.map((path) => ({ pathKey: { prefix: fold(childPrefix(path)) } })),
    };
  }
  return {
    pathKey: { contains: fold(`/${'name' in spellings ? spellings.name : spellings.suffix}/`) },
  };
}

/** The one file that a path argument means. A name that several have is an error, not a guess. */
export async function oneFile(
  { load }: Pick<Context, 'load'>,
  path: string,
): Promise<FileRow | null> {
  const files = await load.files(path);
  const existing = files.filter(({ exists }) => exists);
  const [first, ...others] = existing.length > 0 ? existing : files;
  if (others.length === 0) return first ?? null;
  const examples = [first, ...others]
    .slice(0, 3)
    .map((file) => file?.path)
    .join(', ');
  throw new ScenetraceError(
    'AMBIGUOUS_PATH',
    `"${path}" fits ${others.length + 1} files, such as ${examples}. Give more of the path.`,
  );
}
