import { buildScene } from '../../examples/sample/builder/index.ts';
import { executeLocally } from '../../src/resolvers/execute.ts';
import type { Library } from './library.ts';
import { writeFiles, type Files } from './temp.ts';

export const uses = (...bitmaps: string[]) => buildScene({ bitmaps });

/** A scene with one object whose class comes from this plug-in. */
export const needs = (file: string, description = '') =>
  buildScene({
    objects: [
      {
        name: 'a',
        class: { name: 'Thing', id: [7, 9], superclass: 0x10, plugin: { file, description } },
      },
    ],
  });

export async function change(library: Library, files: Files) {
  writeFiles(library.folder, files);
  await library.index();
}

export function as(name: string | null, { store, indexer }: Pick<Library, 'store' | 'indexer'>) {
  return (source: string): Promise<any> =>
    executeLocally({ store, indexer }, { name, writeRefusal: null }, source);
}

export const codeOf = (response: any) => response.errors?.[0].extensions.code;

const requirements = (from: number | string, to = from) =>
  `<RuntimeRequirements OS="Win64" Platform="3ds Max" SeriesMin="${from}" SeriesMax="${to}"/>`;

export const component = (
  module: string,
  from: number | string = 2024,
  to: number | string = 2026,
) =>
  `<Components Description="plugins parts">${requirements(from, to)}<ComponentEntry ModuleName="${module}"/></Components>`;

export function packageXml(
  body: string,
  attributes: Record<string, string | undefined> = {},
): string {
  const all = {
    AutodeskProduct: '3ds Max',
    ProductType: 'Application',
    Name: 'Tools',
    AppVersion: '1.0.0',
    ProductCode: '{00000000-0000-0000-0000-0000000000aa}',
    UpgradeCode: '{00000000-0000-0000-0000-0000000000bb}',
    ...attributes,
  };
  const written = Object.entries(all).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}="${value}"`,
  );
  return `<?xml version="1.0" encoding="utf-8"?>\n<ApplicationPackage ${written.join(' ')}>\n<CompanyDetails/>${body}</ApplicationPackage>`;
}
