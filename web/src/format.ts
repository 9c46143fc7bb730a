const numbers = new Intl.NumberFormat('en-US');
const moments = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
const days = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium' });
const UNITS = ['B', 'KB', 'MB', 'GB', 'TB', 'PB'];

export const NONE = '–';

export const count = (value: number | null | undefined) =>
  typeof value === 'number' ? numbers.format(value) : NONE;

export const quantity = (value: number, noun: string, plural = `${noun}s`) =>
  `${count(value)} ${value === 1 ? noun : plural}`;

/** In steps of 1,024, as Windows Explorer counts. */
export function bytes(size: number | null | undefined): string {
  if (typeof size !== 'number') return NONE;
  const step = Math.min(UNITS.length - 1, Math.floor(Math.log2(Math.max(1, size)) / 10));
  const value = size / 1024 ** step;
  return `${value.toFixed(step > 0 && value < 100 ? 1 : 0)} ${UNITS[step]}`;
}

export const moment = (iso: string | null | undefined) =>
  iso ? moments.format(new Date(iso)) : NONE;

export const day = (iso: string) => days.format(new Date(iso));

/** `FOUND_ELSEWHERE` gives "Found elsewhere". */
export const words = (code: string) =>
  code.charAt(0) + code.slice(1).toLowerCase().replaceAll('_', ' ').replace('xref', 'XRef');

export const nameOf = (path: string) => path.slice(path.lastIndexOf('/') + 1);

export const folderOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf('/')));

/** From the name of the indexed folder on, if it lies in one. */
export function shortPath(path: string, roots: readonly { path: string }[]): string {
  const root = roots.find((each) => `${path}/`.startsWith(`${each.path}/`));
  if (!root) return path;
  const name = nameOf(root.path);
  const isUnique = roots.every((other) => other === root || nameOf(other.path) !== name);
  return isUnique ? name + path.slice(root.path.length) : path;
}

export function years({ minYear, maxYear }: { minYear: number | null; maxYear: number | null }) {
  if (minYear !== null && minYear === maxYear) return String(minYear);
  return `${minYear ?? 'any'} to ${maxYear ?? 'any'}`;
}

/** The API has forward slashes, and Explorer wants backslashes in the path of a drive or a share. */
export function pasteablePath(path: string): string {
  return /^(?:[A-Z]:|\/)\//.test(path) ? path.replaceAll('/', '\\') : path;
}
