import { Option } from 'commander';
import {
  DependenciesDocument,
  UsersDocument,
  type ChainLinkFragment,
  type ProblemFragment,
  type ReachFragment,
  type ReachedFileFragment,
} from '../../generated/operations.ts';
import {
  askDirectUses,
  USE_COLUMNS,
  useCells,
  useData,
  useLines,
  type DirectUse,
} from './direct-uses.ts';
import type { Result } from '../../output/output.ts';
import { treeLines, type TreeNode } from '../../output/text.ts';
import type { Session } from '../../session/session.ts';
import { csvOption } from '../../settings/common.ts';
import { wholeNumber } from '../../settings/setting.ts';

export interface ReachReport {
  subjects: ReachedFileFragment[];
  caveats: ProblemFragment[];
  reaches: ReachFragment[];
  /** By the path of the scene; empty for dependencies. */
  direct: Map<string, DirectUse[]>;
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

export type Side = 'users' | 'dependencies';

export async function askReach(
  session: Session,
  side: Side,
  path: string,
  options: ReachOptions,
): Promise<ReachReport> {
  const { activeOnly, maxDepth } = options;
  const variables = { path, activeOnly, maxDepth };
  const pages =
    side === 'users'
      ? await session.eachPage(UsersDocument, variables, (data) => data.impact)
      : await session.eachPage(DependenciesDocument, variables, (data) => data.scene?.dependencies);
  const last = pages.at(-1);
  const subjects = last?.subjects ?? [];
  return {
    subjects: subjects.map(({ kind, path, exists }) => ({ kind, path, exists })),
    caveats: last?.caveats ?? [],
    reaches: pages.flatMap(({ nodes }) => nodes),
    direct: await askDirectUses(session, side === 'users' ? subjects : [], activeOnly),
  };
}

/** A tree for people; a flat list, nearest first, for programs. */
export function reachResult(side: Side, report: ReachReport): Result {
  const { subjects, caveats, reaches, direct } = report;
  const items = reaches.map(({ file, depth, links }) => {
    const via = links.map(({ from, to, reference }) => ({
      from: from.path,
      to: to.path,
      ...reference,
    }));
    const link = side === 'users' ? via[0] : via.at(-1);
    const uses = direct.get(file.path) ?? [];
    return {
      item: { ...file, depth, via, ...(side === 'users' && { usedAt: uses.map(useData) }) },
      uses,
      link,
      parent: (side === 'users' ? link?.to : link?.from) ?? '',
    };
  });
  return {
    json: { subjects, [side]: items.map(({ item }) => item), caveats },
    csv: {
      columns: [
        'path',
        'kind',
        'exists',
        'depth',
        side === 'users' ? 'uses' : 'neededBy',
        'type',
        'storedPath',
        'status',
        ...(side === 'users' ? USE_COLUMNS : []),
      ],
      rows: items.map(({ item, link, parent, uses }) => [
        item.path,
        item.kind,
        item.exists,
        item.depth,
        parent,
        link?.type,
        link?.storedPath,
        link?.status,
        ...(side === 'users' ? useCells(uses) : []),
      ]),
    },
    text() {
      type Branch = { label: string; children: TreeNode[] };
      const roots = new Map(
        subjects.map((file): [string, Branch] => [
          file.path,
          { label: labelOf(file), children: [] },
        ]),
      );
      const nodes = new Map<string, Branch>();
      const loose: Branch[] = [];
      for (const { item, link, parent, uses } of items) {
        const node = { label: labelOf(item, link), details: useLines(uses, parent), children: [] };
        nodes.set(item.path, node);
        ((item.depth === 1 ? roots : nodes).get(parent)?.children ?? loose).push(node);
        // Its chain ends at one file of the name. The others must not look unused.
        for (const path of new Set(uses.map((use) => use.path))) {
          if (path === parent) continue;
          roots.get(path)?.children.push({ label: labelOf(item), details: useLines(uses, path) });
        }
      }
      return treeLines([...roots.values(), ...loose]);
    },
  };
}

function labelOf(
  file: ReachedFileFragment,
  reference?: Partial<ChainLinkFragment['reference']>,
): string {
  const marks = [
    !file.exists && 'missing',
    reference?.status === 'FOUND_ELSEWHERE' && `found elsewhere; stored as ${reference.storedPath}`,
    reference?.overlay && 'overlay',
    reference?.active === false && 'not loaded',
  ].filter(Boolean);
  return marks.length > 0 ? `${file.path}  [${marks.join(', ')}]` : file.path;
}
