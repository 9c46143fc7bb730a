import { client } from '../../api/client.ts';
import { GraphDependenciesDocument, GraphUsersDocument } from '../../generated/views.ts';
import { needsFile, statusOf } from '../../ui/absence.ts';
import type { Direction, GraphLink, Side } from './side.ts';

/** The nearest files are loaded, and the legend says how many were not. */
const MOST_FILES = 10_000;

export async function loadSide(
  direction: Direction,
  variables: { path: string; maxDepth: number; activeOnly: boolean },
  signal: AbortSignal,
): Promise<Side> {
  const side: Side = {
    direction,
    files: [],
    links: [],
    withinDepth: 0,
    atAnyDepth: 0,
    hasAllLinks: true,
    caveats: [],
  };
  const links = new Map<string, GraphLink>();
  const pages = client.pages(
    direction === 'users' ? GraphUsersDocument : GraphDependenciesDocument,
    variables,
    ({ file }) => file && { ...file.side, atAnyDepth: file.atAnyDepth.totalCount },
    { signal },
  );
  for await (const page of pages) {
    const needed = new Set<string>();
    for (const link of [...page.links, ...page.nodes.flatMap((node) => node.links)]) {
      const { from, to, reference } = link;
      if (needsFile(statusOf(link))) needed.add(to.path);
      const key = `${from.path}\0${to.path}`;
      const weak = reference !== null && (reference.overlay || !reference.active);
      links.set(key, {
        from: from.path,
        to: to.path,
        weak: weak && (links.get(key)?.weak ?? true),
      });
    }
    side.files.push(
      ...page.nodes.map(({ depth, file }) => ({
        ...file,
        depth,
        missing: !file.exists && needed.has(file.path),
      })),
    );
    side.withinDepth = page.totalCount;
    side.atAnyDepth = page.atAnyDepth;
    side.caveats = page.caveats;
    if (page.pageInfo.hasNextPage) side.hasAllLinks = false;
    if (side.files.length >= MOST_FILES) break;
  }
  return { ...side, links: [...links.values()] };
}
