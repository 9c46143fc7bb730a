// Writes synthetic scenes in the layout of real ones. They hold only what scenetrace reads, and are
// not meant to be opened in 3ds Max. Nothing here imports from src/: the builder states the format
// a second time, so that a mistake in a reader is not repeated in its fixtures.
import type { SceneSpec } from './spec.ts';
import { packStreams, sceneStreams } from './streams.ts';

/** The bytes of a `.max`, `.maxc` or `.mat` file. One spec always gives the same bytes. */
export function buildScene(spec: SceneSpec = {}): Buffer {
  return packStreams(sceneStreams(spec));
}

export { packStreams, sceneStreams };
export { storedFrame } from './zstd.ts';
export * from './chunks.ts';
export * from './classes.ts';
export * from './spec.ts';
