import { DependsOn, type FileRow } from '../../graph/model/files.ts';
import { related } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { traversal } from '../../graph/traversal/rules.ts';

const MAX_LOADERS = 1000;

/** The scenes that load this one, directly or not, and that no other loads; none if there are too many. */
export async function topmostLoaders(store: GraphStore, scene: FileRow): Promise<FileRow[]> {
  const isLoaded = { has: related(DependsOn, 'toId', { toScene: true, nested: true }) };
  const [page] = await store.reach([[scene.id]], {
    ...traversal('dependents'),
    where: { kind: 'SCENE', not: isLoaded },
    limit: MAX_LOADERS,
  });
  return page && page.total <= MAX_LOADERS ? page.items.map(({ file }) => file) : [];
}
