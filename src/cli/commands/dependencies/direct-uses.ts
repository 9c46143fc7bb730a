import { DirectUsesDocument, type AssetUseFragment } from '../../generated/operations.ts';
import { describeUse } from '../../output/asset-use.ts';
import type { Cell } from '../../output/output.ts';
import type { Session } from '../../session/session.ts';

/** One place where a scene itself uses the file at `path`. */
export interface DirectUse extends AssetUseFragment {
  path: string;
  storedPath: string;
}

/** By the scene's path. A chain has one reference, but a scene may name a file in several. */
export async function askDirectUses(
  session: Session,
  subjects: readonly { id: string; path: string }[],
  activeOnly = false,
): Promise<Map<string, DirectUse[]>> {
  const byScene = new Map<string, DirectUse[]>();
  for (const { id, path } of subjects) {
    const references = await session.pages(DirectUsesDocument, { id }, (data) =>
      data.node && 'usedBy' in data.node ? data.node.usedBy : null,
    );
    for (const { scene, storedPath, status, active, uses } of references) {
      if (status === 'OUTPUT' || (activeOnly && !active)) continue;
      const found = uses.nodes.map((use) => ({ ...use, path, storedPath }));
      byScene.set(scene.path, [...(byScene.get(scene.path) ?? []), ...found]);
    }
  }
  return byScene;
}

/** The tree's own shape already says that a scene is an xref of another. */
export function useLines(uses: readonly DirectUse[], path: string): string[] {
  const told = uses.filter((use) => use.path === path && use.place !== 'XREF_SCENE');
  return [...new Set(told.map((use) => `· ${describeUse(use)}`))];
}

export function useData({ path, storedPath, place, map, material, objects }: DirectUse) {
  return {
    path,
    storedPath,
    place,
    map: map?.name ?? null,
    material: material?.name ?? null,
    objects: objects.nodes.map(({ name }) => name),
    objectCount: objects.totalCount,
  };
}

export const USE_COLUMNS = ['places', 'maps', 'materials', 'objects'];

export function useCells(uses: readonly DirectUse[]): Cell[] {
  const data = uses.map(useData);
  return (['place', 'map', 'material', 'objects'] as const).map((field) =>
    [...new Set(data.flatMap((use) => use[field] ?? []))].join('; '),
  );
}
