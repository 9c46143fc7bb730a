import type { Target } from './harness/target.ts';
import { hostileContainers } from './hostile/containers.ts';
import { hostileDocuments } from './hostile/documents.ts';
import { hostileScenes } from './hostile/scenes.ts';
import { hostileStreams } from './hostile/streams.ts';
import { hostileTexts } from './hostile/texts.ts';
import { documentTargets } from './targets/documents.ts';
import { otherFileTargets } from './targets/other-files.ts';
import { patchTargets } from './targets/patches.ts';
import { pathTargets } from './targets/paths.ts';
import { sceneTargets } from './targets/scenes.ts';
import { storingTarget } from './targets/storing.ts';

export const module = import.meta.url;

export const targets: Target[] = [
  ...sceneTargets,
  ...patchTargets,
  ...otherFileTargets,
  ...documentTargets,
  ...pathTargets,
  storingTarget,
  ...hostileContainers,
  ...hostileStreams,
  ...hostileScenes,
  ...hostileTexts,
  ...hostileDocuments,
];
