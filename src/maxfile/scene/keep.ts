import { type ClassEntry, SCRIPTED_DLL } from '../class-table.ts';
import { limits } from '../limits.ts';
import { type Role, categoryOf, classIds, isStackId } from '../roles.ts';

/** Which leaves of an item the extractors read. Numbers, since they are tested for every leaf. */
export const LINKS = 0;
const EVERYTHING = 1;
export const BLOCK = 2;
const NODE = 3;
const MATERIAL = 4;
const LAYER = 5;
const MODIFIER = 6;
const CONTROLLER = 7;
/** A block of which only the string and file-name parameters are read. */
export const BLOCK_TEXT = 8;

const POLICIES: Partial<Record<Role, number>> = {
  root: EVERYTHING,
  container: EVERYTHING,
  block: BLOCK,
  node: NODE,
  material: MATERIAL,
  map: MATERIAL,
  layer: LAYER,
  modifier: MODIFIER,
  controller: CONTROLLER,
};

/** Room for any path. A plug-in's geometry may share an id with one. */
const PATH_BYTES = 4096;

/** A larger leaf of a plug-in is searched for text only if it begins as text. */
const PLUGIN_LEAF_BYTES = 64 * 1024;
const MESH = 0x08fe;
const MATERIAL_PREVIEW = 0x4200;

const READ_CLASSES = new Set([classIds.particleScript, classIds.oslMap, classIds.vray]);

/** What to keep, by class. */
export interface Policies {
  /** An item without a class has the policy 0. */
  items: Uint8Array;
  /** 1 for a class of whose parameters only the text is read. */
  unreadParameters: Uint8Array;
  hasAssetTable: boolean;
}

/** Without an asset table, any parameter may hold a path. */
export function keepPolicies(classes: readonly ClassEntry[], hasAssetTable: boolean): Policies {
  const policies = {
    items: new Uint8Array(classes.length),
    unreadParameters: new Uint8Array(classes.length),
    hasAssetTable,
  };
  classes.forEach((entry, position) => {
    const { role, id, dll, superclass } = entry;
    const isRead =
      dll === SCRIPTED_DLL ||
      role === 'container' ||
      READ_CLASSES.has(id) ||
      categoryOf(superclass) === 'RENDER_ELEMENT';
    policies.items[position] = entry.xrefKind ? EVERYTHING : (POLICIES[role] ?? LINKS);
    policies.unreadParameters[position] = Number(hasAssetTable && !isRead);
  });
  return policies;
}

/**
 * Most leaves of a scene are parameters that nothing reads. A block's header names its owner's
 * class and key, so they can be passed over. A header that does not fit that is not trusted.
 */
export function isUnreadBlock(policies: Policies, key: number, view: DataView, header: number) {
  const ownerClass = view.getUint32(header, true);
  return view.getInt32(header + 12, true) > key && policies.unreadParameters[ownerClass] === 1;
}

/**
 * The size up to which a leaf of unknown layout is searched for text. Past it lies geometry or
 * other bulk data, and not reading that is what makes a large scene quick.
 */
export function searchedBytes(policies: Policies, itemId: number, top: number, id: number): number {
  if (top === MESH || (id === MATERIAL_PREVIEW && top !== 0 && policies.items[itemId] === MATERIAL))
    return 0;
  if (!policies.hasAssetTable) return limits.keptLeafBytes;
  // Modifiers keep their copies of a mesh in the stack, and controllers their keys.
  return isStackId(itemId) || policies.items[itemId] === CONTROLLER
    ? PATH_BYTES
    : PLUGIN_LEAF_BYTES;
}

/** A container of an item that is passed over whole: to look at each of its arrays costs a read. */
export function isLargeMesh(id: number, size: number): boolean {
  return id === MESH && size > PATH_BYTES;
}

/** Whether to keep a leaf that lies directly in an item. */
export function keepsOuter(policy: number, id: number, size: number): boolean {
  if (id === 0x2034 || id === 0x2035 || (id === 0x0002 && size === 16)) return true;
  switch (policy) {
    case BLOCK:
    case BLOCK_TEXT:
      return id === 0x100e || (id >= 0x0009 && id <= 0x0010 && id !== 0x000c);
    case NODE:
      return id === 0x0960 || id === 0x0962 || id === 0x09ba;
    case LAYER:
      return id === 0x1010;
    case CONTROLLER:
      return id === 0x5000;
    default:
      return policy === EVERYTHING;
  }
}

/** Whether to keep a leaf that lies in a container of an item. */
export function keepsInner(policy: number, parent: number, id: number, size: number): boolean {
  switch (id) {
    case 0x0002:
      return size === 16;
    case 0x1020:
      return parent === 0x21b0;
    case 0x1201:
    case 0x7012:
    case 0x1230:
      return size <= PATH_BYTES;
    case 0x4001:
      return size <= PATH_BYTES && (policy === MATERIAL || policy === EVERYTHING);
    default:
      if (size > PATH_BYTES) return false;
      return policy === EVERYTHING || (policy === MODIFIER && parent === 0x39bf && id === 0x0100);
  }
}
