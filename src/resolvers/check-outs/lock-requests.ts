import { messageOf, ScenetraceError } from '../../errors.ts';
import { File } from '../../graph/model/files.ts';
import { Folder } from '../../graph/model/folders.ts';
import { findById } from '../../graph/store/scan.ts';
import type { Signature } from '../../graph/history/check-outs.ts';
import type { Subject } from '../../graph/history/entries.ts';
import { whyUnreachable } from '../../ingest/discover/reachable.ts';
import { actingAs, checkLength, requiredName } from '../core/acting-user.ts';
import type { Context } from '../core/context.ts';

const MAX_COMMENT_LENGTH = 10_000;

export function signatureOf(
  context: Context,
  args: { user?: string | null; comment?: string | null },
): Signature {
  const user = requiredName(actingAs(context.caller, args.user));
  const comment = args.comment?.trim() || null;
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
