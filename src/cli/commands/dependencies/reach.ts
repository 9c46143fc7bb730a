import { Option } from 'commander';
import { shortestChains } from '../../../analysis/dependencies/chains.ts';
import { DependsOn, type FileRow } from '../../../graph/model/files.ts';
import { traversal, type Traversal } from '../../../graph/traversal/rules.ts';
import { nearEnd } from '../../../graph/traversal/search.ts';
import type { Problem } from '../../../maxfile/problem.ts';
import type { ResolutionStatus } from '../../../paths/types.ts';
import { oneFile } from '../../../resolvers/core/filters.ts';
import type { Reader } from '../../../resolvers/core/reader.ts';
import { dependencyCaveats, impactCaveats } from '../../../resolvers/dependencies/caveats.ts';
import { reachListing } from '../../../resolvers/dependencies/listing.ts';
import { csvOption } from '../../settings/common.ts';
import { wholeNumber } from '../../settings/setting.ts';
import { askDirectUses, type DirectUse } from './direct-uses.ts';
import { linksOf, type Link } from './links.ts';
import type { ShownOn } from './showings.ts';

/** The largest number that both stores take. */
const MOST = 2 ** 31 - 1;

interface ReachedFile {
  kind: 'Scene' | 'Asset';
  path: string;
  exists: boolean;
}

export interface ReachReport {
  side: Side;
  options: ReachOptions;
  subjects: ReachedFile[];
  caveats: Problem[];
  /** Nearest first, each with a shortest chain. */
  reaches: { depth: number; file: ReachedFile; links: Link[]; shownOn?: ShownOn }[];
  /** By the path of the scene; empty for dependencies. */
  direct: Map<string, DirectUse[]>;
  /** The direct links among these files. Only the tree needs them, so only text has them. */
  links: Link[];
}

export interface ReachOptions {
  activeOnly?: boolean;
  shownOnly?: boolean;
  maxDepth?: number;
}

export const reachOptions = (): Option[] => [
  new Option('--active-only', 'follow only what loads: no disabled xrefs'),
  new Option('--shown-only', 'follow only what ends up in the open scene, and name the objects'),
  new Option('--max-depth <n>', 'stop at this depth; 1 gives the direct ones').argParser(
    wholeNumber(1, MOST),
  ),
  csvOption(),
];

type Side = 'users' | 'dependencies';

/**
 * What the API's `impact` and `dependencies` answer, from the same functions but without GraphQL:
 * starting that would take longer than the question.
 */
export async function askReach(
  reader: Reader,
  side: Side,
  path: string,
  options: ReachOptions,
  { isDrawn = true } = {},
): Promise<ReachReport> {
  const { store } = reader;
  const { activeOnly, maxDepth } = options;
  const isUsers = side === 'users';
  const direction = isUsers ? 'dependents' : 'dependencies';
  const rules = traversal(direction, options);
  const subjects = isUsers ? await reader.load.files(path) : await sceneAt(reader, path);
  const starts = subjects.map(({ id }) => id);

  const items = (await store.reach([starts], { ...rules, limit: MOST }))[0]?.items ?? [];
  const requests = items.map(({ file, depth }) => ({ starts, fileId: file.id, depth }));
  const chains = await shortestChains(store, requests, rules);
  const files = [...subjects, ...items.map(({ file }) => file)];
  const edges = isDrawn ? await edgesAmong(reader, files, rules) : [];
  const links = await linksOf(reader, [...chains.flat(), ...edges], files, activeOnly);

  const listing = reachListing(reader, subjects, direction, { activeOnly, maxDepth });
  return {
    side,
    options,
    subjects: subjects.map(reachedFile),
    caveats: await (isUsers ? impactCaveats : dependencyCaveats)(listing, reader),
    reaches: items.map(({ file, depth }, index) => ({
      depth,
      file: reachedFile(file),
      links: (chains[index] ?? []).flatMap((edge) => links.get(edge) ?? []),
    })),
    direct: await askDirectUses(reader, isUsers ? subjects : [], activeOnly),
    links: edges.flatMap((edge) => links.get(edge) ?? []),
  };
}

async function sceneAt(reader: Reader, path: string): Promise<FileRow[]> {
  const file = await oneFile(reader, path);
  return file?.kind === 'SCENE' ? [file] : [];
}

async function edgesAmong({ store }: Reader, files: readonly FileRow[], rules: Traversal) {
  const ids = new Set(files.map(({ id }) => id));
  const edges = (await store.findEach(DependsOn, nearEnd(rules), [...ids])).flat();
  return edges.filter(
    (edge) => ids.has(edge.fromId) && ids.has(edge.toId) && (!rules.top || edge[rules.top]),
  );
}

function reachedFile({ kind, path, exists }: FileRow): ReachedFile {
  return { kind: kind === 'SCENE' ? 'Scene' : 'Asset', path, exists };
}

const NOT_MISSING: Partial<Record<ResolutionStatus, string>> = {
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
