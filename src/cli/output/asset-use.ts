import type { AssetUseFragment } from '../generated/operations.ts';
import { names } from './text.ts';

const PLACES: Record<string, string> = {
  XREF_SCENE: 'as an XRef scene',
  ENVIRONMENT: 'in the environment',
  RENDERER: 'in the renderer',
  MATERIAL_EDITOR: 'in the material editor',
  SLATE_EDITOR: 'in the Slate editor',
  MATERIAL_LIST: "only in the scene's material list",
  MATERIAL_LIBRARY: 'in the library',
  SETTINGS: "in the scene's settings",
  NOTHING: 'listed, but nothing in the scene holds it',
  OTHER: 'where in the scene is not known',
};

/** As in `map Planks, material Wood, on Table, Chair`. */
export function describeUse({ place, map, material, objects }: AssetUseFragment): string {
  return [
    map && `map ${map.name ?? '(unnamed)'}`,
    material && `material ${material.name ?? '(unnamed)'}`,
    objects.totalCount > 0 && `on ${names(objects.nodes, objects.totalCount)}`,
    PLACES[place],
  ]
    .filter(Boolean)
    .join(', ');
}
