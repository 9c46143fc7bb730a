import { hasWildcard } from '../../../analysis/files/selection.ts';
import { ScenetraceError } from '../../../errors.ts';
import {
  SelectedFilesDocument,
  SelectedFoldersDocument,
  SelectionUsersDocument,
} from '../../generated/operations.ts';
import { ownEvidence, usageData } from '../../output/usage.ts';
import { EXIT } from '../../session/command.ts';
import type { Session } from '../../session/session.ts';
import { overallVerdict } from './overall-verdict.ts';
import type { ReachOptions } from './reach.ts';
import { selectionLines } from './selection-text.ts';

const COLUMNS = ['path', 'exists', 'size', 'verdict', 'usersOutside', 'usersInside', 'evidence'];

/** Whether the paths stand for a folder, a pattern or several files. */
export async function isSelection(session: Session, paths: string[]): Promise<boolean> {
  const [path = ''] = paths;
  if (paths.length > 1) return true;
  try {
    const { selection } = await session.ask(SelectedFoldersDocument, { paths });
    return selection.folders.length > 0 || hasWildcard(path);
  } catch (error) {
    const isUnknown = error instanceof ScenetraceError && error.code === 'NOT_FOUND';
    if (isUnknown && !hasWildcard(path)) return false;
    throw error;
  }
}

/** `uses` for a folder, a pattern or several files. */
export async function printSelection(
  session: Session,
  paths: string[],
  { activeOnly, shownOnly, maxDepth, all = false }: ReachOptions & { all?: boolean },
): Promise<number> {
  const { folders, caveats } = (await session.ask(SelectedFoldersDocument, { paths })).selection;
  const files = await session.pages(SelectedFilesDocument, { paths }, (d) => d.selection.files);
  const users = (
    await session.pages(
      SelectionUsersDocument,
      { paths, activeOnly, shownOnly, maxDepth },
      (data) => data.selection.users,
    )
  ).map(({ file, ...rest }) => ({ ...file, ...rest }));

  const usedBy = new Map<string, typeof users>();
  for (const user of users)
    for (const path of user.uses) if (!usedBy.get(path)?.push(user)) usedBy.set(path, [user]);
  const usersOf = (path: string, inside: boolean) =>
    (usedBy.get(path) ?? []).filter((user) => user.inside === inside).map((user) => user.path);
  const subjects = files.map((file) => ({
    ...file,
    ...usageData(file),
    usersOutside: usersOf(file.path, false),
    usersInside: usersOf(file.path, true),
  }));
  const reasons = files.map((file) => ownEvidence(file, caveats));
  // A path may lead to a folder itself, and to none of its files.
  const hasUsers = async () =>
    (await session.ask(SelectionUsersDocument, { paths, first: 1 })).selection.users.nodes.length >
    0;
  const isUsed = folders.length > 0 && (users.length > 0 || (shownOnly && (await hasUsers())));
  const verdict = isUsed ? 'USED' : overallVerdict(subjects);

  session.out.result({
    json: { folders, subjects, users, caveats, verdict: verdict ?? 'NOT_USED' },
    csv: {
      columns: COLUMNS,
      rows: subjects.map(({ path, exists, size, verdict, usersOutside, usersInside }, index) => [
        ...[path, exists, size, verdict],
        ...[usersOutside, usersInside, reasons[index] ?? []].map((list) => list.join('; ')),
      ]),
    },
    text: () =>
      selectionLines(
        subjects.map((file, index) => ({ ...file, reasons: reasons[index] ?? [] })),
        users,
        all,
      ),
  });
  session.out.caveats('This answer is unsure:', caveats);
  return EXIT.ok;
}
