import type { ClassEntry } from '../class-table.ts';
import { limitExceeded, limits } from '../limits.ts';
import { type Role, isStackId } from '../roles.ts';
import { wideText } from '../text.ts';
import type { FoundTexts } from './found-texts.ts';
import type { KeptItems } from './kept-items.ts';
import { type Leaves, NONE } from './leaves.ts';
import { ATTRIBUTES_SLOT, type Links, readLinks, reversed } from './links.ts';

/** Told of each link of a walk. Returns whether to go on past `other`. */
export type Visitor = (other: number, slot: number, from: number) => boolean;

const STEPS_PER_RESULT = limits.steps / limits.results;

/** The items of `Scene` (nodes, materials, controllers, ...) and the references between them. */
export class SceneItems {
  readonly count: number;
  readonly classes: readonly ClassEntry[];
  readonly leaves: Leaves;
  readonly texts: FoundTexts;
  /** Items of which a part could not be decoded. */
  readonly damaged: Set<number>;

  private readonly itemIds: number[];
  private readonly firstLeaves: number[];
  private readonly roles: Role[];
  private readonly byRole = new Map<Role, number[]>();
  private readonly lostReferences = new Set<number>();
  private readonly down: Links;
  private up: Links | undefined;
  private readonly seen: Int32Array;
  private walks = 0;
  private steps = 0;

  constructor(scan: KeptItems, classes: readonly ClassEntry[]) {
    this.count = scan.itemIds.length;
    this.classes = classes;
    this.leaves = scan.leaves;
    this.texts = scan.texts;
    this.damaged = scan.damaged;
    this.itemIds = scan.itemIds;
    this.firstLeaves = scan.firstLeaves;
    this.seen = new Int32Array(this.count);
    this.roles = this.itemIds.map((id, key) => {
      const role = isStackId(id) ? 'stack' : classes[id]?.role;
      if (!role) this.damaged.add(key);
      else if (!this.byRole.get(role)?.push(key)) this.byRole.set(role, [key]);
      return role ?? 'other';
    });
    this.down = readLinks(this.leaves, this.firstLeaves, this.lostReferences);
  }

  role(key: number): Role | undefined {
    return key < 0 ? undefined : this.roles[key];
  }

  withRole(role: Role): readonly number[] {
    return this.byRole.get(role) ?? [];
  }

  /** The items of the classes that pass a test. */
  withClass(test: (entry: ClassEntry) => unknown): number[] {
    const keys: number[] = [];
    if (!this.classes.some(test)) return keys;
    const passes = this.classes.map(test);
    for (let key = 0; key < this.count; key++)
      if (passes[this.itemIds[key] as number]) keys.push(key);
    return keys;
  }

  /** A position in `classes`, or `NONE`. */
  classIndex(key: number): number {
    const id = this.itemIds[key];
    return id === undefined || id >= this.classes.length || isStackId(id) ? NONE : id;
  }

  classOf(key: number): ClassEntry | undefined {
    const position = this.classIndex(key);
    return position === NONE ? undefined : this.classes[position];
  }

  firstLeaf(key: number): number {
    return this.firstLeaves[key] ?? this.leaves.count;
  }

  /** The first kept leaf with this id: directly in the item, or under `top` or `top`/`parent`. */
  leaf(key: number, id: number, top = 0, parent = top): number {
    const { leaves } = this;
    const end = this.firstLeaf(key + 1);
    this.spend((end - this.firstLeaf(key)) >> 3);
    for (let leaf = this.firstLeaf(key); leaf < end; leaf++) {
      if (leaves.id(leaf) === id && leaves.top(leaf) === top && leaves.parent(leaf) === parent) {
        return leaf;
      }
    }
    return NONE;
  }

  leavesOf(key: number): number[] {
    const found: number[] = [];
    for (let leaf = this.firstLeaf(key); leaf < this.firstLeaf(key + 1); leaf++) found.push(leaf);
    this.spend(found.length);
    return found;
  }

  text(leaf: number): string {
    const { leaves } = this;
    this.spend(leaves.size(leaf) >> 3);
    return leaves.size(leaf) ? wideText(leaves.bytes, leaves.start(leaf), leaves.end(leaf)) : '';
  }

  /** What an item refers to in a slot, or `NONE`. */
  reference(key: number, slot: number): number {
    const { starts, others, slots } = this.down;
    const end = starts[key + 1] ?? 0;
    this.spend((end - (starts[key] ?? end)) >> 3);
    for (let link = starts[key] ?? end; link < end; link++) {
      if (slots[link] === slot) return others[link] as number;
    }
    return NONE;
  }

  /** By slot, without the empty ones. */
  references(key: number): Map<number, number> {
    const found = new Map<number, number>();
    const { starts, others, slots } = this.down;
    const end = starts[key + 1] ?? 0;
    for (let link = starts[key] ?? end; link < end; link++) {
      if (slots[link] !== ATTRIBUTES_SLOT) found.set(slots[link] as number, others[link] as number);
    }
    this.spend(found.size);
    return found;
  }

  /** Whether an empty slot of this item is known to be empty. */
  hasAllReferences(key: number): boolean {
    return !this.lostReferences.has(key) && !this.damaged.has(key);
  }

  /** Nearest first, and past each item once. A visitor must not start another walk. */
  walkDown(start: number, visit: Visitor): void {
    this.walk(this.down, start, visit);
  }

  walkUp(start: number, visit: Visitor): void {
    this.walk((this.up ??= reversed(this.down)), start, visit);
  }

  /** Counts work, since shared items can make a small file ask for a quadratic amount. */
  spend(steps: number): void {
    if ((this.steps += steps) > limits.steps) throw limitExceeded('steps', limits.steps);
  }

  /** A result takes memory and a row in the store, so it counts for more than a step. */
  spendOnResults(count: number): void {
    this.spend(count * STEPS_PER_RESULT);
  }

  /** For text that many results may share, and each of them stores. */
  spendOnText<T extends string | null>(text: T): T {
    this.spend((text?.length ?? 0) >> 2);
    return text;
  }

  resetSteps(): void {
    this.steps = 0;
  }

  private walk({ starts, others, slots }: Links, start: number, visit: Visitor): void {
    const mark = ++this.walks;
    const queue = [start];
    this.seen[start] = mark;
    for (const from of queue) {
      const end = starts[from + 1] ?? 0;
      const first = starts[from] ?? end;
      this.spend(end - first);
      for (let link = first; link < end; link++) {
        const other = others[link] as number;
        if (!visit(other, slots[link] as number, from) || this.seen[other] === mark) continue;
        this.seen[other] = mark;
        queue.push(other);
      }
    }
  }
}
