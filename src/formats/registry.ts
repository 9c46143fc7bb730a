import type { DocumentFormat } from './document.ts';
import { takes } from './format.ts';
import { imageFormat } from './image/index.ts';
import { materialXFormat } from './materialx/index.ts';
import { mtlFormat } from './mtl/index.ts';
import { objFormat } from './obj/index.ts';
import { packageFormat } from './package/index.ts';
import { sceneFormat } from './scene/index.ts';
import { scriptFormat } from './script/index.ts';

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
];

export function formatOf(name: string): KnownFormat | undefined {
  return formats.find((format) => takes(format, name));
}

/** Whether a file of this name is no scene, and may yet name other files. */
export function isReferringAsset({ name }: { name: string }): boolean {
  const kind = formatOf(name)?.kind;
  return kind !== 'scene' && kind !== 'image';
}
