import type { AssetPlace } from '../../../formats/scene/facts/contents.ts';
import {
  boolean,
  defineEdge,
  defineNode,
  integer,
  link,
  optional,
  shortcut,
  text,
  texts,
  type RowOf,
} from '../../query/kind.ts';

/** The id of a SceneClass, and not 3ds Max's class id. */
const classId = optional(shortcut({ to: 'SceneClass', type: 'OF_CLASS' }));

/** A material or a map. */
export const Material = defineNode(
  'Material',
  {
    sceneId: link('File', 'HAS_MATERIAL', 'in'),
    kind: text<'MATERIAL' | 'MAP'>(),
    name: optional(text()),
    nameKey: text(),
    classId,
  },
  { indexes: [['sceneId'], ['nameKey']] },
);
export type MaterialRow = RowOf<typeof Material>;

export const HasInput = defineEdge('HAS_INPUT', { from: 'Material', to: 'Material' }, {});

export const SceneObject = defineNode(
  'SceneObject',
  {
    sceneId: link('File', 'HAS_OBJECT', 'in'),
    name: text(),
    nameKey: text(),
    namespace: optional(text()),
    classId,
    category: optional(text()),
    parentId: optional(link('SceneObject', 'CHILD_OF')),
    materialId: optional(link('Material', 'WEARS')),
    layer: optional(text()),
    layerKey: optional(text()),
    /** Their names, top first; null without any. */
    modifiers: optional(texts()),
    modifierClassIds: optional(texts()),
    userProperties: optional(text()),
    skinned: boolean(),
  },
  { indexes: [['sceneId'], ['nameKey'], ['parentId'], ['materialId']] },
);
export type SceneObjectRow = RowOf<typeof SceneObject>;

export const SkinnedTo = defineEdge('SKINNED_TO', { from: 'SceneObject', to: 'SceneObject' }, {});

export const UsesAsset = defineEdge('USES_ASSET', { from: 'SceneObject', to: 'Reference' }, {});

/** One place in a scene where a reference's file is used. */
export const AssetUse = defineNode(
  'AssetUse',
  {
    referenceId: link('Reference', 'USED_AT', 'in'),
    place: text<AssetPlace>(),
    mapId: optional(link('Material', 'IN_MAP')),
    materialId: optional(link('Material', 'IN_MATERIAL')),
    /** Which of the reference's USES_ASSET objects use it here, by their keys. */
    objectKeys: optional(texts()),
  },
  { indexes: [['referenceId'], ['mapId']] },
);
export type AssetUseRow = RowOf<typeof AssetUse>;

/** Its source is found when asked for, as no link may lead into another scene's rows. */
export const XRefItem = defineNode(
  'XRefItem',
  {
    sceneId: link('File', 'HAS_XREF_ITEM', 'in'),
    referenceId: link('Reference', 'TAKES_FROM'),
    kind: text<'OBJECT' | 'MATERIAL' | 'CONTROLLER'>(),
    sourceName: text(),
    sourceKey: text(),
    isProxy: boolean(),
    proxyId: optional(link('XRefItem', 'HAS_PROXY')),
  },
  { indexes: [['sceneId'], ['sourceKey'], ['referenceId']] },
);
export type XRefItemRow = RowOf<typeof XRefItem>;

export const UsesXRef = defineEdge('USES_XREF', { from: 'SceneObject', to: 'XRefItem' }, {});

export const WeakReference = defineNode(
  'WeakReference',
  {
    sceneId: link('File', 'HAS_WEAK_REFERENCE', 'in'),
    kind: text<'NODE_TRANSFORM_MONITOR' | 'NODE_MONITOR'>(),
    attributeId: optional(link('CustomAttribute', 'HELD_BY')),
    holderName: optional(text()),
    parameter: optional(text()),
    index: optional(integer()),
    targetId: optional(link('SceneObject', 'WATCHES')),
    dangling: boolean(),
  },
  { indexes: [['sceneId'], ['targetId'], ['dangling']] },
);
export type WeakReferenceRow = RowOf<typeof WeakReference>;

export const Holds = defineEdge('HOLDS', { from: 'SceneObject', to: 'WeakReference' }, {});
