import { messageOf, ScenetraceError } from '../../errors.ts';
import { File } from '../../graph/model/files.ts';
import { Folder } from '../../graph/model/folders.ts';
import { findById } from '../../graph/store/scan.ts';
import { isSameUser, type Signature } from '../../graph/history/check-outs.ts';
import type { Subject } from '../../graph/history/entries.ts';
import { whyUnreachable } from '../../ingest/discover/reachable.ts';
import type { Context } from '../core/context.ts';
import { badInput } from '../core/paging.ts';

const MAX_USER_LENGTH = 200;
const MAX_COMMENT_LENGTH = 10_000;

/** Who acts. A token's holder cannot take another name, or breaking a lock would leave no trace. */
export function signatureOf(
  context: Context,
  args: { user?: string | null; comment?: string | null },
): Signature {
  const given = args.user?.trim();
  const fixed = context.caller.nameIsOpen ? null : context.caller.name;
  if (given && fixed !== null && !isSameUser(given, fixed)) {
    throw new ScenetraceError(
      'WRONG_USER',
      `This request comes from ${fixed}, and cannot act as another user.`,
    );
  }
  const user = fixed ?? (given || context.caller.name);
  if (!user?.trim())
    throw new ScenetraceError('USER_REQUIRED', 'Nobody is known to be asking: name the user.');
  const comment = args.comment?.trim() || null;
  checkLength('A user name', user, MAX_USER_LENGTH);
  checkLength('A comment', comment ?? '', MAX_COMMENT_LENGTH);
  return { user, comment };
}

/** Indexes the file again. Gives the reason where it could not: the check-in stands regardless. */
export async function refreshFile(
  { store, indexer }: Context,
  { id, path }: Subject,
): Promise<string | null> {
  try {
    const folderId = (await findById(store, File, id))?.folderId;
    const folder = folderId ? await findById(store, Folder, folderId) : null;
    // Asked first, since a refresh would mark the folder as unreachable for every machine.
    const away = folder && (await whyUnreachable(store, folder));
    if (away) return `${folder.path} cannot be reached from here: ${away}.`;
    await indexer.refresh([path]);
    return null;
  } catch (error) {
    if (error instanceof ScenetraceError) return messageOf(error);
    throw error;
  }
}

function checkLength(what: string, text: string, limit: number): void {
  if (text.length > limit)
    throw badInput(`${what} may have ${limit} characters, but this has ${text.length}.`);
}
