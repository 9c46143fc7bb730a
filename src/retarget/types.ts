import { messageOf, ScenetraceError } from '../errors.ts';
import type { RetargetStepRow } from '../graph/model/retargets.ts';
import type { GraphStore } from '../graph/store/store.ts';
import type { Indexer } from '../ingest/pipeline/indexer.ts';
import { FormatError } from '../maxfile/problem.ts';
import type { Mapping } from '../paths/types.ts';

export const JOURNAL_VERSION = 1;

export interface RetargetServices {
  store: GraphStore;
  indexer: Indexer;
  /** For reading path arguments only: what is written follows the mappings that the store has. */
  mappings?: readonly Mapping[];
  /** Told of the bytes that have gone into an archive, and then null. */
  onPacking?: (progress: { done: number; total: number } | null) => void;
}

export interface Actor {
  name: string | null;
  /** The user of this machine's command line, who may collect outside the indexed folders. */
  local?: boolean;
  /** Set for one who may plan but not write. */
  writeRefusal?: object | null;
}

/** A file is left alone on purpose. The message is a sentence for the user. */
export class Refusal extends Error {}

/** Another user has the file checked out. */
export class CheckedOutRefusal extends Refusal {}

/** A file could not be written this time, and may be the next. */
export class Failure extends Error {}

type WithAction = Pick<RetargetStepRow, 'action'>;

/** Whether a step makes a file, a folder or a link at its destination. */
export function creates({ action }: WithAction): boolean {
  return action === 'COPY' || action === 'COPY_FOLDER' || action === 'COPY_LINK';
}

export function removes({ action }: WithAction): boolean {
  return action === 'REMOVE' || action === 'REMOVE_FOLDER' || action === 'REMOVE_LINK';
}

export function badInput(message: string): ScenetraceError {
  return new ScenetraceError('BAD_USER_INPUT', message);
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null)?.code;
}

const CAUSES: Record<string, string> = {
  ENOSPC: 'The disk is full',
  EDQUOT: 'The disk quota is used up',
  EFBIG: 'The file would be larger than is allowed',
  EROFS: 'The disk is read-only',
  EBUSY: 'Another program has the file open',
  EPERM: 'There is no permission, or another program has the file open',
  EACCES: 'There is no permission',
};

/** Why a file was not handled. Throws again what is not about that file, such as a lost store. */
export function reasonOf(error: unknown): string {
  if (error instanceof Refusal || error instanceof Failure) return error.message;
  if (error instanceof FormatError) return error.message;
  if (error instanceof ScenetraceError || !(error as NodeJS.ErrnoException).syscall) throw error;
  const cause = CAUSES[codeOf(error) ?? ''];
  return cause ? `${cause} (${codeOf(error)}).` : `${messageOf(error)}.`;
}
