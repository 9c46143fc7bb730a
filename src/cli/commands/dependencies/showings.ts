import type { ShowingFragment } from '../../generated/operations.ts';
import { describeUse } from '../../output/asset-use.ts';

/** Where a file shows: up to a page of places, and how many there are. */
export interface ShownOn {
  nodes: ShowingFragment[];
  totalCount: number;
}

const MOST_LINES = 10;

/** As in `· map Planks, material Wood, on Crate → XRef object Carried_Crate`. */
export function showingLines({ nodes, totalCount }: ShownOn): string[] {
  const lines = nodes.slice(0, MOST_LINES).map(({ place, map, material, chain }) => {
    const own = chain.find(({ object, xrefItem }) => object && !xrefItem)?.object;
    const objects = { nodes: own ? [own] : [], totalCount: own ? 1 : 0 };
    const items = chain.flatMap(({ object, xrefItem }) =>
      xrefItem ? `XRef ${xrefItem.kind.toLowerCase()} ${object?.name ?? xrefItem.sourceName}` : [],
    );
    const use = describeUse({ place: place ?? 'OBJECT', map, material, objects });
    return [use, ...items].filter(Boolean).join(' → ');
  });
  const more = totalCount > MOST_LINES ? [`and ${totalCount - MOST_LINES} more`] : [];
  return [...new Set(lines), ...more].filter(Boolean).map((line) => `· ${line}`);
}

export function showingData({ nodes, totalCount }: ShownOn) {
  const shownOn = nodes.map(({ object, place, map, material, chain }) => ({
    object: object?.name ?? null,
    place,
    map: map?.name ?? null,
    material: material?.name ?? null,
    chain: chain.map(({ file, object, xrefItem, xrefScene }) => ({
      path: file.path,
      object: object?.name ?? null,
      xrefItem,
      xrefScene,
    })),
  }));
  return { shownOn, shownOnCount: totalCount };
}
