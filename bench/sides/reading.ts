import { basename } from 'node:path';
import { readSceneFrom } from '../../src/formats/scene/read-scene.ts';
import { openFileSource } from '../../src/maxfile/compound/source.ts';

/** Reads all facts of one scene, and stores nothing. */
export async function readFacts(path: string) {
  const source = openFileSource(path);
  const reading = await readSceneFrom(source, basename(path)).finally(() => source.close());
  const objects = reading.outcome === 'read' ? reading.facts.contents.objects.length : 0;
  return { objects, bytesRead: source.bytesRead };
}
