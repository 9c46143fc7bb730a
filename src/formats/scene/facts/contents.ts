/**
 * What a scene holds besides its list of files. Each kind has an extractor of its own.
 *
 * A `key` is an item's position in the `Scene` stream: unique within one save of one file, across
 * all kinds. An `asset` is a position in `SceneFacts.assets`, a `class` one in `classes`.
 * A list named `objects` holds the keys of nodes, in ascending order.
 */
export interface SceneContents {
  objects: ObjectFact[];
  materials: MaterialFact[];
  /** At least one for each asset. */
  assetUses: AssetUseFact[];
  xrefItems: XRefItemFact[];
  /** Only of nodes that have a file, themselves or through such a link. Null if they are unknown. */
  objectLinks: ObjectLinkFact[] | null;
  containers: ContainerFact[];
  definitions: DefinitionFact[];
  attributes: AttributeFact[];
  weakReferences: WeakReferenceFact[];
  skins: SkinFact[];
  classes: ClassFact[];
  plugins: PluginFact[];
  /** The class of the production renderer. */
  renderer: number | null;
  totals: TotalsFact | null;
  /** `readThumbnail` gives the picture. */
  hasThumbnail: boolean;
  customStreams: CustomStreamFact[];
  scripts: ScriptFact[];
}

/** A node. The scene's root is not one. */
export interface ObjectFact {
  key: number;
  /** Names repeat. */
  name: string;
  /** `hero` for `hero:Spine`: all that comes before the last colon. */
  namespace: string | null;
  /** The class of the base object, under any modifiers. */
  class: number | null;
  /** Null under the root. Parents never form a cycle. */
  parent: number | null;
  layer: string | null;
  /** Top first. Instances share a modifier's key. */
  modifiers: { key: number; class: number; name: string | null }[];
  /** The text of the User Defined tab. */
  userProperties: string | null;
  material: number | null;
}

export interface MaterialFact {
  key: number;
  kind: 'MATERIAL' | 'MAP';
  name: string | null;
  class: number;
  /** The materials and maps directly under it. They may be shared, and may form a cycle. */
  children: number[];
}

/**
 * Where an asset is used. `OBJECT`: by a node, but not through its material (a modifier, a light,
 * an XRef object). `SETTINGS`: by the sound track or the file's settings. `MATERIAL_LIST`: in the
 * scene's list of materials and nowhere else. `NOTHING`: the whole file
 * was read and nothing names the record. `OTHER`: the bytes do not establish where.
 */
export type AssetPlace =
  | 'OBJECT_MATERIAL'
  | 'OBJECT'
  | 'XREF_SCENE'
  | 'ENVIRONMENT'
  | 'RENDERER'
  | 'MATERIAL_EDITOR'
  | 'SLATE_EDITOR'
  | 'MATERIAL_LIST'
  | 'MATERIAL_LIBRARY'
  | 'SETTINGS'
  | 'NOTHING'
  | 'OTHER';

/** One for each asset, place, map and material. */
export interface AssetUseFact {
  asset: number;
  place: AssetPlace;
  /** The map that holds the file. */
  map: number | null;
  /** The nearest material above it; a node's own material may be a parent of this one. */
  material: number | null;
  /** Empty unless the place is `OBJECT_MATERIAL` or `OBJECT`. */
  objects: number[];
}

export interface XRefItemFact {
  key: number;
  kind: 'OBJECT' | 'MATERIAL' | 'CONTROLLER';
  asset: number;
  /** The name of a node in the source file, for all three kinds. Case-sensitive. */
  sourceName: string;
  /** Inferred layout. */
  proxy: { asset: number; sourceName: string } | null;
  /** The nodes here that use it. */
  objects: number[];
}

/** A node that the base object or a modifier of others refers to, as a scatter does to its source. */
export interface ObjectLinkFact {
  object: number;
  usedBy: number[];
}

/** The bytes do not give access type, locks or proxy type. */
export interface ContainerFact {
  /** The container's node. */
  object: number;
  /** Keys of nodes. Read. */
  contents: number[];
  /** Assets: the local and the source definition, where set. Inferred; which is which is unknown. */
  definitions: number[];
  /** Assets, with null for an empty entry. Inferred. */
  alternates: (number | null)[];
  /** Zero-based; null without alternates. Inferred. */
  currentAlternateIndex: number | null;
}

/** A scripted class: a custom attribute definition, a scripted modifier or another plug-in. */
export interface DefinitionFact {
  /** As in `ClassFact`. The same in every scene only where the source has an `attribID`. */
  classId: string;
  kind: 'ATTRIBUTE' | 'MODIFIER' | 'PLUGIN';
  name: string;
  /** Scenes keep the source of attributes only. */
  source: string | null;
}

/** One instance of a definition. */
export interface AttributeFact {
  key: number;
  /** A position in `definitions`. */
  definition: number;
  /** The key of what carries it. A scripted modifier or plug-in is its own owner. */
  owner: number | null;
  ownerKind: 'OBJECT' | 'BASE_OBJECT' | 'MODIFIER' | 'MATERIAL' | 'ROOT' | 'SCENE' | 'OTHER';
  /** The nodes that have it on themselves, a modifier or their base object. */
  objects: number[];
  parameters: ParameterFact[];
}

/** Colours, points and matrices are lists of numbers. */
export type PlainValue = null | boolean | number | string | number[];

export interface ParameterFact {
  /** Null where neither the settings nor the source give it. */
  name: string | null;
  /** As MAXScript names it: `float`, `string`, `maxObjectTab`; `unknown` otherwise. */
  type: string;
  /**
   * A list for a table. Floats are 32-bit, so compare with `Math.fround`. A file is its stored path;
   * a node (also behind a monitor), material or map is its name. Null when empty or animated.
   */
  value: PlainValue | PlainValue[];
  animated: boolean;
}

/** A monitor and what holds it. Empty monitors of built-in classes are routine and left out. */
export interface WeakReferenceFact {
  kind: 'NODE_TRANSFORM_MONITOR' | 'NODE_MONITOR';
  /** The key of what holds it: that of an `AttributeFact` when `scripted`. */
  holder: number | null;
  holderClass: number | null;
  scripted: boolean;
  /** The nodes that the holder belongs to. */
  objects: number[];
  parameter: string | null;
  /** 1-based, as scripts count it; null outside a scripted table. */
  index: number | null;
  /** The key of a node. */
  target: number | null;
  dangling: boolean;
}

/** One for each node with a Skin modifier. */
export interface SkinFact {
  object: number;
  /** Keys of nodes. */
  bones: number[];
}

export interface ClassFact {
  /** Both halves in hex, as in `0x0095c723,0x00015666`. Unique together with `superclass`. */
  classId: string;
  superclass: number;
  /** The superclass in a word: GEOMETRY, LIGHT, MODIFIER, MATERIAL, RENDERER, ... or OTHER. */
  category: string;
  /** In the language of the 3ds Max that saved the file. */
  name: string;
  /** A position in `plugins`; null when built in or scripted. */
  plugin: number | null;
  scripted: boolean;
  /** 0 for a class that the scene merely lists. */
  instances: number;
}

export interface PluginFact {
  /** As stored: its letter case varies between releases. */
  fileName: string;
  description: string;
  /** Whether the scene has an instance of one of its classes. */
  used: boolean;
}

/** From the summary, which after "save selected" describes the whole original scene. */
export interface TotalsFact {
  vertices: number | null;
  faces: number | null;
  geometry: number | null;
  shapes: number | null;
  lights: number | null;
  cameras: number | null;
  helpers: number | null;
  spaceWarps: number | null;
  total: number | null;
}

export interface CustomStreamFact {
  name: string;
  persistent: boolean;
  doNotLoad: boolean;
  publicFlags: number;
  /** Whether it was written as an array. If not, `strings` has one item. */
  isArray: boolean;
  strings: string[];
}

/** Text that 3ds Max may run. Here it is data. Equal texts of one kind and name are listed once. */
export interface ScriptFact {
  kind:
    | 'ATTRIBUTE_DEFINITION'
    | 'CONTROLLER'
    | 'EXPRESSION'
    | 'PARTICLE_SCRIPT'
    | 'GLOBAL'
    | 'CALLBACK';
  /** Of the definition, the class or the persistent global; a callback's id. */
  name: string | null;
  text: string;
  objects: number[];
}
