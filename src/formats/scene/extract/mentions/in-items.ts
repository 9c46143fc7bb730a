import type { TextParameters } from '../../../../maxfile/parameters/block.ts';
import { FILE_NAME_TYPE } from '../../../../maxfile/parameters/types.ts';
import { classIds } from '../../../../maxfile/roles.ts';
import type { FoundText } from '../../../../maxfile/scene/found-texts.ts';
import type { SceneItems } from '../../../../maxfile/scene/items.ts';
import { NONE } from '../../../../maxfile/scene/leaves.ts';
import { TextSearch } from '../../../../maxfile/text-search.ts';
import { sniffedText } from '../../../../maxfile/text.ts';
import { isInlinePath } from '../inline-assets.ts';
import type { OpenedScene } from '../open-scene.ts';
import { CONTROLLER_TEXT, PARTICLE_SCRIPT_PARAMETER } from '../scripts.ts';
import { SHADER_SOURCE, shaderSource, withoutComments } from '../shaders.ts';
import type { MentionList } from './list.ts';

const USER_PROPERTIES = { node: 0x09ba, root: 0x0120 } as const;
const NODE_NAME = 0x0962;
const MATERIAL_NAME = 0x4001;

export function searchParameters(
  { items, codePage }: OpenedScene,
  blocks: readonly TextParameters[],
  mentions: MentionList,
): void {
  const { leaves } = items;
  const shaders = new Set<string>();
  const search = new TextSearch(leaves.bytes, codePage);
  for (const block of blocks) {
    const source = shaderSource(block);
    if (source !== null) shaders.add(source);
    const isParticleScript = block.owner?.entry.id === classIds.particleScript;
    for (const { id, type, values } of block.parameters) {
      if (source !== null && id === SHADER_SOURCE) continue;
      for (const text of values) {
        if (typeof text !== 'string' || (type === FILE_NAME_TYPE && isInlinePath(text))) continue;
        if (isParticleScript && id === PARTICLE_SCRIPT_PARAMETER)
          mentions.search(text, 'SCRIPT', 'code');
        else mentions.searchValue(text, 'PARAMETER');
      }
    }
    for (const leaf of block.undecoded) {
      for (const text of search.lines(leaves.start(leaf), leaves.end(leaf)))
        mentions.searchFound(text, 'PARAMETER');
    }
  }
  for (const source of shaders) mentions.search(withoutComments(source), 'SHADER', 'code');
}

export function searchUserProperties(
  { items, codePage }: OpenedScene,
  mentions: MentionList,
): void {
  const { leaves } = items;
  for (const role of ['node', 'root'] as const) {
    for (const key of items.withRole(role)) {
      const leaf = items.leaf(key, USER_PROPERTIES[role]);
      if (leaf === NONE || leaves.size(leaf) === 0) continue;
      const text = sniffedText(leaves.bytes, leaves.start(leaf), leaves.end(leaf), codePage);
      // Each line is `key = value`, and a script may have written a space as %20.
      const values = text.replace(/^([^=\\/\r\n]*)=/gm, '$1\n');
      mentions.searchValue(values, 'USER_PROPERTIES');
      if (values.includes('%20')) mentions.search(values.replaceAll('%20', ' '), 'USER_PROPERTIES');
    }
  }
}

/** The text that the scan came across in all other leaves. */
export function searchFoundTexts(
  items: SceneItems,
  hasAssetTable: boolean,
  mentions: MentionList,
): void {
  for (const found of items.texts.list) {
    const { key, id, top, text } = found;
    if (items.role(key) === 'controller' && id === CONTROLLER_TEXT && top === 0) {
      mentions.search(text, 'SCRIPT', 'code');
    } else if (!isNoFile(items, found, hasAssetTable)) mentions.searchFound(text, 'SCENE_DATA');
  }
}

/** Text that is searched elsewhere, or is known to name no file although it looks so. */
function isNoFile(
  items: SceneItems,
  { key, id, top, text }: FoundText,
  hasAssetTable: boolean,
): boolean {
  const role = items.role(key);
  if ((role === 'node' || role === 'root') && id === USER_PROPERTIES[role]) return top === 0;
  // Importers name objects and maps after files. Without an asset table even that is worth knowing.
  if (role === 'node' && id === NODE_NAME) return hasAssetTable;
  if ((role === 'material' || role === 'map') && id === MATERIAL_NAME) return hasAssetTable;
  // Stale memory.
  if (role === 'environment') return id === 0x0601;
  const classId = items.classOf(key)?.id;
  // The labels of tracks, which outlive their maps.
  if (classId === classIds.trackViewNode) return id === 0x0110;
  // The names of .NET types. A state's own paths are kept.
  return (
    classId === classIds.stateSets && /(?:Autodesk|System)\.[A-Z]/.test(text) && !/[\\/]/.test(text)
  );
}
