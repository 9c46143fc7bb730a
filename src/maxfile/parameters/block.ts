import type { ClassEntry } from '../class-table.ts';
import { FormatError } from '../problem.ts';
import type { SceneItems } from '../scene/items.ts';
import { EntryReader } from './entry.ts';
import { type Parameter, isEntry, isTextType } from './types.ts';

export interface ParameterBlock {
  id: number | null;
  parameters: Parameter[];
}

/** A damaged entry marks the item, and ends the block since later slots would be miscounted. */
export function readParameterBlock(
  items: SceneItems,
  key: number,
  codePage: number | null,
): ParameterBlock {
  const { leaves } = items;
  const block: ParameterBlock = { id: null, parameters: [] };
  const reader = new EntryReader(items, key, codePage);
  for (const leaf of items.leavesOf(key)) {
    if (leaves.depth(leaf) !== 1) continue;
    const id = leaves.id(leaf);
    items.spend(1 + (leaves.size(leaf) >> 2));
    try {
      if (id === 0x0009 || id === 0x000b) block.id = reader.blockId(leaf, id === 0x0009 ? 4 : 12);
      else if (isEntry(id)) block.parameters.push(reader.entry(leaf));
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      items.damaged.add(key);
      break;
    }
  }
  for (const { values } of block.parameters) items.spendOnResults(values.length);
  // Of a block that it took for another owner's, the scan keeps the text and no header.
  if (block.id === null && block.parameters.every(({ type }) => isTextType(type)))
    items.damaged.add(key);
  return block;
}

/** The string and file-name parameters of a block, which the scan keeps of every owner. */
export interface TextParameters {
  key: number;
  /** Known where the scan kept the whole block, and the owner is not scripted. */
  owner: { key: number; entry: ClassEntry } | null;
  id: number | null;
  parameters: Parameter[];
  /** The leaves of the entries whose layout is not the known one. */
  undecoded: number[];
}

/** Leaves out the blocks that have none. */
export function readTextParameters(items: SceneItems, codePage: number | null): TextParameters[] {
  const { leaves } = items;
  const blocks: TextParameters[] = [];
  for (const key of items.withRole('block')) {
    let block: TextParameters | undefined;
    let reader: EntryReader | undefined;
    for (let leaf = items.firstLeaf(key), end = items.firstLeaf(key + 1); leaf < end; leaf++) {
      if (!isEntry(leaves.id(leaf)) || leaves.depth(leaf) !== 1) continue;
      if (!isTextType(leaves.int(leaf) >>> 16)) continue;
      block ??= { key, ...blockHeader(items, key), parameters: [], undecoded: [] };
      reader ??= new EntryReader(items, key, codePage);
      let parameter: Parameter;
      try {
        parameter = reader.entry(leaf);
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
        block.undecoded.push(leaf);
        continue;
      }
      items.spendOnResults(parameter.values.length);
      block.parameters.push(parameter);
    }
    if (block) blocks.push(block);
  }
  return blocks;
}

export function blockHeader(items: SceneItems, key: number): Pick<TextParameters, 'owner' | 'id'> {
  const { leaves } = items;
  const header = items.leaf(key, 0x0009);
  if (leaves.size(header) < 16) return { owner: null, id: null };
  const entry = items.classes[leaves.int(header)];
  return {
    owner: entry ? { key: leaves.int(header, 3), entry } : null,
    id: leaves.int(header, 1) & 0xffff,
  };
}
