import { remove } from '../../query/change.ts';
import type { Kind } from '../../query/kind.ts';
import { linked, related, type Related, type Where } from '../../query/where.ts';
import { part, type Part, type Shared } from '../part.ts';
import { AttributeDefinition, CustomAttribute, HasScript, Script } from './attributes.ts';
import { Container, Contains, DefinedBy } from './containers.ts';
import { CustomStream, detailsId, SceneDetails, Thumbnail, thumbnailId } from './details.ts';
import { UsesXRef, XRefItem } from './objects.ts';
import { packedKinds } from './pack/layout.ts';
import { ContentPack } from './pack/pack.ts';
import { NeedsPlugin, Plugin, PluginDescription, SceneClass, UsesClass } from './plugins.ts';

export const contentShared: readonly Shared[] = [
  keptWhile(Plugin, related(NeedsPlugin, 'toId')),
  keptWhile(PluginDescription, linked('pluginId', Plugin, {})),
  keptWhile(SceneClass, related(UsesClass, 'toId')),
  keptWhile(Script, related(HasScript, 'toId')),
  keptWhile(AttributeDefinition, related(CustomAttribute, 'definitionId')),
];

export const contentParts: readonly Part[] = [
  part(SceneDetails, (ids) => ({ id: { in: ids.in.map(detailsId) } })),
  part(Thumbnail, (ids) => ({ id: { in: ids.in.map(thumbnailId) } })),
  part(ContentPack, (id) => ({ id })),
  ...[CustomStream, XRefItem, Container].map((kind) =>
    part<{ sceneId: string }>(kind, (sceneId) => ({ sceneId })),
  ),
  under(UsesXRef, 'toId', XRefItem),
  under(Contains, 'fromId', Container),
  under(DefinedBy, 'fromId', Container),
  part(HasScript, (fromId) => ({ fromId })),
];

export const contentKinds: readonly Kind<unknown>[] = [...contentShared, ...contentParts].flatMap(
  ({ kind }) => (kind === ContentPack ? packedKinds : kind),
);

function keptWhile(kind: Kind<{ id: string }>, has: Related): Shared {
  return { kind, removeUnused: () => remove(kind, { not: { has } }) };
}

/** Rows that belong to a scene through the row that their `field` points at. */
function under<R>(
  kind: Kind<R>,
  field: keyof R & string,
  owner: Kind<{ id: string; sceneId: string }>,
): Part {
  return part(kind, (sceneId) => ({ has: linked(field, owner, { sceneId }) }) as Where<R>);
}
