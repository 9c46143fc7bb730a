import type { Result } from '../../output/output.ts';
import { treeLines } from '../../output/text.ts';
import { USE_COLUMNS, useCells, useData } from './direct-uses.ts';
import { reachTree } from './reach-tree.ts';
import type { ReachReport } from './reach.ts';
import { showingData } from './showings.ts';

/** A tree for people; a flat list, nearest first, for programs. */
export function reachResult(report: ReachReport): Result & { json: object } {
  const { side, subjects, caveats, reaches, direct } = report;
  const hasPlaces = side === 'users' || report.options.shownOnly;
  const items = reaches.map(({ file, depth, links, shownOn }) => {
    const via = links.map(({ from, to, reference, documentReference }) => ({
      from: from.path,
      to: to.path,
      ...(reference ?? documentReference),
    }));
    const link = side === 'users' ? via[0] : via.at(-1);
    const uses = direct.get(file.path) ?? [];
    const where = shownOn
      ? showingData(shownOn)
      : side === 'users' && { usedAt: uses.map(useData) };
    const places = shownOn
      ? showingData(shownOn).shownOn.map(({ object, ...rest }) => ({ ...rest, objects: object }))
      : uses.map(useData);
    return {
      item: { ...file, depth, via, ...where },
      places,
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
        ...(hasPlaces ? USE_COLUMNS : []),
      ],
      rows: items.map(({ item, link, parent, places }) => [
        item.path,
        item.kind,
        item.exists,
        item.depth,
        parent,
        link?.type,
        link?.storedPath,
        link?.status,
        ...(hasPlaces ? useCells(places) : []),
      ]),
    },
    text: () => treeLines(reachTree(report)),
  };
}
