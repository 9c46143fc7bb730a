import {
  boolean,
  copiedAs,
  defineEdge,
  defineNode,
  integer,
  optional,
  text,
  texts,
  type RowOf,
} from '../../query/kind.ts';

/** From the folded file name, so that a scene's edges sort by it. */
export const pluginId = (fileName: string) => `p:${fileName}`;

/** Shared, and known by its file name alone: descriptions are translated. */
export const Plugin = defineNode(
  'Plugin',
  {
    /** Folded. */
    fileName: text(),
  },
  { indexes: [['fileName']] },
);
export type PluginRow = RowOf<typeof Plugin>;

/** Shared: one way in which scenes have described a plug-in. A search reads these, not the edges. */
export const PluginDescription = defineNode(
  'PluginDescription',
  {
    pluginId: text(),
    text: text(),
    /** The `wordKey` of the file name and of the text, with a space between. */
    searchKey: text(),
  },
  { indexes: [['pluginId']] },
);

export const NeedsPlugin = defineEdge(
  'NEEDS_PLUGIN',
  { from: 'File', to: 'Plugin' },
  { classNames: texts() },
);
export type NeedsPluginRow = RowOf<typeof NeedsPlugin>;

/** Shared: a class under one of its names. Its translations have the same `identity`. */
export const SceneClass = defineNode(
  'SceneClass',
  {
    identity: text(),
    classId: copiedAs('maxClassId', text()),
    superclass: integer(),
    category: text(),
    name: text(),
    nameKey: text(),
    scripted: boolean(),
    pluginId: optional(text()),
  },
  { indexes: [['identity'], ['nameKey']] },
);
export type SceneClassRow = RowOf<typeof SceneClass>;

export const UsesClass = defineEdge(
  'USES_CLASS',
  { from: 'File', to: 'SceneClass' },
  { instances: integer(), isRenderer: boolean() },
);
export type UsesClassRow = RowOf<typeof UsesClass>;
