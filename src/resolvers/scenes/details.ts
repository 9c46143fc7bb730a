import { withoutPalette } from '../../formats/image/encode-png.ts';
import {
  CustomStream,
  detailsId,
  SceneDetails,
  Thumbnail,
  thumbnailId,
  type CustomStreamRow,
  type SceneDetailsRow,
} from '../../graph/model/contents/details.ts';
import type { FileRow } from '../../graph/model/files.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { nameLike } from '../core/filters.ts';
import type { Loaders } from '../core/loaders.ts';
import { rowsOf } from '../core/paging.ts';
import { SceneType } from '../core/refs.ts';
import { NAME_OR_GLOB } from '../objects/filters.ts';

const TOTALS = {
  vertices: 'Vertices of all meshes.',
  faces: 'Faces of all meshes.',
  geometry: 'Geometry objects.',
  shapes: 'Shapes.',
  lights: 'Lights.',
  cameras: 'Cameras.',
  helpers: 'Helpers.',
  spaceWarps: 'Space warps.',
  total: 'Objects of all kinds.',
} as const;
const totalNames = Object.keys(TOTALS) as (keyof typeof TOTALS)[];

const SceneTotals = builder.objectRef<SceneDetailsRow>('SceneTotals').implement({
  description:
    'What the summary of a file states. After "save selected" it describes the whole original scene. Floats, since a count may pass 32 bits.',
  fields: (t) =>
    Object.fromEntries(
      totalNames.map((name) => [
        name,
        t.exposeFloat(name, { nullable: true, description: TOTALS[name] }),
      ]),
    ),
});

const ManifestSource = describedEnum('ManifestSource', "Where a scene's manifest is.", {
  STREAM: 'In the custom stream `scenetrace.manifest`.',
  FILE: 'Beside the scene, in `<file name>.scenetrace.json`.',
});

const CustomStreamConnection = connectionOf(
  builder.objectRef<CustomStreamRow>('CustomStream').implement({
    description: 'Text that a script saved in the file, beside the scene.',
    fields: (t) => ({
      name: t.exposeString('name', { description: 'As the script named it.' }),
      strings: t.exposeStringList('strings', { description: 'One, unless it is an array.' }),
      isArray: t.exposeBoolean('isArray', { description: 'Whether it was written as an array.' }),
      truncated: t.exposeBoolean('truncated', {
        description: 'Whether it is longer than the 1,048,576 characters that are kept.',
      }),
      persistent: t.exposeBoolean('persistent', { description: 'It survives the next save.' }),
      doNotLoad: t.exposeBoolean('doNotLoad', { description: 'It is not loaded with the scene.' }),
      publicFlags: t.exposeFloat('publicFlags', { description: "The script's own 32 bits." }),
    }),
  }),
);

const detailsOf = (load: Loaders, { id }: FileRow) => load.byId(SceneDetails, detailsId(id));

builder.objectFields(SceneType, (t) => ({
  totals: t.field({
    type: SceneTotals,
    nullable: true,
    description: 'Null when its summary has none.',
    resolve: async (scene, _, { load }) => {
      const details = await detailsOf(load, scene);
      return details && totalNames.some((name) => details[name] !== null) ? details : null;
    },
  }),
  layers: t.stringList({
    description: 'The layers that have objects, by name.',
    resolve: async (scene, _, { load }) => (await detailsOf(load, scene))?.layers ?? [],
  }),
  namespaces: t.stringList({
    description: "The prefixes of its objects' names: `hero` for `hero:Spine`.",
    resolve: async (scene, _, { load }) => (await detailsOf(load, scene))?.namespaces ?? [],
  }),
  manifest: t.field({
    type: ManifestSource,
    nullable: true,
    description: 'Where the manifest in use is. One that is not used is among the `problems`.',
    resolve: async (scene, _, { load }) => (await detailsOf(load, scene))?.manifest,
  }),
  thumbnail: t.string({
    nullable: true,
    description:
      'The picture that was saved with it, as a PNG data URL; 256 pixels a side at most.',
    // One text for each scene, however often a query comes to it.
    resolve: ({ id }, _, { load, store }) =>
      load.batched('thumbnails', thumbnailId(id), async (ids) =>
        (await store.findEach(Thumbnail, 'id', ids)).map(([row]) => row && dataUrlOf(row.png)),
      ),
  }),
  customStreams: t.field({
    type: CustomStreamConnection,
    description: 'What scripts saved in the file through CustomSceneStreamManager, by name.',
    args: { name: t.arg.string({ description: `Its name, ${NAME_OR_GLOB}` }), ...pageArgs },
    resolve: ({ id }, args, context) =>
      rowsOf(context, CustomStream, ['sceneId', id], args, {
        where: { nameKey: nameLike(args.name) },
        order: ['nameKey'],
      }),
  }),
}));

function dataUrlOf(png: Uint8Array): string {
  return `data:image/png;base64,${Buffer.from(withoutPalette(png)).toString('base64')}`;
}
