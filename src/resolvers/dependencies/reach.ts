import { File, type DependsOnRow } from '../../graph/model/files.ts';
import { Reference } from '../../graph/model/references.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { ProblemType } from '../core/problem.ts';
import { FileType, ReferenceType, SceneType } from '../core/refs.ts';
import { dependencyCaveats, impactCaveats } from './caveats.ts';
import { reachListing, type Reach, type ReachListing } from './listing.ts';

export const LinkType = builder.objectRef<DependsOnRow>('Link').implement({
  description: 'One step of a chain: a file and a file that it needs.',
  fields: (t) => ({
    from: t.field({
      type: FileType,
      description: 'The file that depends.',
      resolve: ({ fromId }, _, { load }) => load.linked(File, fromId),
    }),
    to: t.field({
      type: FileType,
      description: 'The file depended on.',
      resolve: ({ toId }, _, { load }) => load.linked(File, toId),
    }),
    reference: t.field({
      type: ReferenceType,
      nullable: true,
      description: 'The reference that states it; null where the file that depends is not a scene.',
      resolve: ({ sourceId }, _, { load }) => load.byId(Reference, sourceId),
    }),
  }),
});

export const ReachType = builder.objectRef<Reach>('Reach').implement({
  description: 'A file that a traversal reached; each appears once, nearest first.',
  fields: (t) => ({
    file: t.expose('file', { type: FileType, description: 'The file.' }),
    depth: t.exposeInt('depth', { description: '1 is direct.' }),
    via: t.field({
      type: [ReferenceType],
      description: 'A shortest chain, from the depending scene down to the file depended on.',
      resolve: async (reach, _, { load }) => {
        const references = (await reach.chain()).map(({ sourceId }) =>
          load.byId(Reference, sourceId),
        );
        return (await Promise.all(references)).filter((reference) => reference !== null);
      },
    }),
    links: t.field({
      type: [LinkType],
      description: 'The same chain as pairs of files, which also names the very tile or frame.',
      resolve: (reach) => reach.chain(),
    }),
  }),
});

export const ReachConnection = connectionOf<typeof ReachType, ReachListing>(ReachType);

builder.objectFields(ReachConnection, (t) => ({
  subjects: t.field({
    type: [FileType],
    description:
      'The files that the traversal started from; none when the index does not know the path.',
    resolve: ({ subjects }) => subjects,
  }),
  caveats: t.field({
    type: [ProblemType],
    description: 'Why there may be more than is listed. An empty list is a sure answer.',
    resolve: (listing, _, context) =>
      listing.direction === 'dependents'
        ? impactCaveats(listing, context)
        : dependencyCaveats(listing, context),
  }),
}));

const FileKind = describedEnum('FileKind', 'Which type a file is of.', {
  SCENE: 'A Scene.',
  ASSET: 'An Asset.',
});

export const SHOWN_ONLY =
  'Follow only what ends up in the open scene: of a source, the XRef items and their maps; no ' +
  'object that an XRef scene ignores; no map that only an editor holds. Implies `activeOnly`. ' +
  'What the bytes do not settle counts as shown.';

const reachArgs = builder.args((t) => ({
  activeOnly: t.boolean({
    defaultValue: false,
    description:
      'Follow only what loads: no disabled xref, and no container definition that is not shown.',
  }),
  shownOnly: t.boolean({ defaultValue: false, description: SHOWN_ONLY }),
  maxDepth: t.int({ description: 'Stop at this depth; 1 gives the direct ones.' }),
  kind: t.field({ type: FileKind, description: 'List only scenes, or only assets.' }),
  exists: t.boolean({ description: 'List only files that exist, or only missing ones.' }),
  ...pageArgs,
}));

const IMPACT =
  'What uses this file, directly or not. An overlay counts only for the scene that declares it.';

builder.interfaceField(FileType, 'impact', (t) =>
  t.field({
    type: ReachConnection,
    description: IMPACT,
    args: reachArgs,
    resolve: (file, args, context) => reachListing(context, [file], 'dependents', args),
  }),
);

builder.objectField(SceneType, 'dependencies', (t) =>
  t.field({
    type: ReachConnection,
    description:
      "All that it needs, directly or not. Outputs and other scenes' overlays are left out.",
    args: reachArgs,
    resolve: (scene, args, context) => reachListing(context, [scene], 'dependencies', args),
  }),
);

builder.queryField('impact', (t) =>
  t.field({
    type: ReachConnection,
    description: IMPACT,
    args: {
      path: t.arg.string({
        required: true,
        description: 'In any spelling. A bare file name stands for every file of that name.',
      }),
      ...reachArgs,
    },
    resolve: async (_, args, context) =>
      reachListing(context, await context.load.files(args.path), 'dependents', args),
  }),
);
