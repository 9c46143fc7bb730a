import { bufferSource } from '../../../src/maxfile/compound/source.ts';
import type { SceneFacts, SceneReading } from '../../../src/formats/scene/facts/facts.ts';
import { readSceneFrom } from '../../../src/formats/scene/read-scene.ts';

export function read(bytes: Uint8Array, name = 'scene.max') {
  return readSceneFrom(bufferSource(bytes), name);
}

export function factsOf(reading: SceneReading): SceneFacts {
  if (reading.outcome !== 'read') throw new Error(JSON.stringify(reading));
  return reading.facts;
}

export const codes = (facts: SceneFacts) => facts.problems.map((problem) => problem.code);

/** Turns the key of a node, material or map into its name. */
export function namer({ contents }: SceneFacts) {
  const names = new Map([...contents.objects, ...contents.materials].map((o) => [o.key, o.name]));
  return (key: number | null) => (key === null ? null : names.get(key));
}
