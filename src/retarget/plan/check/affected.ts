import { DocumentReference } from '../../../graph/model/documents.ts';
import { DependsOn, File, type FileRow } from '../../../graph/model/files.ts';
import { Mention } from '../../../graph/model/mentions.ts';
import { Reference } from '../../../graph/model/references.ts';
import type { Kind } from '../../../graph/query/kind.ts';
import { linked } from '../../../graph/query/where.ts';
import { patternsMatching } from '../../../graph/store/patterns.ts';
import { traversal } from '../../../graph/traversal/rules.ts';
import { baseName, childPrefix, parentOf } from '../../../paths/local-path.ts';
import { extensionOf } from '../../../text/extension.ts';
import { fold } from '../../../text/fold.ts';
import { filesAt, referencesTo } from '../../guards/users.ts';
import type { Holder } from '../holder.ts';
import { isHolder } from '../load-holders.ts';
import type { PlannedStep } from '../plan.ts';
import type { Workspace } from '../workspace.ts';

const MAX_LOADERS = 100_000;

/** The files whose paths may lead elsewhere once the steps have created and removed their files. */
export async function holdersAffectedBy(
  workspace: Workspace,
  steps: readonly PlannedStep[],
): Promise<Holder[]> {
  const { store } = workspace;
  const gone = steps.filter(({ action }) => action === 'REMOVE').map(({ path }) => path);
  const come = steps
    .flatMap(({ destination }) => destination ?? [])
    .filter((path) => workspace.guards.isIndexed(path));
  if (gone.length + come.length === 0) return [];

  const goneIds = (await filesAt(store, gone)).map(({ id }) => id);
  const names = [...new Set([...gone, ...come].map((path) => fold(baseName(path))))];
  const namedIn = async <R extends { nameKey: string; patternKey: string | null }>(kind: Kind<R>) =>
    (
      await store.findEach(kind, 'nameKey', [
        ...names,
        ...(await patternsMatching(store, kind, names)),
      ])
    ).flat();
  const [users, references, paths, lines, loaded] = await Promise.all([
    store.findEach(DependsOn, 'toId', goneIds),
    namedIn(Reference),
    namedIn(DocumentReference),
    store.findEach(Mention, 'nameKey', names, { where: { source: 'IMAGE_LIST' } }),
    // What a moved scene loads is searched for from its new place.
    store.reach([goneIds], {
      ...traversal('dependencies'),
      where: { or: [{ kind: 'SCENE' }, { extension: 'ifl' }] },
      limit: MAX_LOADERS,
    }),
  ]);
  const ids = new Set([
    ...goneIds,
    ...users.flat().map(({ fromId }) => fromId),
    ...[...references, ...(await referencesTo(store, gone))].map(({ sceneId }) => sceneId),
    ...[...paths, ...lines.flat()].map(({ fileId }) => fileId),
    ...(loaded[0]?.items ?? []).map(({ file }) => file.id),
  ]);
  // A list may name a file through a link, and so by another name.
  for (const { toId } of await store.find(DependsOn, {
    where: {
      fromId: { in: users.flat().map(({ fromId }) => fromId) },
      has: linked('toId', File, { extension: 'ifl' }),
    },
  }))
    ids.add(toId);

  // A project file decides where the search starts for every scene under it.
  const projects = [...gone, ...come]
    .filter((path) => extensionOf(path) === 'mxp')
    .map((path) => ({ path: { prefix: childPrefix(parentOf(path)) } }));
  const where = { and: [isHolder], or: [{ id: { in: [...ids] } }, ...projects] };
  return workspace.current(await store.find(File, { where, order: ['path'] }));
}

/** By a holder's id, the scenes from which its paths are searched for when one of them is open. */
export async function loadersOf(
  { store }: Workspace,
  holders: readonly Holder[],
): Promise<Map<string, FileRow[]>> {
  const searching = holders.filter(({ kind }) => kind !== 'document').map(({ file }) => file.id);
  const query = {
    ...traversal('dependents'),
    where: { kind: 'SCENE' },
    limit: MAX_LOADERS,
  } as const;
  const pages =
    searching.length > 0
      ? await store.reach(
          searching.map((id) => [id]),
          query,
        )
      : [];
  return new Map(
    searching.map((id, index) => [id, pages[index]?.items.map(({ file }) => file) ?? []]),
  );
}
