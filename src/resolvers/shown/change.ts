import { changedMaterial, changedObject } from '../../analysis/shown/changes.ts';
import { File } from '../../graph/model/files.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { pageArgs } from '../core/connection.ts';
import { MaterialType, SceneObjectType } from '../objects/refs.ts';
import { reachListing } from '../dependencies/listing.ts';
import { ReachConnection } from '../dependencies/reach.ts';

const SourceChange = describedEnum('SourceChange', 'What happens to an object or a material.', {
  CHANGE: 'It is edited. That affects every scene that shows it.',
  RENAME: 'That breaks the XRef items that name it, and affects the scenes that show those.',
  DELETE: 'That does both.',
});

const changeArgs = builder.args((t) => ({
  change: t.field({
    type: SourceChange,
    defaultValue: 'CHANGE',
    description: 'What happens to it.',
  }),
  maxDepth: t.int({ description: 'Stop at this depth; 1 gives the direct ones.' }),
  ...pageArgs,
}));

const description = 'The other scenes that are affected if it is changed, renamed or deleted.';

builder.objectField(SceneObjectType, 'impact', (t) =>
  t.field({
    type: ReachConnection,
    description,
    args: changeArgs,
    async resolve(object, args, context) {
      const scene = await context.load.linked(File, object.sceneId);
      const changed = await changedObject(context.store, object, args.change ?? 'CHANGE');
      return reachListing(context, [scene], 'dependents', args, changed);
    },
  }),
);

builder.objectField(MaterialType, 'impact', (t) =>
  t.field({
    type: ReachConnection,
    description,
    args: changeArgs,
    async resolve(material, args, context) {
      const scene = await context.load.linked(File, material.sceneId);
      const changed = await changedMaterial(context.store, material, args.change ?? 'CHANGE');
      return reachListing(context, [scene], 'dependents', args, changed);
    },
  }),
);
