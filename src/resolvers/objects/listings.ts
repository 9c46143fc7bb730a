import type { FieldName, Kind } from '../../graph/query/kind.ts';
import { objectId } from '../../graph/model/contents/keys.ts';
import { SceneObject, type SceneObjectRow } from '../../graph/model/contents/objects.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { through, type Through } from '../../graph/query/query.ts';
import { linked, type Where } from '../../graph/query/where.ts';
import { builder } from '../core/builder.ts';
import type { Context } from '../core/context.ts';
import { underFolder } from '../core/filters.ts';
import { offsetListing, rowsOf, type Listing, type PageArgs } from '../core/paging.ts';

type Edge = { fromId: string; toId: string };

/** The nodes that a key's edges lead to. */
export const targetsOf = <R extends Edge>(edge: Kind<R>, where?: Where<NoInfer<R>>): Through =>
  through(edge, 'fromId', 'toId', where);

/** The nodes whose edges lead to a key. */
export const sourcesOf = <R extends Edge>(edge: Kind<R>): Through =>
  through(edge, 'toId', 'fromId');

export const folderArg = builder.args((t) => ({
  folder: t.string({ description: 'Only in scenes at any depth under this folder.' }),
}));

/** For rows that have a `sceneId`. */
export async function inFolder(context: Context, folder: string | null | undefined) {
  const scenes = await underFolder(context, folder);
  return scenes && { has: linked('sceneId', File, scenes) };
}

/** The scenes that have a row of `kind` with this key, by path. */
export function scenesThrough<R>(
  context: Context,
  [kind, keyField, sceneField]: [Kind<R>, FieldName<R>, FieldName<R>],
  key: string,
  args: PageArgs,
): Listing<FileRow> {
  return rowsOf(context, File, [through(kind, keyField, sceneField), key], args, {
    order: ['path'],
  });
}

/** The objects that a list field names. Only those of the page are loaded. */
export function objectsByKeys(
  { load }: Context,
  sceneId: string,
  keys: readonly string[] | null,
  args: PageArgs,
): Listing<SceneObjectRow> {
  const all = keys ?? [];
  const objectOf = (key: string) => load.linked(SceneObject, objectId(sceneId, Number(key)));
  return offsetListing(
    args,
    (offset, limit) => Promise.all(all.slice(offset, offset + limit).map(objectOf)),
    () => Promise.resolve(all.length),
  );
}
