import { takes, type Format } from '../format.ts';
import type { SceneReading } from './facts/facts.ts';

export const sceneFormat: Format<'scene', SceneReading> = {
  kind: 'scene',
  extensions: ['max', 'maxc', 'mat', 'chr'],
  read: async ({ path }) => (await import('./read-scene.ts')).readScene(path),
};

export function isSceneName(name: string): boolean {
  return takes(sceneFormat, name);
}
