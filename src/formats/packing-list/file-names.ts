/** At the top of every delivery: one for people, and one for programs. */
export const PACKING_LIST_NAMES = {
  text: 'scenetrace-packing-list.txt',
  json: 'scenetrace-packing-list.json',
} as const;

/** A packing list names every file of its delivery, and uses none. */
export function isPackingList(name: string): boolean {
  return Object.values<string>(PACKING_LIST_NAMES).includes(name.toLowerCase());
}
