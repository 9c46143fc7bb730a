import { buildScene } from '../../examples/sample/builder/index.ts';
import type { Library } from './library.ts';
import type { Files } from './temp.ts';

export const sceneWith = (...bitmaps: string[]) => buildScene({ bitmaps });

/** Files whose content does not matter. */
export const filesNamed = (...paths: string[]): Files =>
  Object.fromEntries(paths.map((path) => [path, 'content']));

/** A MaterialX document that names these files. */
export function materialX(...paths: string[]): string {
  const images = paths.map((path, at) => {
    const value = path.replaceAll('<', '&lt;');
    return `<image name="i${at}"><input name="file" type="filename" value="${value}"/></image>`;
  });
  return `<materialx version="1.38">${images.join('')}</materialx>`;
}

/**
 * Of each asset that exists, by its path in the library: USED, NOT_USED, or else the first kind of
 * evidence by which it is possibly used.
 */
export async function verdictsIn({ query, folder }: Library): Promise<Record<string, string>> {
  const { assets } = await query(`{ assets(exists: true, first: 1000) {
    nodes { path size verdict evidence { nodes { kind } } }
  } }`);
  return Object.fromEntries(
    assets.nodes
      .filter(({ size }: any) => size !== null)
      .map(({ path, verdict, evidence }: any) => [
        path.replace(`${folder}/`, ''),
        verdict === 'POSSIBLY_USED' ? evidence.nodes[0].kind : verdict,
      ]),
  );
}

/** The status of each reference, by its stored path. */
export async function statusesIn({ query }: Library): Promise<Record<string, string>> {
  const { references } = await query('{ references(first: 1000) { nodes { storedPath status } } }');
  return Object.fromEntries(references.nodes.map((each: any) => [each.storedPath, each.status]));
}

export async function caveatsIn({ query }: Library): Promise<string[]> {
  const { summary } = await query('{ summary { caveats { code } } }');
  return summary.caveats.map(({ code }: any) => code);
}

/** The same value for each key. */
export const each = (value: string, ...keys: string[]) =>
  Object.fromEntries(keys.map((key) => [key, value]));
