import { type Chunk, container, f32, i32, leaf, u16, u32, u8, utf16 } from './chunks.ts';
import { classOf, type ClassRef } from './classes.ts';
import { type Draft, references } from './draft.ts';
import type { AssetSpec } from './spec.ts';

export const PARAMETER_TYPE = {
  float: 0,
  integer: 1,
  color: 2,
  point3: 3,
  boolean: 4,
  angle: 5,
  percent: 6,
  worldUnits: 7,
  string: 8,
  filename: 9,
  material: 14,
  textureMap: 15,
  bitmap: 16,
  node: 17,
  maxObject: 18,
  matrix3: 20,
  point4: 22,
  frgba: 23,
} as const;

export type Item =
  | { bytes: Buffer }
  | { text: string | null }
  | { file: AssetSpec | null }
  | { bitmap: string }
  | { reference: number }
  | { controller: number };

export interface Parameter {
  id: number;
  type: keyof typeof PARAMETER_TYPE;
  /** A list makes it a table. */
  value: Item | Item[];
}

export interface Owner {
  index: number;
  class: ClassRef;
}

const TABLE = 0x800;
const HAS_VALUE = 0x40;

/** Adds a ParamBlock2 and returns its index. */
export function addBlock(draft: Draft, owner: Owner, parameters: Parameter[], blockId = 0): number {
  const slots: number[] = [];
  const entries = parameters.flatMap((parameter) => entry(draft, parameter, slots));
  const type = classOf(owner.class);
  const tail = [u16(blockId, 0, draft.release ?? 0, parameters.length), i32(owner.index)];
  const header =
    type.plugin === 'scripted'
      ? leaf(0x000b, u32(...type.id, type.superclass), ...tail)
      : leaf(0x0009, u32(draft.directories.classIndex(type)), ...tail);
  return draft.add('ParamBlock2', [...references(slots), header, ...entries]);
}

/** A parameter that holds its text itself. A list makes it a table. */
export function textParameter(
  id: number,
  type: 'string' | 'filename',
  text: string | null | string[],
): Parameter {
  return { id, type, value: Array.isArray(text) ? text.map((item) => ({ text: item })) : { text } };
}

/** A bitmap's settings, then its asset or, without an asset table, its path. */
export function bitmapChunks(draft: Draft, path: string): Chunk[] {
  const file = draft.hold(0x1260, { type: 'Bitmap', path });
  return [bitmapSettings(), file ?? leaf(0x1230, utf16(path))];
}

export function bitmapSettings(): Chunk {
  return leaf(0x1201, u16(64, 64), f32(1, 1), Buffer.alloc(58));
}

/** An asset ends the entry's chunk: its id follows as a sibling, and a table goes on after it. */
function entry(draft: Draft, { id, type, value }: Parameter, slots: number[]): Chunk[] {
  const isTable = Array.isArray(value);
  const items = isTable ? value : [value];
  const chunks: Chunk[] = [];
  let chunkId = draft.wide ? 0x100e : 0x000e;
  let parts = [u16(id), u32(PARAMETER_TYPE[type] | (isTable ? TABLE : 0), 0x800000, 0)];
  if (isTable) parts.push(u8(0), u32(items.length));

  for (const item of items) {
    if ('controller' in item) slots.push(item.controller);
    if ('reference' in item) slots.push(item.reference);
    const [bytes, sibling] = encodeItem(draft, item);
    parts.push(u8('controller' in item ? 0 : HAS_VALUE), bytes);
    if (sibling) {
      chunks.push(leaf(chunkId, Buffer.concat(parts)), sibling);
      [chunkId, parts] = [0x0010, []];
    }
  }
  if (isTable || parts.length > 0) chunks.push(leaf(chunkId, Buffer.concat(parts)));
  return chunks;
}

function encodeItem(draft: Draft, item: Item): [bytes: Buffer, sibling?: Chunk] {
  if ('bytes' in item) return [item.bytes];
  if ('text' in item) return [sizedText(draft, item.text)];
  if ('file' in item) {
    const holder = item.file && draft.hold(0x000f, item.file);
    return holder ? [i32(-2), holder] : [sizedText(draft, item.file?.path ?? null)];
  }
  if ('bitmap' in item) return [u8(1), container(0x0003, bitmapChunks(draft, item.bitmap))];
  return [Buffer.alloc(0)];
}

function sizedText(draft: Draft, text: string | null): Buffer {
  if (text === null) return i32(-1);
  const bytes = draft.text(text);
  return Buffer.concat([i32(bytes.length), bytes]);
}
