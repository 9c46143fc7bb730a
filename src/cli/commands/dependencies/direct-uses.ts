import { describeUse, USES, type AssetUse } from '../../output/asset-use.ts';
import type { Cell } from '../../output/output.ts';
import { PAGE_ARGS, PAGE_INFO, type Connection, type Session } from '../../session/session.ts';

interface DirectReference {
  scene: { path: string };
  storedPath: string;
  status: string;
  active: boolean;
  uses: { nodes: AssetUse[] };
}

/** One place where a scene itself uses the file at `path`. */
export interface DirectUse extends AssetUse {
  path: string;
  storedPath: string;
}

const USED_BY = `query ($id: ID!, $after: String) { node(id: $id) { ... on File {
  usedBy(${PAGE_ARGS}) { nodes { scene { path } storedPath status active ${USES} } ${PAGE_INFO} }
} } }`;

/** By the scene's path. A chain has one reference, but a scene may name a file in several. */
export async function askDirectUses(
  session: Session,
  subjects: readonly { id: string; path: string }[],
  activeOnly = false,
): Promise<Map<string, DirectUse[]>> {
  const byScene = new Map<string, DirectUse[]>();
  for (const { id, path } of subjects) {
    const references = await session.pages(
      USED_BY,
      { id },
      (data: { node: { usedBy: Connection<DirectReference> } | null }) => data.node?.usedBy,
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
