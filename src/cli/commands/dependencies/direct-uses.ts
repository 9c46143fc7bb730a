import { objectId } from '../../../graph/model/contents/keys.ts';
import {
  AssetUse,
  Material,
  SceneObject,
  type AssetUseRow,
} from '../../../graph/model/contents/objects.ts';
import { Reference, ResolvesTo, type ReferenceRow } from '../../../graph/model/references.ts';
import { through } from '../../../graph/query/query.ts';
import { MAX_PAGE_SIZE } from '../../../resolvers/core/paging.ts';
import type { Reader } from '../../../resolvers/core/reader.ts';
import type { AssetUseFragment } from '../../generated/operations.ts';
import { describeUse } from '../../output/asset-use.ts';
import type { Cell } from '../../output/output.ts';

/** One place where a scene itself uses the file at `path`. */
export interface DirectUse extends AssetUseFragment {
  path: string;
  storedPath: string;
}

/** By the scene's path. A chain has one reference, but a scene may name a file in several. */
export async function askDirectUses(
  reader: Reader,
  subjects: readonly { id: string; path: string }[],
  activeOnly = false,
): Promise<Map<string, DirectUse[]>> {
  const { store } = reader;
  const byScene = new Map<string, DirectUse[]>();
  for (const { id, path } of subjects) {
    const [all = []] = await store.findEach(
      Reference,
      through(ResolvesTo, 'toId', 'fromId'),
      [id],
      {
        order: ['scenePath', 'position'],
      },
    );
    const references = all.filter((reference) => isDirectUse(reference, activeOnly));
    const rows = await store.findEach(
      AssetUse,
      'referenceId',
      references.map(({ id }) => id),
      { limit: MAX_PAGE_SIZE },
    );
    const uses = await Promise.all(
      references.map(({ sceneId }, index) =>
        Promise.all((rows[index] ?? []).map((row) => withNames(reader, sceneId, row))),
      ),
    );
    references.forEach(({ scenePath, storedPath }, index) => {
      const found = (uses[index] ?? []).map((use) => ({ ...use, path, storedPath }));
      byScene.set(scenePath, [...(byScene.get(scenePath) ?? []), ...found]);
    });
  }
  return byScene;
}

export function isDirectUse(
  { status, active }: Pick<ReferenceRow, 'status' | 'active'>,
  activeOnly: boolean,
): boolean {
  return status !== 'OUTPUT' && (active || !activeOnly);
}

async function withNames(
  { load }: Reader,
  sceneId: string,
  row: AssetUseRow,
): Promise<AssetUseFragment> {
  const keys = row.objectKeys ?? [];
  const [map, material, ...nodes] = await Promise.all([
    load.byId(Material, row.mapId),
    load.byId(Material, row.materialId),
    ...keys
      .slice(0, MAX_PAGE_SIZE)
      .map((key) => load.linked(SceneObject, objectId(sceneId, Number(key)))),
  ]);
  return { place: row.place, map, material, objects: { nodes, totalCount: keys.length } };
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

type Place = Record<'place' | 'map' | 'material' | 'objects', string | string[] | null>;

export function useCells(data: readonly Place[]): Cell[] {
  return (['place', 'map', 'material', 'objects'] as const).map((field) =>
    [...new Set(data.flatMap((use) => use[field] ?? []))].join('; '),
  );
}
