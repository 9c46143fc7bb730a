import { limitExceeded, limits } from '../limits.ts';
import { TABLE_BIT, TYPES, isEntry, isTextType } from '../parameters/types.ts';
import { isPlainText } from '../text-search.ts';
import { FoundTexts } from './found-texts.ts';
import {
  BLOCK,
  BLOCK_TEXT,
  LINKS,
  type Policies,
  isUnreadBlock,
  keepsInner,
  keepsOuter,
  searchedBytes,
} from './keep.ts';
import { Leaves } from './leaves.ts';

/** So much of a leaf's body is at hand when it is offered, even where the rest is not. */
export const PEEKED_BYTES = 64;
/** Text may follow a few counts. */
const BEFORE_TEXT = 16;
/** As in `a.x`. */
const SHORTEST_NAME = 3;

/** What the pass over `Scene` keeps. Each `take` is false where it wants bytes that are yet to come. */
export class KeptItems {
  readonly leaves = new Leaves();
  readonly texts: FoundTexts;
  /** The chunk id of each item, which is its class. */
  readonly itemIds: number[] = [];
  readonly firstLeaves: number[] = [];
  /** Items with a part that could not be looked into. */
  readonly damaged = new Set<number>();

  private readonly policies: Policies;
  private bytes: Buffer = Buffer.alloc(0);
  private view: DataView = new DataView(new ArrayBuffer(0));
  private itemId = 0;
  private policy = LINKS;

  constructor(policies: Policies, codePage: number | null) {
    this.policies = policies;
    this.texts = new FoundTexts(codePage);
  }

  /** Later leaves are ranges of these bytes. */
  begin(bytes: Buffer, view: DataView): void {
    this.bytes = bytes;
    this.view = view;
    this.texts.begin(bytes);
  }

  beginItem(id: number): void {
    if (this.itemIds.length === limits.sceneItems) {
      throw limitExceeded('items in a scene', limits.sceneItems);
    }
    this.itemIds.push((this.itemId = id));
    this.firstLeaves.push(this.leaves.count);
    this.policy = this.policies.items[id] ?? LINKS;
  }

  markDamaged(): void {
    this.damaged.add(this.itemIds.length - 1);
  }

  /** After a failure, the last item may lack leaves that would change its meaning. */
  dropUnfinishedItem(): void {
    this.leaves.count = this.firstLeaves.pop() ?? 0;
    this.itemIds.pop();
    this.damaged.delete(this.itemIds.length);
  }

  /** A leaf directly in the item. */
  takeOuter(id: number, start: number, end: number): boolean {
    const { policy, view } = this;
    const size = end - start;
    if ((policy === BLOCK_TEXT || policy === BLOCK) && isEntry(id) && size >= 4) {
      const type = view.getUint16(start + 2, true);
      const isUnknown = (type & ~TABLE_BIT) >= TYPES.size;
      if (policy === BLOCK_TEXT && !isTextType(type))
        return !isUnknown || this.search(id, start, end, 0);
      return this.keep(id, start, end, 0, 0, 1) && (!isUnknown || this.search(id, start, end, 0));
    }
    if (policy === BLOCK && id === 0x0009 && size === 16) {
      if (isUnreadBlock(this.policies, this.itemIds.length - 1, view, start)) {
        this.policy = BLOCK_TEXT;
        return true;
      }
    }
    if (keepsOuter(policy, id, size) && !this.keep(id, start, end, 0, 0, 1)) return false;
    return id === 0x2034 || id === 0x2035 || this.search(id, start, end, 0);
  }

  /** A leaf in a container of the item. */
  takeInner(
    id: number,
    start: number,
    end: number,
    parent: number,
    top: number,
    depth: number,
  ): boolean {
    const isKept = keepsInner(this.policy, parent, id, end - start);
    if (isKept && !this.keep(id, start, end, parent, top, depth)) return false;
    return this.search(id, start, end, top);
  }

  private keep(
    id: number,
    start: number,
    end: number,
    parent: number,
    top: number,
    depth: number,
  ): boolean {
    if (end - start > limits.keptLeafBytes) this.markDamaged();
    else if (end > this.bytes.length) return false;
    else {
      this.leaves.add(id, parent, top, depth);
      this.leaves.fill(this.bytes, start, end);
    }
    return true;
  }

  private search(id: number, start: number, end: number, top: number): boolean {
    const size = end - start;
    if (size < SHORTEST_NAME) return true;
    const limit = searchedBytes(this.policies, this.itemId, top, id);
    if (size > limit) {
      if (limit === 0 || !isPlainText(this.bytes, start + BEFORE_TEXT, start + PEEKED_BYTES))
        return true;
      if (size > limits.keptLeafBytes) {
        this.texts.isFull = true;
        return true;
      }
    }
    if (end > this.bytes.length) return false;
    if (this.texts.mayFind(start, end))
      this.texts.add(start, end, this.itemIds.length - 1, id, top);
    return true;
  }
}
