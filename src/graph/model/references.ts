import type { ResolutionStatus, ResolutionStep } from '../../paths/types.ts';
import {
  boolean,
  defineEdge,
  defineNode,
  integer,
  link,
  optional,
  text,
  type RowOf,
} from '../query/kind.ts';
import { loadingFields } from './files.ts';

export type ReferenceOrigin = 'ASSET_TABLE' | 'INLINE' | 'SCENE_DATA' | 'SUMMARY' | 'MANIFEST';

/** One path that a scene stores, and where it leads. */
export const Reference = defineNode(
  'Reference',
  {
    sceneId: link('File', 'DECLARES', 'in'),
    /** Repeated from the scene, so that lists can be ordered by it. */
    scenePath: text(),
    position: integer(),
    origin: text<ReferenceOrigin>(),
    assetId: optional(text()),
    type: text(),
    typeKey: text(),
    storedPath: text(),
    /** Folded, with forward slashes. */
    storedKey: text(),
    /** The stored path up to its last separator. */
    storedFolder: text(),
    nameKey: text(),
    lastFoundPath: optional(text()),
    ...loadingFields,

    status: text<ResolutionStatus>(),
    step: optional(text<ResolutionStep>()),
    note: optional(text()),
    /** The first of its RESOLVES_TO files. */
    targetId: text(),
    /** The folded local path with its tokens, where it has any. */
    patternKey: optional(text()),
    /** How many of the files that it reads do not exist. */
    missingCount: integer(),
    /** Set where the scene only writes the file, or loads without it. */
    role: optional(text<'OUTPUT' | 'OPTIONAL'>()),
    /** What holds the file and what is taken from it, as `waysText` writes it. Null if unknown. */
    shownBy: optional(text()),
  },
  {
    indexes: [
      // With the count in it, finding the scenes that lack files reads no reference.
      ['sceneId', 'position', 'missingCount'],
      ['scenePath', 'position'],
      ['status', 'scenePath', 'position'],
      ['nameKey'],
      ['patternKey'],
    ],
  },
);
export type ReferenceRow = RowOf<typeof Reference>;

/** To its target, and to each tile, frame or listed image that it stands for. */
export const ResolvesTo = defineEdge('RESOLVES_TO', { from: 'Reference', to: 'File' }, {});

export const XRefScene = defineNode(
  'XRefScene',
  {
    sceneId: link('File', 'HAS_XREF', 'in'),
    referenceId: link('Reference', 'LOADS'),
    index: integer(),
    /** The object that it is bound to. */
    parentId: optional(text()),
    autoUpdate: boolean(),
    boxDisplay: boolean(),
    hidden: boolean(),
    disabled: boolean(),
    overlay: boolean(),
    ignoreLights: boolean(),
    ignoreCameras: boolean(),
    ignoreShapes: boolean(),
    ignoreHelpers: boolean(),
    ignoreAnimation: boolean(),
  },
  { indexes: [['sceneId'], ['referenceId']] },
);
export type XRefSceneRow = RowOf<typeof XRefScene>;
