import type { FileRow } from '../../../graph/model/files.ts';
import { MAX_PAGE_SIZE } from '../../../resolvers/core/paging.ts';
import type { Reader } from '../../../resolvers/core/reader.ts';
import type { UsageFragment } from '../../generated/operations.ts';
import type { Session } from '../../session/session.ts';
import { askReach, type ReachOptions, type ReachReport } from './reach.ts';

/** What `uses` and `deps` need to know, from a store or from a server. Make one for each question. */
export interface ReachSource {
  /** All the files that a path argument may mean. */
  filesAt(path: string): Promise<Pick<FileRow, 'exists' | 'size'>[]>;
  /** Their verdicts, in the same order. */
  usagesAt(path: string): Promise<(UsageFragment & { path: string })[]>;
  reach(
    side: ReachReport['side'],
    path: string,
    options: ReachOptions,
    form: { isDrawn: boolean },
  ): Promise<ReachReport>;
}

export async function reachSource(session: Session): Promise<ReachSource> {
  const source = await plainSource(session);
  return {
    ...source,
    async reach(side, path, options, form) {
      if (!options.shownOnly) return source.reach(side, path, options, form);
      return (await import('./shown-reach.ts')).askShown(session, side, path, options);
    },
  };
}

async function plainSource(session: Session): Promise<ReachSource> {
  if (await session.server()) return (await import('./served-reach.ts')).servedSource(session);
  const reader = await session.reader();
  return {
    filesAt: (path) => reader.load.files(path),
    usagesAt: async (path) =>
      Promise.all((await reader.load.files(path)).map((file) => usageOf(reader, file))),
    reach: (...question) => askReach(reader, ...question),
  };
}

async function usageOf(reader: Reader, file: FileRow) {
  const { verdict, evidence } = await reader.usage(file);
  const nodes = evidence.slice(0, MAX_PAGE_SIZE);
  return { path: file.path, verdict, evidence: { nodes, totalCount: evidence.length } };
}
