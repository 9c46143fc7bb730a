import { arnoldFormat } from './arnold/index.ts';
import type { DocumentFormat } from './document.ts';
import { fbxFormat } from './fbx/index.ts';
import { takes } from './format.ts';
import { gltfFormat } from './gltf/index.ts';
import { imageFormat } from './image/index.ts';
import { imageListFormat } from './image-list/index.ts';
import { materialXFormat } from './materialx/index.ts';
import { mtlFormat } from './mtl/index.ts';
import { objFormat } from './obj/index.ts';
import { packageFormat } from './package/index.ts';
import { sceneFormat } from './scene/index.ts';
import { scriptFormat } from './script/index.ts';
import { searchedFormat } from './searched/index.ts';
import { shaderFormat } from './shader/index.ts';
import { usdFormat } from './usd/index.ts';
import { vrmatFormat } from './vrmat/index.ts';
import { vrsceneFormat } from './vrscene/index.ts';

export type KnownFormat =
  | typeof sceneFormat
  | typeof imageFormat
  | typeof scriptFormat
  | typeof packageFormat
  | DocumentFormat;

/** Every format that an index run reads. The first that takes a file's name reads it. */
export const formats: readonly KnownFormat[] = [
  sceneFormat,
  imageFormat,
  scriptFormat,
  packageFormat,
  materialXFormat,
  objFormat,
  mtlFormat,
  usdFormat,
  vrsceneFormat,
  vrmatFormat,
  arnoldFormat,
  gltfFormat,
  shaderFormat,
  imageListFormat,
  fbxFormat,
  searchedFormat,
];

export function formatOf(name: string): KnownFormat | undefined {
  return formats.find((format) => takes(format, name));
}

/** Whether a file of this name is no scene, and may yet name other files. */
export function isReferringAsset({ name }: { name: string }): boolean {
  const kind = formatOf(name)?.kind;
  return kind !== 'scene' && kind !== 'image';
}
