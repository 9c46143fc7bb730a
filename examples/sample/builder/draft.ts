import { AssetTable } from './asset-table.ts';
import { type Chunk, container, i32, leaf } from './chunks.ts';
import { classOf, type ClassRef } from './classes.ts';
import { Directories } from './directories.ts';
import type { AssetSpec, SceneSpec } from './spec.ts';

/** An empty reference slot. */
export const NONE = -1;

const DEFAULT_RELEASE = { none: 11000, 2: 15000, 3: 26000 };

/** A scene under construction: its objects so far, and the tables that they point into. */
export class Draft {
  readonly release: number | null;
  readonly assetTable: 2 | 3 | 'none';
  /** Whether parameter and script text is UTF-16, as it is from 3ds Max 2013. */
  readonly wide: boolean;

  readonly objects: Chunk[] = [];
  readonly assets = new AssetTable();
  readonly directories = new Directories();
  /** Object indexes, by the key or name that a spec uses for a node. */
  readonly nodes = new Map<string, number>();
  readonly layers = new Map<string, number>();
  /** Object indexes of materials and maps, by their spec. */
  readonly shared = new Map<object, number>();
  readonly materialNames: string[] = [];
  /** The entries of Config and of ScriptedCustAttribDefs, by class. */
  readonly parameterNames = new Map<string, Chunk>();
  readonly sources = new Map<string, Chunk>();
  mapCount = 0;

  constructor(spec: SceneSpec) {
    this.release =
      spec.release === undefined ? DEFAULT_RELEASE[spec.assetTable ?? 3] : spec.release;
    const release = this.release ?? 0;
    this.assetTable = spec.assetTable ?? (release < 12000 ? 'none' : release < 16000 ? 2 : 3);
    this.wide = release >= 15000;
  }

  /** Takes an index now, for an object that others must point at before it is written. */
  reserve(): number {
    return this.objects.push(container(0)) - 1;
  }

  put(index: number, type: ClassRef, chunks: Chunk[]): number {
    this.objects[index] = container(this.directories.classIndex(classOf(type)), chunks);
    return index;
  }

  add(type: ClassRef, chunks: Chunk[] = []): number {
    return this.put(this.reserve(), type, chunks);
  }

  node(name: string | null): number {
    if (name === null) return NONE;
    const index = this.nodes.get(name);
    if (index === undefined) throw new Error(`The scene spec has no object "${name}".`);
    return index;
  }

  /** The chunk by which an object holds an asset; null in a scene without an asset table. */
  hold(id: number, asset: AssetSpec): Chunk | null {
    const assetId = this.assets.add(asset);
    return this.assetTable === 'none' ? null : container(id, [leaf(0x0002, assetId)]);
  }

  /** NUL-terminated, in the width of this release. */
  text(text: string): Buffer {
    return Buffer.from(`${text}\0`, this.wide ? 'utf16le' : 'latin1');
  }
}

export function empty(count: number): number[] {
  return new Array<number>(count).fill(NONE);
}

/** References with one entry per slot. */
export function references(slots: number[]): Chunk[] {
  return slots.length === 0 ? [] : [leaf(0x2034, Buffer.concat(slots.map((slot) => i32(slot))))];
}

/** References as pairs of slot and object, without the empty slots. */
export function sparseReferences(slotCount: number, pairs: [number, number][]): Chunk {
  const filled = pairs.filter(([, index]) => index !== NONE);
  return leaf(0x2035, Buffer.concat([i32(slotCount), ...filled.map((pair) => i32(...pair))]));
}
