import { File, type FileRow } from '../../graph/model/files.ts';
import { builder } from '../core/builder.ts';
import type { Context } from '../core/context.ts';
import { oneFile } from '../core/filters.ts';
import { AssetType, SceneType } from '../core/refs.ts';

/** As another subgraph sent it: nothing has checked its fields. */
type Key = { id?: unknown; path?: unknown };

for (const [type, kind] of [
  [SceneType, 'SCENE'],
  [AssetType, 'ASSET'],
] as const) {
  builder.asEntity(type, {
    key: [builder.selection<{ id: string }>('id'), builder.selection<{ path: string }>('path')],
    resolveReference: async (key, context) => {
      const file = await fileByKey(key, context);
      // A copy, since federation writes the type's name on what it is given.
      return file?.kind === kind ? { ...file } : null;
    },
  });
}

/** An ambiguous path is an error of its own entity, and the rest of the batch is answered. */
async function fileByKey({ id, path }: Key, context: Context): Promise<FileRow | null> {
  if (typeof id === 'string') return context.load.byId(File, id);
  return typeof path === 'string' ? oneFile(context, path) : null;
}
