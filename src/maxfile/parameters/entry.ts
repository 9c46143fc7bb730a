import { limits } from '../limits.ts';
import { FormatError } from '../problem.ts';
import type { SceneItems } from '../scene/items.ts';
import { type Leaves, NONE } from '../scene/leaves.ts';
import { narrowText, wideText } from '../text.ts';
import {
  type Layout,
  OLD_ENTRY,
  type Parameter,
  type StoredValue,
  TABLE_BIT,
  TYPES,
  WIDE_ENTRY,
  isEntry,
} from './types.ts';

const TABLE_REST = 0x0010;

/** The block stores an item's key and keeps no reference to it. */
const NOT_REFERENCED = 0x300;
const HAS_VALUE = 0x40;
const NO_TEXT = -1;
const ASSET_TEXT = -2;

/** Reads the entries of one block. They must come in order, which is how slots are handed out. */
export class EntryReader {
  private readonly leaves: Leaves;
  private readonly references: Map<number, number>;
  private readonly lastLeaf: number;
  private readonly codePage: number | null;
  private nextSlot = 0;
  private leaf = NONE;
  private at = 0;
  private isWide = false;

  constructor(items: SceneItems, key: number, codePage: number | null) {
    this.leaves = items.leaves;
    this.references = items.references(key);
    this.lastLeaf = items.firstLeaf(key + 1) - 1;
    this.codePage = codePage;
  }

  blockId(header: number, offset: number): number {
    this.enter(header);
    this.take(offset);
    return this.leaves.bytes.readUInt16LE(this.take(2));
  }

  entry(leaf: number): Parameter {
    const { leaves } = this;
    this.enter(leaf);
    this.isWide = leaves.id(leaf) === WIDE_ENTRY;
    const id = leaves.bytes.readUInt16LE(this.take(2));
    const storedType = this.int();
    const flags = this.int();
    if (leaves.id(leaf) !== OLD_ENTRY) this.take(4);

    const type = storedType & ~TABLE_BIT;
    const isTable = type !== storedType;
    const parameter: Parameter = {
      id,
      name: null,
      type,
      isTable,
      animated: false,
      values: [],
      leaf,
    };
    const layout = TYPES.get(type)?.[1];
    if (!layout) return parameter;

    if (isTable) this.take(1);
    const count = isTable ? this.int() : 1;
    if (count < 0 || count > limits.listItems) throw damaged();
    while (parameter.values.length < count) {
      if (this.at === leaves.end(this.leaf)) this.enter(this.following(isTableRest));
      const hasValue = (leaves.bytes.readUInt8(this.take(1)) & HAS_VALUE) !== 0;
      if (layout === 'item') parameter.values.push(this.item(flags));
      else if (hasValue) parameter.values.push(this.value(layout));
      else {
        this.nextSlot++;
        parameter.animated = true;
        parameter.values.push(null);
      }
    }
    return parameter;
  }

  private item(flags: number): StoredValue {
    if (flags & NOT_REFERENCED) return { item: this.int() };
    return { item: this.references.get(this.nextSlot++) ?? NONE };
  }

  private value(layout: Exclude<Layout, 'item'>): StoredValue {
    switch (layout) {
      case 'float':
        return this.float();
      case 'int':
        return this.int();
      case 'boolean':
        return this.int() !== 0;
      case 'text':
        return this.text();
      case 'bitmap':
        return this.leaves.bytes[this.take(1)] ? { leaf: this.following(isFile) } : null;
      case 'matrix': {
        const rows = this.floats(12);
        this.take(4);
        return rows;
      }
      default:
        return this.floats(layout);
    }
  }

  private text(): StoredValue {
    const size = this.int();
    if (size === NO_TEXT) return null;
    if (size === ASSET_TEXT) return { leaf: this.following(isFile) };
    const start = this.take(size);
    const { bytes } = this.leaves;
    return this.isWide
      ? wideText(bytes, start, this.at)
      : narrowText(bytes, start, this.at, this.codePage);
  }

  /** The wanted leaf among those that carry on from the present one, or `NONE`. */
  private following(isWanted: (leaves: Leaves, leaf: number) => boolean): number {
    const { leaves } = this;
    for (let leaf = this.leaf + 1; leaf <= this.lastLeaf; leaf++) {
      if (isWanted(leaves, leaf)) return leaf;
      if (isTableRest(leaves, leaf) || (leaves.depth(leaf) === 1 && isEntry(leaves.id(leaf))))
        break;
      // A file is a few leaves away at most, and each item of a table looks for its own.
      if (leaf - this.leaf > 8) break;
    }
    return NONE;
  }

  private enter(leaf: number): void {
    if (leaf === NONE) throw damaged();
    this.leaf = leaf;
    this.at = this.leaves.start(leaf);
  }

  private take(size: number): number {
    if (size < 0 || this.at + size > this.leaves.end(this.leaf)) throw damaged();
    return (this.at += size) - size;
  }

  private int(): number {
    return this.leaves.bytes.readInt32LE(this.take(4));
  }

  private float(): number {
    return this.leaves.bytes.readFloatLE(this.take(4));
  }

  private floats(count: number): number[] {
    return Array.from({ length: count }, () => this.float());
  }
}

function isTableRest(leaves: Leaves, leaf: number): boolean {
  return leaves.id(leaf) === TABLE_REST && leaves.depth(leaf) === 1;
}

function isFile(leaves: Leaves, leaf: number): boolean {
  return leaves.isAssetId(leaf) || leaves.id(leaf) === 0x1230;
}

function damaged(): FormatError {
  return new FormatError('BAD_CHUNK', 'A parameter does not fit its entry.');
}
