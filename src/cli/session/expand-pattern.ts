import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { childPrefix, cleanPasted, joinPath, rootOf, toLocalPath } from '../../paths/local-path.ts';
import { parseStoredPath } from '../../paths/stored-path.ts';
import { compareNames, fold } from '../../text/fold.ts';
import { wildcard } from '../../text/wildcard.ts';

/**
 * What is on disk for a pattern with `*`, `?` or `**`, as a Unix shell would give it and cmd does
 * not. Anything else, and a pattern that fits nothing, stays as it is.
 */
export function expandPattern(input: string): string[] {
  const text = cleanPasted(input);
  if (!parseStoredPath(text).segments.some(isPattern) || existsSync(text)) return [input];
  const path = toLocalPath(text);
  const root = rootOf(path);
  if (process.platform !== 'win32' && root !== '/') return [input];
  const parts = path.slice(root.length).replace(/(?<=^|\/)\*\*$/, '**/*');
  const found = parts
    .split('/')
    .reduce((places, part) => [...new Set(places.flatMap((place) => step(place, part)))], [root]);
  return found.length > 0 ? found.sort(compareNames) : [input];
}

function isPattern(name: string): boolean {
  return /[*?]/.test(name);
}

function step(folder: string, part: string): string[] {
  if (!isPattern(part)) return [joinPath(folder, part)].filter((path) => existsSync(path));
  const fits = wildcard(fold(part));
  const entries = entriesOf(folder).filter(
    ({ name }) => fits.test(fold(name)) && (part.startsWith('.') || !name.startsWith('.')),
  );
  const pathOf = ({ name }: { name: string }) => childPrefix(folder) + name;
  if (part !== '**') return entries.map(pathOf);
  // Links are not entered, since they may lead in a circle.
  const inner = entries
    .filter((entry) => entry.isDirectory() || (entry.isSymbolicLink() && isFolder(pathOf(entry))))
    .map(pathOf);
  return [folder, ...inner.flatMap((each) => step(each, part))];
}

/** A listing on Windows takes a DFS or cloud folder for a link. */
function isFolder(path: string): boolean {
  try {
    return lstatSync(path).isDirectory();
  } catch {
    return false;
  }
}

function entriesOf(folder: string) {
  try {
    return readdirSync(childPrefix(folder), { withFileTypes: true });
  } catch {
    return [];
  }
}
