import { setTimeout as sleep } from 'node:timers/promises';
import { ScenetraceError } from '../../../errors.ts';
import {
  ApplyRetargetDocument,
  RecoverRetargetsDocument,
  RetargetDocument,
  UndoRetargetDocument,
  type JournalEntryFragment,
} from '../../generated/operations.ts';
import type { Session } from '../../session/session.ts';

const WAIT_MS = 1000;

/** Gives the whole id. */
export async function applyPlan(session: Session, id: string): Promise<string> {
  return session.ask(ApplyRetargetDocument, { id }).then(
    ({ applyRetarget }) => applyRetarget.id,
    (error: unknown) => followJournal(session, id, error, 'appliedAt'),
  );
}

export async function undoPlan(session: Session, id: string): Promise<string> {
  return session.ask(UndoRetargetDocument, { id }).then(
    ({ undoRetarget }) => undoRetarget.id,
    (error: unknown) => followJournal(session, id, error, 'undoneAt'),
  );
}

/** A server goes on with a change when the connection is cut, and its journal tells the end. */
async function followJournal(
  session: Session,
  id: string,
  error: unknown,
  begun: keyof JournalEntryFragment,
): Promise<string> {
  if (!(error instanceof ScenetraceError && error.code === 'CONNECTION_LOST')) throw error;
  const fail = () => Promise.reject(error);
  session.out.note(`The connection was lost. Following ${id} in the server's journal.`);
  for (;;) {
    await sleep(WAIT_MS);
    const { retarget } = await session.ask(RetargetDocument, { id }).catch(fail);
    if (!retarget?.[begun]) throw error;
    if (!retarget.unfinished) return retarget.id;
    // It may be the server that ended. This leaves alone what is still running.
    await session.ask(RecoverRetargetsDocument).catch(fail);
  }
}
