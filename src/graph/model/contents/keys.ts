import { fold } from '../../../text/fold.ts';
import { partId } from '../ids.ts';

/** Neo4j refuses an index key of about 8,000 bytes. */
const MAX_KEY_LENGTH = 1000;

/** Padded, so that the order of ids is that of the scene, and lists need no index to sort by. */
export function itemId(sceneId: string, tag: string, key: number): string {
  return partId(sceneId, tag, String(key).padStart(7, '0'));
}

export const objectId = (sceneId: string, key: number) => itemId(sceneId, 'o', key);

/** Text as it is indexed: folded and cut short. The mark keeps it from equalling its own start. */
export function textKey(text: string): string {
  const key = fold(text.slice(0, 2 * MAX_KEY_LENGTH));
  if (key.length <= MAX_KEY_LENGTH) return key;
  return `${key.slice(0, MAX_KEY_LENGTH).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** Letters and digits only, so that `V-Ray`, `V Ray` and `vray` are one. */
export function wordKey(text: string): string {
  return textKey(text).replace(/[^\p{L}\p{N}]/gu, '');
}

/** A 32-bit float as people type it: `0.1` for 0.100000001490116. */
function floatKey(value: number): string {
  const float = Math.fround(value);
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return String(short);
  }
  return String(Number(float.toPrecision(9)));
}

/** A parameter's value as it is searched for. */
export function valueKeyOf(value: unknown): string | null {
  if (typeof value === 'string') return textKey(value);
  if (typeof value === 'number') return Number.isInteger(value) ? String(value) : floatKey(value);
  return typeof value === 'boolean' ? String(value) : null;
}

/** The same for each text in a table. */
export function itemKeysOf({ items }: { items: readonly string[] | null }): string[] {
  const keys: string[] = [];
  for (const item of items ?? []) {
    if (item.startsWith('"')) keys.push(textKey(JSON.parse(item) as string));
  }
  return keys;
}
