import { ScenetraceError } from '../../../errors.ts';
import {
  MaterialImpactDocument,
  ObjectImpactDocument,
  ShownByDocument,
  ShownInDocument,
  type ShownReachesFragment,
} from '../../generated/operations.ts';
import type { Session } from '../../session/session.ts';
import type { ReachOptions, ReachReport } from './reach.ts';

export interface ChangeOptions {
  object?: string;
  material?: string;
  change?: 'change' | 'rename' | 'delete';
}

const CHANGES = { change: 'CHANGE', rename: 'RENAME', delete: 'DELETE' } as const;

/** `askReach` for what ends up in the open scene. */
export async function askShown(
  session: Session,
  side: ReachReport['side'],
  path: string,
  options: ReachOptions,
): Promise<ReachReport> {
  const question = { path, maxDepth: options.maxDepth };
  const pages =
    side === 'users'
      ? await session.eachPage(ShownByDocument, question, ({ impact }) => impact)
      : await session.eachPage(ShownInDocument, question, ({ scene }) => scene?.dependencies);
  return reportOf(side, options, pages);
}

/** What is affected by a change of all the objects, or all the materials, that a name fits. */
export async function askChange(
  session: Session,
  path: string,
  options: ReachOptions & ChangeOptions,
): Promise<ReachReport> {
  const { object, material = '', change = 'change', maxDepth } = options;
  const [document, noun, name] =
    object === undefined
      ? [MaterialImpactDocument, 'material', material]
      : [ObjectImpactDocument, 'object', object];
  const pages: ShownReachesFragment[] = [];
  const cursors: (string | null)[] = [null];
  for (const previous of cursors) {
    const question = { path, name, previous, change: CHANGES[change], maxDepth };
    const found = await session.eachPage(document, question, ({ scene }) => {
      if (!scene) throw new ScenetraceError('UNKNOWN_FILE', `The index has no scene ${path}.`);
      const { hasNextPage, endCursor } = scene.named.pageInfo;
      if (hasNextPage && cursors.at(-1) !== endCursor) cursors.push(endCursor);
      return scene.named.nodes[0]?.impact;
    });
    pages.push(...found);
  }
  // A misspelt name must not pass for "nothing is affected".
  if (pages.length === 0)
    throw new ScenetraceError('NOT_FOUND', `The index knows no ${noun} "${name}" in ${path}.`);
  return reportOf('users', options, pages);
}

/** A file that several lists have appears once, at its least depth. */
function reportOf(
  side: ReachReport['side'],
  options: ReachOptions,
  pages: readonly ShownReachesFragment[],
): ReachReport {
  const reaches = new Map<string, Required<ReachReport['reaches'][number]>>();
  const nodes = pages.flatMap((page) => page.nodes).sort((a, b) => a.depth - b.depth);
  for (const { depth, file, links, shownOn } of nodes) {
    const known = reaches.get(file.path);
    if (known) {
      known.shownOn.nodes.push(...shownOn.nodes);
      known.shownOn.totalCount += shownOn.totalCount;
    } else reaches.set(file.path, { depth, file, links, shownOn });
  }
  const { subjects = [], caveats = [] } = pages[0] ?? {};
  return {
    side,
    options,
    subjects: subjects.map(({ kind, path, exists }) => ({ kind, path, exists })),
    caveats,
    reaches: [...reaches.values()],
    direct: new Map(),
    // Whether a link shows depends on the chain that leads to it, so only whole chains are drawn.
    links: [],
  };
}
