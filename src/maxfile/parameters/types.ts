/** `item` is a key in the scene and `leaf` holds an asset's id or path; either may be `NONE`. */
export type StoredValue =
  null | boolean | number | string | number[] | { item: number } | { leaf: number };

export interface Parameter {
  id: number;
  /** A block does not store it: whoever knows the class fills it in. */
  name: string | null;
  /** Without the table bit. */
  type: number;
  isTable: boolean;
  animated: boolean;
  /** One, unless it is a table. */
  values: StoredValue[];
  /** The leaf of the entry itself. */
  leaf: number;
}

export type Layout = 'float' | 'int' | 'boolean' | 'text' | 'bitmap' | 'item' | 3 | 4 | 'matrix';

/** By type number: MAXScript's name for it, and how a value is stored. */
export const TYPES = new Map<number, [string, Layout]>([
  [0, ['float', 'float']],
  [1, ['integer', 'int']],
  [2, ['color', 3]],
  [3, ['point3', 3]],
  [4, ['boolean', 'boolean']],
  [5, ['angle', 'float']],
  [6, ['percent', 'float']],
  [7, ['worldUnits', 'float']],
  [8, ['string', 'text']],
  [9, ['filename', 'text']],
  [10, ['hsv', 3]],
  [11, ['colorChannel', 'float']],
  [12, ['time', 'int']],
  [13, ['radiobtnIndex', 'int']],
  [14, ['material', 'item']],
  [15, ['texturemap', 'item']],
  [16, ['bitmap', 'bitmap']],
  [17, ['node', 'item']],
  [18, ['maxObject', 'item']],
  [19, ['index', 'int']],
  [20, ['matrix3', 'matrix']],
  [21, ['paramBlock2', 'item']],
  [22, ['point4', 4]],
  [23, ['frgba', 4]],
]);

export const WIDE_ENTRY = 0x100e;
const NARROW_ENTRY = 0x000e;
/** As `NARROW_ENTRY`, with one word of flags fewer. */
export const OLD_ENTRY = 0x000a;

export function isEntry(id: number): boolean {
  return id === WIDE_ENTRY || id === NARROW_ENTRY || id === OLD_ENTRY;
}

const STRING_TYPE = 8;
export const FILE_NAME_TYPE = 9;
export const TABLE_BIT = 0x800;

/** A string or a file name, or a table of them. */
export function isTextType(storedType: number): boolean {
  const type = storedType & ~TABLE_BIT;
  return type === STRING_TYPE || type === FILE_NAME_TYPE;
}

export function typeName({ type, isTable }: Parameter): string {
  const name = TYPES.get(type)?.[0];
  return name ? `${name}${isTable ? 'Tab' : ''}` : 'unknown';
}
