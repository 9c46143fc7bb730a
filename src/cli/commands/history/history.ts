import { ScenetraceError } from '../../../errors.ts';
import {
  HistoryDocument,
  SinceDocument,
  type DependencyChangeFragment,
  type HistoryEntryFragment,
  type HistoryQuery,
} from '../../generated/operations.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { treeLines } from '../../output/text.ts';
import { pathArgument } from '../../session/path-argument.ts';
import type { Session } from '../../session/session.ts';
import { csvOption } from '../../settings/common.ts';

export const historyCommand = defineCommand<[string]>({
  name: 'history',
  description: "a file's changed references, check-ins and retargets, newest first",
  args: { '<file>': 'its path in any spelling; a deleted scene has a history too' },
  options: [csvOption()],
  async run(session, [file]) {
    const history = await wholeHistory(session, pathArgument(file));
    const { path, firstIndexedAt, trimmed, entries } = history;
    session.out.result({
      json: history,
      csv: {
        columns: [
          'at',
          'event',
          'user',
          'holder',
          'comment',
          'retargetId',
          'change',
          'type',
          'from',
          'to',
        ],
        rows: entries.flatMap(({ at, event, user, holder, comment, retargetId, changes }) =>
          (changes.length > 0 ? changes : [null]).map((change) => [
            ...[at, event, user, holder, comment, retargetId],
            ...[change?.kind, change?.type, change?.from, change?.to],
          ]),
        ),
      },
      text: () => [
        path,
        ...treeLines(
          entries.map((entry) => ({
            label: entryLine(entry),
            children: entry.changes.map(changeNode),
          })),
        ),
        ...(trimmed ? ['Older entries were dropped.'] : []),
        ...(firstIndexedAt ? [`${firstIndexedAt}  first indexed`] : []),
        ...(entries.length === 0 && !trimmed && !firstIndexedAt ? ['Nothing is recorded.'] : []),
      ],
    });
    return EXIT.ok;
  },
});

export const sinceCommand = defineCommand<[string, string | undefined]>({
  name: 'since',
  description: 'since when a scene has had each of its references',
  args: {
    '<scene>': 'its path in any spelling',
    '[text]': 'only the stored paths that have this in them',
  },
  options: [csvOption()],
  async run(session, [scene, search]) {
    const found = await session.pages(
      SinceDocument,
      { path: pathArgument(scene), search },
      (data) => (data.scene ?? unknown('scene', scene)).references,
    );
    const lines = found.map(({ storedPath, usedSince: since }) => {
      if (!since) return storedPath;
      const repathed = since.repathedAt ? `, by this path since ${since.repathedAt}` : '';
      return `${storedPath}  ${since.exact ? '' : 'at least '}since ${since.at}${repathed}`;
    });
    session.out.result({
      json: { references: found },
      csv: {
        columns: ['storedPath', 'type', 'since', 'exact', 'repathedAt'],
        rows: found.map(({ storedPath, type, usedSince: since }) => [
          storedPath,
          type,
          since?.at,
          since?.exact,
          since?.repathedAt,
        ]),
      },
      text: () => (lines.length > 0 ? lines : ['No such reference is known.']),
    });
    return EXIT.ok;
  },
});

/** An entry at a time, since the changes of each are paged too. */
async function wholeHistory(session: Session, path: string) {
  const entries: (HistoryEntryFragment & { changes: DependencyChangeFragment[] })[] = [];
  for (let after: string | null = null; ;) {
    let last = undefined as HistoryQuery['history'] | undefined;
    const changes = await session.pages(
      HistoryDocument,
      { path, entryAfter: after },
      (data) => (last = data.history)?.nodes[0]?.changes,
    );
    const { nodes, pageInfo, ...whole }: NonNullable<HistoryQuery['history']> =
      last ?? unknown('file', path);
    entries.push(...nodes.map((entry) => ({ ...entry, changes })));
    if (!pageInfo.hasNextPage) return { ...whole, entries };
    after = pageInfo.endCursor;
  }
}

function entryLine({
  at,
  event,
  user,
  holder,
  comment,
  retargetId,
  uncertain,
}: HistoryEntryFragment): string {
  const parts = [
    `${at}  ${event.toLowerCase().replaceAll('_', ' ')}`,
    user && ` by ${user}`,
    holder && `, held by ${holder}`,
    retargetId && ` (${retargetId})`,
    comment && `: ${comment}`,
    uncertain && '  [read only in part]',
  ];
  return parts.filter(Boolean).join('');
}

function changeNode({ kind, type, from, to }: DependencyChangeFragment) {
  return {
    label: `${kind.toLowerCase()} ${type} ${[from, to].filter((path) => path !== null).join(' -> ')}`,
  };
}

function unknown(what: string, path: string): never {
  throw new ScenetraceError('UNKNOWN_FILE', `The index has no ${what} ${path}.`);
}
