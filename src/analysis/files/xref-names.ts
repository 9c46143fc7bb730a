import { fold } from '../../text/fold.ts';

const DIGITS = 3;

/** The next numbered name for `base`, among the names that are taken. None has an extension. */
export function nextNumberedName(base: string, taken: Iterable<string>): string {
  const { stem } = splitNumber(base);
  const key = fold(stem);
  let highest = 0n;
  for (const name of taken) {
    const other = splitNumber(name);
    if (fold(other.stem) === key && other.number > highest) highest = other.number;
  }
  return stem + String(highest + 1n).padStart(DIGITS, '0');
}

function splitNumber(name: string): { stem: string; number: bigint } {
  let end = name.length;
  while (/\d/.test(name[end - 1] ?? '')) end--;
  return { stem: name.slice(0, end), number: BigInt(name.slice(end)) };
}
