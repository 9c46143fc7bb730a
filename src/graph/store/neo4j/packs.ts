// Neo4j has a node or a relationship for each packed row, so that Cypher can ask for it.
import { packedKinds } from '../../model/contents/pack/layout.ts';
import { ContentPack, type ContentPackRow } from '../../model/contents/pack/pack.ts';
import { UnpackedContents } from '../../model/contents/pack/unpack.ts';
import { add, type Change } from '../../query/change.ts';
import { Reference } from '../../model/references.ts';
import type { Kind } from '../../query/kind.ts';
import { conjuncts, type Predicate } from '../../query/where.ts';

/** The change itself, or for `ContentPack` the same change of the rows in the packs. */
export function unpacked(change: Change): Change[] {
  if (change.kind !== ContentPack) return [change];
  if (change.op === 'add') {
    const scenes = change.rows.map((pack) => new UnpackedContents(pack as ContentPackRow));
    return packedKinds.map((kind) =>
      add(
        kind,
        scenes.flatMap((scene) => scene.rows(kind)),
      ),
    );
  }
  const [ids, ...more] = change.op === 'remove' ? conjuncts(change.where) : [];
  if (ids?.op !== 'in' || ids.field !== 'id' || more.length > 0) {
    throw new Error('A pack can only be added, or removed by its id');
  }
  return packedKinds
    .toReversed()
    .map((kind) => ({ op: 'remove', kind, where: ofScenes(kind, ids) }));
}

/** By the kind's own link to its scene, or else through the first row that it links to. */
export function ofScenes(kind: Kind<unknown>, ids: Extract<Predicate, { op: 'in' }>): Predicate {
  const [on = '', { to = '' } = {}] =
    Object.entries(kind.fields).find(([, field]) => field.to) ?? [];
  const owner = [Reference, ...packedKinds].find(({ name }) => name === to);
  if (!owner) return { ...ids, field: on };
  return { op: 'has', related: { kind: owner, field: 'id', on, where: ofScenes(owner, ids) } };
}
