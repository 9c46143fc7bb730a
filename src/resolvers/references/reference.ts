import { visibilityOf, type Visibility } from '../../analysis/missing/visibility.ts';
import { AssetUse } from '../../graph/model/contents/objects.ts';
import { File } from '../../graph/model/files.ts';
import { Reference, ResolvesTo } from '../../graph/model/references.ts';
import { through } from '../../graph/query/query.ts';
import { linked } from '../../graph/query/where.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { pageArgs } from '../core/connection.ts';
import { underFolder } from '../core/filters.ts';
import { NodeType, registerNode } from '../core/node.ts';
import { allRows, rowsOf } from '../core/paging.ts';
import {
  FileConnection,
  FileType,
  ReferenceConnection,
  ReferenceType,
  SceneType,
} from '../core/refs.ts';
import { CANDIDATES, candidatesOf } from './candidates.ts';
import { BY_SCENE, referenceFilterArgs, ReferenceStatus, referenceWhere } from './filters.ts';

export const SearchStep = describedEnum('SearchStep', 'The step of the search that found a file.', {
  STORED_PATH: 'The absolute stored path, after the mappings.',
  PROJECT_RELATIVE: 'The project folder and the relative stored path.',
  SCENE_RELATIVE: "The scene's folder and the relative stored path.",
  SCENE_FOLDER: "The scene's folder and the file name.",
  USER_PATH: "A user path in the project's .mxp file.",
  SEARCH_PATH: 'A search path that scenetrace was given.',
  SCENE_SUBFOLDER: "A subfolder of the scene's folder and the file name.",
  INSTALLATION: 'The 3ds Max installation that scenetrace was given.',
  OPEN_SCENE:
    'The search from a scene that loads this one. Opened by itself, this one misses the file.',
});

const ReferenceOrigin = describedEnum('ReferenceOrigin', 'Where a stored path was read.', {
  ASSET_TABLE: "The scene's asset table.",
  INLINE: 'A parameter or setting that holds its path itself, outside the asset table.',
  SCENE_DATA: "The scene's objects, in a file without an asset table.",
  SUMMARY: "The file's summary, which has only the file name.",
  MANIFEST: "The scene's manifest.",
});

const VisibilityType = describedEnum<Visibility>('Visibility', 'What a scene does with a file.', {
  SHOWN: 'An object, an XRef, the environment, the renderer or a material of this library uses it.',
  MATERIAL_EDITOR_ONLY: "Only the material editor or the scene's list of materials holds it.",
  NOTHING: 'The scene lists it, and nothing holds it.',
  UNKNOWN: 'The bytes do not establish it. It may well be shown.',
});

registerNode(/^f[0-9a-f]+\.r\d+$/, Reference, () => 'Reference');

ReferenceType.implement({
  description: "One record of a scene's asset table, or a path found elsewhere in a scene.",
  interfaces: [NodeType],
  fields: (t) => ({
    scene: t.field({
      type: SceneType,
      description: 'The scene that stores it.',
      resolve: ({ sceneId }, _, { load }) => load.linked(File, sceneId),
    }),
    type: t.exposeString('type', { description: 'As stored: Bitmap, XRef, ...' }),
    storedPath: t.exposeString('storedPath', { description: 'Exactly as the scene has it.' }),
    storedFolder: t.exposeString('storedFolder', {
      description: 'The stored path without its file name.',
    }),
    lastFoundPath: t.exposeString('lastFoundPath', {
      nullable: true,
      description: 'Where 3ds Max last found the file, if the scene records it.',
    }),
    assetId: t.exposeString('assetId', {
      nullable: true,
      description: "The record's 16 id bytes, in hex.",
    }),
    origin: t.expose('origin', { type: ReferenceOrigin, description: 'Where it was read.' }),
    active: t.exposeBoolean('active', {
      description: 'False when it is not loaded, as a disabled xref is not.',
    }),
    overlay: t.boolean({
      description: 'True when it loads only if its own scene is the one opened.',
      resolve: ({ nested }) => !nested,
    }),
    status: t.expose('status', {
      type: ReferenceStatus,
      description: 'Whether the file is found.',
    }),
    foundBy: t.expose('step', {
      type: SearchStep,
      nullable: true,
      description: 'Null when no file was found.',
    }),
    note: t.exposeString('note', {
      nullable: true,
      description:
        'Why, where that is not plain: a drive without a mapping, a host that was not contacted.',
    }),
    target: t.field({
      type: FileType,
      description: 'The file that it leads to; one with `exists: false` when it is missing.',
      resolve: ({ targetId }, _, { load }) => load.linked(File, targetId),
    }),
    files: t.field({
      type: FileConnection,
      description: 'All that it stands for: its target, and each tile, frame or listed image.',
      args: {
        exists: t.arg.boolean({ description: 'Only files that exist, or only missing ones.' }),
        ...pageArgs,
      },
      resolve: ({ id }, args, context) =>
        rowsOf(context, File, [through(ResolvesTo, 'fromId', 'toId'), id], args, {
          where: { exists: args.exists ?? undefined },
          order: ['path'],
        }),
    }),
    visibility: t.field({
      type: VisibilityType,
      description: 'Whether something in the scene shows the file.',
      resolve: async ({ id }, _, { load }) =>
        visibilityOf((await load.rows(AssetUse, 'referenceId', id)).map(({ place }) => place)),
    }),
    candidates: t.field({
      type: [FileType],
      description: CANDIDATES,
      resolve: (reference, _, context) => candidatesOf(context, reference),
    }),
  }),
});

builder.queryField('references', (t) =>
  t.field({
    type: ReferenceConnection,
    description: 'The references of all scenes, by scene.',
    args: {
      ...referenceFilterArgs,
      folder: t.arg.string({ description: 'Only those of scenes at any depth under this folder.' }),
      ...pageArgs,
    },
    resolve: async (_, args, context) => {
      const scenes = await underFolder(context, args.folder);
      const where = {
        ...(await referenceWhere(context, args)),
        has: scenes && linked('sceneId', File, scenes),
      };
      return allRows(context, Reference, args, { where, order: BY_SCENE });
    },
  }),
);
