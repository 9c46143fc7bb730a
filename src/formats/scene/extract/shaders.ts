import type { TextParameters } from '../../../maxfile/parameters/block.ts';
import { classIds } from '../../../maxfile/roles.ts';
import type { Assets } from './assets.ts';

const SHADER_FILE = 2;
export const SHADER_SOURCE = 3;
const INPUTS_BLOCK = 1;
/** A string comes first, since it may hold what looks like a comment. */
const STRING_OR_COMMENT = /("(?:\\.|[^"\\\n]){0,4096}"?)|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** The source that an OSL Map keeps in its first block; null for any other block. */
export function shaderSource({ owner, id, parameters }: TextParameters): string | null {
  if (owner?.entry.id !== classIds.oslMap || id !== 0) return null;
  const source = parameters.find((parameter) => parameter.id === SHADER_SOURCE)?.values[0];
  return typeof source === 'string' && source.trim() ? source : null;
}

/** Whether a parameter names the file of a shader whose source the scene has too. */
export function isEmbeddedShader(block: TextParameters, parameter: number): boolean {
  return parameter === SHADER_FILE && shaderSource(block) !== null;
}

export function withoutComments(source: string): string {
  return source.replace(STRING_OR_COMMENT, (_, quoted?: string) => quoted ?? ' ');
}

/** The paths that SetNumFile shaders build, each with `<frame>` for the number. */
export function numberedPaths(blocks: readonly TextParameters[], assets: Assets): string[] {
  const numbering = blocks.filter((block) =>
    /\bshader\s+SetNumFile\b/.test(shaderSource(block) ?? ''),
  );
  const maps = new Set(numbering.map(({ owner }) => owner?.key));
  return blocks.flatMap(({ owner, id, parameters }) => {
    if (id !== INPUTS_BLOCK || !maps.has(owner?.key)) return [];
    const value = parameters.find((parameter) => parameter.id === 0)?.values[0];
    const isAsset = value && typeof value === 'object' && 'leaf' in value;
    const path = isAsset ? assets.list[assets.at(value.leaf) ?? -1]?.storedPath : value;
    return typeof path === 'string' && path
      ? path.replace(/\d{0,16}(\.\w{1,16})$/, '<frame>$1')
      : [];
  });
}
