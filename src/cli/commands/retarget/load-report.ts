import { ScenetraceError } from '../../../errors.ts';
import {
  RetargetChangesDocument,
  RetargetDocument,
  RetargetDocumentChangesDocument,
  RetargetFilesDocument,
  RetargetWarningsDocument,
} from '../../generated/operations.ts';
import type { Session } from '../../session/session.ts';

export type Report = Awaited<ReturnType<typeof loadReport>>;

/** A retarget with all the pages of its lists. */
export async function loadReport(session: Session, id: string) {
  const { retarget } = await session.ask(RetargetDocument, { id });
  if (!retarget) throw new ScenetraceError('NOT_FOUND', `There is no retarget "${id}".`);
  const changes = await session.pages(
    RetargetChangesDocument,
    { id },
    (data) => data.retarget?.changes,
  );
  return {
    ...retarget,
    changes,
    documentChanges: await session.pages(
      RetargetDocumentChangesDocument,
      { id },
      (data) => data.retarget?.documentChanges,
    ),
    files: await session.pages(RetargetFilesDocument, { id }, (data) => data.retarget?.files),
    warnings: await session.pages(
      RetargetWarningsDocument,
      { id },
      (data) => data.retarget?.warnings,
    ),
  };
}
