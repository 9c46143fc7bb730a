// `import { readScene } from 'scenetrace'`. Nothing here may load a store or the server.
import type { SceneReading } from './formats/scene/facts/facts.ts';
import { readScene as read } from './formats/scene/read-scene.ts';
import { readThumbnail as readPicture } from './formats/scene/thumbnail.ts';

// Not re-exports, whose declarations would make every consumer need @types/node.
/** Reads a `.max`, `.maxc`, `.mat` or `.chr` file. A bad file is an outcome, never an exception. */
export const readScene: (path: string) => Promise<SceneReading> = read;

/** A scene's thumbnail as a PNG; null where it has none. Throws where the file cannot be read. */
export const readThumbnail: (path: string) => Uint8Array | null = readPicture;

export type {
  AssetPlace,
  AssetUseFact,
  AttributeFact,
  ClassFact,
  ContainerFact,
  CustomStreamFact,
  DefinitionFact,
  MaterialFact,
  ObjectFact,
  ParameterFact,
  PlainValue,
  PluginFact,
  SceneContents,
  ScriptFact,
  SkinFact,
  TotalsFact,
  WeakReferenceFact,
  XRefItemFact,
} from './formats/scene/facts/contents.ts';
export type {
  AssetFact,
  MentionFact,
  SceneFacts,
  SceneReading,
  XRefFlags,
  XRefSceneFact,
} from './formats/scene/facts/facts.ts';
export { FormatError, type Problem } from './maxfile/problem.ts';
