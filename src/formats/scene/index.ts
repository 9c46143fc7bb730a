import { takes, type Format } from '../format.ts';
import type { SceneReading } from './facts/facts.ts';

export const sceneFormat: Format<'scene', SceneReading> = {
  kind: 'scene',
  extensions: ['max', 'maxc', 'mat', 'chr'],
  async read({ path, name, source }) {
    const { readScene, readSceneFrom } = await import('./read-scene.ts');
    return source ? readSceneFrom(source, name) : readScene(path);
  },
};

export function isSceneName(name: string): boolean {
  return takes(sceneFormat, name);
}
