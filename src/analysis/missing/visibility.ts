import type { AssetPlace } from '../../formats/scene/facts/contents.ts';

export type Visibility = 'SHOWN' | 'MATERIAL_EDITOR_ONLY' | 'NOTHING' | 'UNKNOWN';

const EDITOR: readonly AssetPlace[] = ['MATERIAL_EDITOR', 'SLATE_EDITOR', 'MATERIAL_LIST'];

/** Whether losing a file changes the scene, by the places where the scene holds it. */
export function visibilityOf(places: readonly AssetPlace[]): Visibility {
  const outside = places.filter((place) => !EDITOR.includes(place) && place !== 'NOTHING');
  if (outside.some((place) => place !== 'OTHER')) return 'SHOWN';
  if (outside.length > 0 || places.length === 0) return 'UNKNOWN';
  return places.some((place) => EDITOR.includes(place)) ? 'MATERIAL_EDITOR_ONLY' : 'NOTHING';
}
