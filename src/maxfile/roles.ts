import { classId } from './class-id.ts';

/** What an item of the `Scene` stream is to us. Class names are translated, so ids decide. */
export type Role =
  | 'node'
  | 'root'
  | 'scene'
  | 'stack'
  | 'block'
  | 'layer'
  | 'material'
  | 'map'
  | 'modifier'
  | 'controller'
  | 'container'
  | 'monitor'
  | 'environment'
  | 'effects'
  | 'materialEditor'
  | 'materialList'
  | 'other';

export type XRefKind = 'OBJECT' | 'MATERIAL' | 'CONTROLLER';

export const classIds = {
  skin: classId(0x95c723, 0x15666),
  nodeTransformMonitor: classId(0x18f81902, 0x19033fd2),
  nodeMonitor: classId(0x18f81903, 0x19033fd2),
  renderElements: classId(0x46576167, 0x6546546),
  particleScript: classId(0x74f93b23, 0x1eb34200),
  oslMap: classId(0x7f9a7b9d, 0x6fcdf00d),
  vray: classId(0x73bab286, 0x77f8fd0c),
  trackViewNode: classId(0x8d73b8aa, 0x90f2ee71),
  stateSets: classId(0x1f58f, 0x3a29f),
  environmentAttribute: classId(0x27350c10, 0x23601762),
  slateNode: classId(0x7f1a5418, 0x603e7dda),
  slateProperties: classId(0x2b12373f, 0x75e86290),
};

const XREF_KINDS = new Map<string, XRefKind>([
  [classId(0x92aab38c, 0), 'OBJECT'],
  [classId(0x272c0d4b, 0x432a414b), 'MATERIAL'],
  [classId(0x32fb4637, 0x65fd482b), 'CONTROLLER'],
]);

/** By class id, with the superclass where the id alone is not unique. */
const ROLES = new Map<string, [superclass: number | null, Role]>([
  [classId(1, 0), [0x1, 'node']],
  [classId(2, 0), [0x1, 'root']],
  [classId(0x82, 0), [0x82, 'block']],
  [classId(0xc80, 0), [0x100, 'materialEditor']],
  [classId(0x2222, 0), [0x100, 'scene']],
  [classId(0x3333, 0), [0x100, 'materialList']],
  [classId(0xee448b23, 0), [0x1010, 'environment']],
  [classId(0x17356912, 0), [0x1090, 'effects']],
  [classId(0x6e34b493, 0xe3c48e41), [null, 'container']],
  [classIds.nodeTransformMonitor, [null, 'monitor']],
  [classIds.nodeMonitor, [null, 'monitor']],
]);

const CATEGORIES = new Map([
  [0x10, 'GEOMETRY'],
  [0x20, 'CAMERA'],
  [0x30, 'LIGHT'],
  [0x40, 'SHAPE'],
  [0x50, 'HELPER'],
  [0x60, 'SYSTEM'],
  [0x810, 'MODIFIER'],
  [0x820, 'MODIFIER'],
  [0x830, 'SPACE_WARP'],
  [0xc00, 'MATERIAL'],
  [0xc10, 'MAP'],
  [0xd00, 'SOUND'],
  [0xf00, 'RENDERER'],
  [0x1010, 'ATMOSPHERIC'],
  [0x1090, 'EFFECT'],
  [0x10f0, 'LAYER'],
  [0x1150, 'RENDER_ELEMENT'],
  [0x1160, 'ATTRIBUTE'],
  [0x1180, 'EXPOSURE_CONTROL'],
]);

const CATEGORY_ROLES: Record<string, Role> = {
  LAYER: 'layer',
  MATERIAL: 'material',
  MAP: 'map',
  MODIFIER: 'modifier',
  CONTROLLER: 'controller',
};

export function roleOf(id: string, superclass: number): Role {
  const known = ROLES.get(id);
  if (known && (known[0] ?? superclass) === superclass) return known[1];
  return CATEGORY_ROLES[categoryOf(superclass)] ?? 'other';
}

/** Modifier stacks have chunk ids of their own and no class. */
export function isStackId(chunkId: number): boolean {
  return chunkId === 0x2032 || chunkId === 0x2033;
}

export function categoryOf(superclass: number): string {
  return CATEGORIES.get(superclass) ?? (superclass >>> 8 === 0x90 ? 'CONTROLLER' : 'OTHER');
}

export function xrefKindOf(id: string): XRefKind | undefined {
  return XREF_KINDS.get(id);
}
