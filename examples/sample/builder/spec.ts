import type { Chunk } from './chunks.ts';
import type { ClassRef, PluginSpec } from './classes.ts';

type Compressor = (stream: Buffer) => Uint8Array;

export interface SceneSpec extends RenderSpec {
  /** Release x 1000, or null for a file that does not say. By default one that fits `assetTable`. */
  release?: number | null;
  /** By default the one that `release` writes; 3 when neither is given. */
  assetTable?: 2 | 3 | 'none';
  /**
   * Applied to each chunk stream. `zstd` is the layout of 3ds Max 2023, with frames that store their
   * bytes as they are, unless a compressor is given. A bare function keeps the ordinary layout.
   */
  compression?: 'gzip' | 'zstd' | { zstd: Compressor } | Compressor;
  /** 64-bit chunk sizes throughout. */
  longSizes?: boolean;
  /** Bytes of mesh data, which belong to no node. */
  padding?: number;
  /** Writes a `.mat`. A list gives its materials; each of `bitmaps` adds one, without a node. */
  library?: boolean | MaterialSpec[];

  /** Each is held by `Map #1`, in `Material #1`, on `Box001`, and so on. */
  bitmaps?: string[];
  xrefs?: (string | XRefSceneSpec)[];
  /** Held by nothing. */
  assets?: AssetSpec[];
  objects?: ObjectSpec[];

  /** A string is a bitmap map. */
  materialEditor?: (string | { material: MaterialSpec } | { map: MapSpec })[];
  /** Maps in a view of the Slate editor. */
  slateEditor?: MapRef[];
  /** In the scene's material list, though no object has them. */
  materialList?: MaterialSpec[];
  /** Listed in the directories, though no object needs them. */
  classes?: ClassRef[];
  plugins?: PluginSpec[];

  /** Custom attributes of the scene itself. */
  attributes?: ScriptedSpec[];
  rootAttributes?: ScriptedSpec[];
  /** Persistent MAXScript globals that hold text. */
  globals?: Record<string, string>;
  /** Persistent callbacks. */
  callbacks?: { id: string; script: string }[];
  rootUserProperties?: string;
  customStreams?: Record<string, string | string[] | CustomStreamSpec>;
  /** False leaves out both property sets. */
  summary?: SummarySpec | false;
  thumbnail?: Picture;
}

export interface RenderSpec {
  /** By default V-Ray where there is `vray`, and Scanline otherwise. */
  renderer?: ClassRef;
  environment?: MapRef;
  /** Maps of the scene's environment attribute. */
  environmentAttribute?: MapRef[];
  /** The OCIO configuration. */
  ocio?: string;
  /** The next three have the type Bitmap, as in real scenes. */
  renderOutput?: string;
  renderElementOutputs?: string[];
  batchRenderOutputs?: string[];
  vray?: { log?: string; loadedMap?: string; savedMap?: string };
  /** Image events, whose paths lie in the queue itself unless `inTable`. */
  videoPost?: { inputs?: string[]; outputs?: string[]; inTable?: boolean };
}

export interface AssetSpec {
  type: string;
  path: string;
  /** Version 3 tables only. By default `path`. */
  lastFoundPath?: string;
}

export const XREF_FLAGS = {
  autoUpdate: 0x1,
  boxDisplay: 0x2,
  hidden: 0x4,
  disabled: 0x8,
  ignoreLights: 0x10,
  ignoreCameras: 0x20,
  ignoreShapes: 0x40,
  ignoreHelpers: 0x80,
  ignoreAnimation: 0x100,
  overlay: 0x1000,
} as const;

export interface XRefSceneSpec extends Partial<Record<keyof typeof XREF_FLAGS, boolean>> {
  path: string;
  /** The object that it is bound to. */
  parent?: string;
}

export interface XRefItemSpec {
  /** Null for an item whose file is not set. */
  path: string | null;
  /** The object's name in the source file. */
  name: string;
}

/** What a base object or a modifier may hold. */
export interface Holdings {
  maps?: MapRef[];
  /** Each in a file-name parameter. */
  files?: AssetSpec[];
  /** Each in a file-name parameter that holds the text in place of an asset. A list is a table. */
  inlineFiles?: (string | string[])[];
  /** Each in a string parameter. A list is a table. */
  strings?: (string | string[])[];
  attributes?: ScriptedSpec[];
  /** Appended as they are, for layouts that the spec has no word for. */
  chunks?: Chunk[];
}

/** Wherever an object is named, the first with that `key`, or else that name, is meant. */
export interface ObjectSpec extends Holdings {
  name: string;
  /** Tells apart objects of one name. */
  key?: string;
  /** Box by default. */
  class?: ClassRef;
  parent?: string;
  children?: ObjectSpec[];
  /** `0` by default. */
  layer?: string;
  /** Top first. */
  modifiers?: (ClassRef | ModifierSpec)[];
  userProperties?: string | Record<string, string | number | boolean>;
  /** One spec given to several objects is one material. */
  material?: MaterialSpec;
  /** On the node, where `attributes` are on its base object. */
  nodeAttributes?: ScriptedSpec[];
  xref?: XRefItemSpec & { proxy?: XRefItemSpec };
  xrefController?: XRefItemSpec;
  container?: ContainerSpec;
}

export interface ModifierSpec extends Holdings {
  /** Needed unless `bones` or `scripted` says what it is. */
  class?: ClassRef;
  /** The name that the user gave it. */
  name?: string;
  /** Makes it a Skin. */
  bones?: string[];
  scripted?: ScriptedSpec;
}

export interface ContainerSpec {
  /** They become descendants of the container's node. */
  contents?: ObjectSpec[];
  /** Parameter 0. */
  definition?: string;
  /** Parameter 7. Which of the two is the source and which the local one is unknown. */
  secondDefinition?: string;
  alternates?: (string | null)[];
  /** Zero-based. */
  currentAlternate?: number;
}

export interface MaterialSpec {
  name: string;
  /** By default Standard, or Multi/Sub-Object where there are `materials`. */
  class?: ClassRef;
  maps?: MapRef[];
  materials?: MaterialSpec[];
  xref?: XRefItemSpec;
  attributes?: ScriptedSpec[];
}

/** A string is a bitmap map of that file. One spec given in several places is one map. */
export type MapRef = string | MapSpec;

export interface MapSpec {
  name?: string;
  /** By default Bitmap where there is a `file`, and Mix otherwise. */
  class?: ClassRef;
  file?: string;
  maps?: MapRef[];
  /** Makes it an OSL Map with this shader, and `file` its first input. */
  osl?: { file?: string; source?: string };
  /** Short for an OSL Map with the shader SetNumFile, which renumbers `file`. */
  setNumFile?: boolean;
}

/** A custom attribute or a scripted modifier. */
export interface ScriptedSpec {
  name: string;
  /** By default made from the name and the parameters, so it is the same in every scene. */
  id?: readonly [number, number];
  /** By parameter name. A list gives one `parameters` clause per item. */
  values?: Values | Values[];
  /** Where the parameter names can be found. By default in Config and, for attributes, the source. */
  names?: 'config' | 'source' | 'none';
  /** By default written from the values. */
  source?: string;
}

/** A bare number is an integer when it is whole, and a float otherwise. */
export type Values = Record<string, string | number | boolean | TypedValue>;

export type TypedValue =
  | Typed<'float' | 'worldUnits' | 'angle' | 'percent' | 'integer', number>
  | Typed<'boolean', boolean>
  | Typed<'color' | 'point3' | 'point4' | 'frgba' | 'matrix3', number[]>
  | Typed<'string' | 'node', string | null>
  | (Typed<'filename', string | null> & { assetType?: string })
  | Typed<'material', MaterialSpec | null>
  | Typed<'textureMap', MapRef | null>
  /** Each value names the object that a monitor watches; null is a dangling monitor. */
  | (Typed<'maxObject', string | null> & { monitor?: 'NodeTransformMonitor' | 'NodeMonitor' });

/** An animated parameter stores a controller in place of its value. */
type Typed<Name extends string, Value> =
  | { type: Name; value: Value; animated?: boolean }
  | { type: `${Name}Tab`; value: Value[]; animated?: boolean };

export interface CustomStreamSpec {
  content: string | string[];
  /** 1 (persistent) by default. */
  privateFlags?: number;
  publicFlags?: number;
  /** A header of 12 bytes in place of 10. */
  padded?: boolean;
  /** `CustomFileStreamDataStorage` by default. */
  storage?: string;
}

export interface SummarySpec {
  vertices?: number;
  faces?: number;
  /** By default the bare name of each asset. */
  dependencies?: string[];
  renderSize?: [width: number, height: number];
  animationRange?: [start: number, end: number];
}

export interface Picture {
  width: number;
  height: number;
  /** Three bytes a pixel, top row first. */
  rgb: Uint8Array;
}
