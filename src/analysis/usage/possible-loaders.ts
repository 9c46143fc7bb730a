import type { FileRow } from '../../graph/model/files.ts';
import { filesById } from '../../graph/store/scan.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { traversal } from '../../graph/traversal/rules.ts';
import { referencesWanting } from './unresolved-paths.ts';

const MAX_LOADERS = 100_000;

/**
 * For each scene, those that load it at any depth, or may by an unresolved xref. `wantedNames` are
 * the names that such xrefs give.
 */
export function possibleLoaders(store: GraphStore, wantedNames: ReadonlySet<string>) {
  const wanting = referencesWanting(store);
  const query = {
    ...traversal('dependents'),
    where: { kind: 'SCENE' },
    limit: MAX_LOADERS,
  } as const;

  /** The scenes whose unresolved xrefs may mean each of these, by its id. */
  const wantersOf = async (scenes: readonly FileRow[]) => {
    const wanted = [...new Map(scenes.map((scene) => [scene.id, scene])).values()].filter(
      ({ nameKey }) => wantedNames.has(nameKey),
    );
    const references = wanted.length > 0 ? await wanting(wanted) : [];
    const rows = await filesById(
      store,
      references.flat().map(({ sceneId }) => sceneId),
    );
    return new Map(
      wanted.map(({ id }, index) => [
        id,
        (references[index] ?? []).flatMap(({ sceneId }) => rows.get(sceneId) ?? []),
      ]),
    );
  };

  return async (ids: readonly string[]): Promise<FileRow[][]> => {
    const scenes = await filesById(store, ids);
    const searches = ids.map((id) => ({
      found: new Map<string, FileRow>(),
      next: [scenes.get(id) ?? []].flat(),
    }));
    for (let open = searches; (open = open.filter(({ next }) => next.length > 0)).length > 0;) {
      const pages = await store.reach(
        open.map(({ next }) => next.map(({ id }) => id)),
        query,
      );
      const loaders = pages.map(({ items }) => items.map(({ file }) => file));
      const wanters = await wantersOf([...open.flatMap(({ next }) => next), ...loaders.flat()]);
      open.forEach((search, index) => {
        const sure = loaders[index] ?? [];
        for (const scene of sure) search.found.set(scene.id, scene);
        const possible = new Set(
          [...search.next, ...sure].flatMap(({ id }) => wanters.get(id) ?? []),
        );
        search.next = [...possible].filter(({ id }) => !search.found.has(id));
        for (const scene of search.next) search.found.set(scene.id, scene);
      });
    }
    return searches.map(({ found }) => [...found.values()]);
  };
}
