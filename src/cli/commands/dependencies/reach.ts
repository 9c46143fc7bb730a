import { Option } from 'commander';
import {
  DependenciesDocument,
  UsersDocument,
  type ProblemFragment,
  type ReachedFileFragment,
  type ReachFragment,
  type ReferenceStatus,
} from '../../generated/operations.ts';
import type { Session } from '../../session/session.ts';
import { csvOption } from '../../settings/common.ts';
import { wholeNumber } from '../../settings/setting.ts';
import { askDirectUses, type DirectUse } from './direct-uses.ts';
import { askLinks, type Link } from './links.ts';

export interface ReachReport {
  side: Side;
  options: ReachOptions;
  subjects: ReachedFileFragment[];
  caveats: ProblemFragment[];
  reaches: ReachFragment[];
  /** By the path of the scene; empty for dependencies. */
  direct: Map<string, DirectUse[]>;
  /** The direct links among these files. Only the tree needs them, so only text has them. */
  links: Link[];
}

export interface ReachOptions {
  activeOnly?: boolean;
  maxDepth?: number;
}

export const reachOptions = (): Option[] => [
  new Option('--active-only', 'follow only what loads: no disabled xrefs'),
  new Option('--max-depth <n>', 'stop at this depth; 1 gives the direct ones').argParser(
    wholeNumber(1, 2 ** 31 - 1),
  ),
  csvOption(),
];

type Side = 'users' | 'dependencies';

export async function askReach(
  session: Session,
  side: Side,
  path: string,
  options: ReachOptions,
): Promise<ReachReport> {
  const { activeOnly = false, maxDepth } = options;
  const variables = { path, activeOnly, maxDepth };
  const pages =
    side === 'users'
      ? await session.eachPage(UsersDocument, variables, (data) => data.impact)
      : await session.eachPage(DependenciesDocument, variables, (data) => data.scene?.dependencies);
  const last = pages.at(-1);
  const subjects = last?.subjects ?? [];
  const isDrawn = session.out.format === 'text' && subjects.length > 0;
  return {
    side,
    options,
    subjects: subjects.map(({ kind, path, exists }) => ({ kind, path, exists })),
    caveats: last?.caveats ?? [],
    reaches: pages.flatMap(({ nodes }) => nodes),
    direct: await askDirectUses(session, side === 'users' ? subjects : [], activeOnly),
    links: isDrawn
      ? await askLinks(session, side, { ...variables, acrossPages: pages.length > 1 })
      : [],
  };
}

const NOT_MISSING: Partial<Record<ReferenceStatus, string>> = {
  INSTALLATION: 'part of 3ds Max',
  UNDETERMINED: 'cannot be followed here',
  NOT_NEEDED: 'not found, and not needed',
};

/** By path, a word for each file of the report that does not exist. Not all of those are missing. */
export function absences({ subjects, reaches }: ReachReport): Map<string, string> {
  const words = new Map<string, string>();
  for (const { exists, path } of [...subjects, ...reaches.map(({ file }) => file)])
    if (!exists) words.set(path, 'missing');
  for (const { links } of reaches) {
    const link = links.at(-1);
    const status = (link?.reference ?? link?.documentReference)?.status;
    const word = status && NOT_MISSING[status];
    if (link && word && words.has(link.to.path)) words.set(link.to.path, word);
  }
  return words;
}
