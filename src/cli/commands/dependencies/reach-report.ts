import { Option } from 'commander';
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
import { PAGE_ARGS, PAGE_INFO, type Connection, type Session } from '../../session/session.ts';
import { csvOption } from '../../settings/common.ts';
import { wholeNumber } from '../../settings/setting.ts';

interface FileInfo {
  kind: string;
  path: string;
  exists: boolean;
}

interface ReferenceInfo {
  type: string;
  storedPath: string;
  status: string;
  active: boolean;
  overlay: boolean;
}

interface Reach {
  file: FileInfo;
  depth: number;
  links: { from: { path: string }; to: { path: string }; reference: ReferenceInfo | null }[];
}

export interface ReachReport {
  subjects: FileInfo[];
  caveats: { code: string; message: string }[];
  reaches: Reach[];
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

const FILE = 'kind: __typename path exists';
const ARGUMENTS = `activeOnly: $activeOnly, maxDepth: $maxDepth, ${PAGE_ARGS}`;
const LIST = `{
  subjects { id ${FILE} }
  caveats { code message }
  nodes { depth file { ${FILE} } links { from { path } to { path } reference { type storedPath status active overlay } } }
  ${PAGE_INFO}
}`;
const FIELDS = {
  users: `list: impact(path: $path, ${ARGUMENTS}) ${LIST}`,
  dependencies: `scene(path: $path) { list: dependencies(${ARGUMENTS}) ${LIST} }`,
};

interface List extends Connection<Reach>, Pick<ReachReport, 'caveats'> {
  subjects: (FileInfo & { id: string })[];
}

export type Side = keyof typeof FIELDS;

export async function askReach(
  session: Session,
  side: Side,
  path: string,
  options: ReachOptions,
): Promise<ReachReport> {
  const source = `query ($path: String!, $activeOnly: Boolean, $maxDepth: Int, $after: String) { ${FIELDS[side]} }`;
  const { activeOnly, maxDepth } = options;
  let last: List | undefined;
  const reaches = await session.pages(
    source,
    { path, activeOnly, maxDepth },
    (data: { list?: List; scene?: { list: List } | null }) =>
      (last = data.list ?? data.scene?.list),
  );
  const subjects = last?.subjects ?? [];
  return {
    subjects: subjects.map(({ kind, path, exists }) => ({ kind, path, exists })),
    caveats: last?.caveats ?? [],
    reaches,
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

function labelOf(file: FileInfo, reference?: Partial<ReferenceInfo>): string {
  const marks = [
    !file.exists && 'missing',
    reference?.status === 'FOUND_ELSEWHERE' && `found elsewhere; stored as ${reference.storedPath}`,
    reference?.overlay && 'overlay',
    reference?.active === false && 'not loaded',
  ].filter(Boolean);
  return marks.length > 0 ? `${file.path}  [${marks.join(', ')}]` : file.path;
}
