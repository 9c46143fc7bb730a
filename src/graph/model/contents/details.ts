import { partId } from '../ids.ts';
import {
  boolean,
  bytes,
  defineNode,
  float,
  link,
  optional,
  text,
  texts,
  type RowOf,
} from '../../query/kind.ts';

export const detailsId = (sceneId: string) => partId(sceneId, 'd', '');
export const thumbnailId = (sceneId: string) => partId(sceneId, 't', '');

/** What a scene has once. Apart from its File row, which every list and traversal loads. */
export const SceneDetails = defineNode('SceneDetails', {
  sceneId: link('File', 'HAS_DETAILS', 'in'),
  /** Nothing went wrong that could have hidden an object. */
  allObjectsRead: boolean(),
  layers: texts(),
  namespaces: texts(),
  /** Where the manifest that is in use was found. */
  manifest: optional(text<'STREAM' | 'FILE'>()),

  // Floats, since a summary may state any number.
  vertices: optional(float()),
  faces: optional(float()),
  geometry: optional(float()),
  shapes: optional(float()),
  lights: optional(float()),
  cameras: optional(float()),
  helpers: optional(float()),
  spaceWarps: optional(float()),
  total: optional(float()),
});
export type SceneDetailsRow = RowOf<typeof SceneDetails>;

/** Stored, since a server need not have the scenes' disk. */
export const Thumbnail = defineNode(
  'Thumbnail',
  {
    sceneId: link('File', 'HAS_THUMBNAIL', 'in'),
    png: bytes(),
  },
  { large: true },
);

export const CustomStream = defineNode(
  'CustomStream',
  {
    sceneId: link('File', 'HAS_STREAM', 'in'),
    name: text(),
    nameKey: text(),
    persistent: boolean(),
    doNotLoad: boolean(),
    publicFlags: float(),
    isArray: boolean(),
    strings: texts(),
    truncated: boolean(),
  },
  { indexes: [['sceneId'], ['nameKey']] },
);
export type CustomStreamRow = RowOf<typeof CustomStream>;
