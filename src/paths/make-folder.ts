import { existsSync, mkdirSync } from 'node:fs';

/** With the folders above it. Windows refuses to make a drive's root, although it is there. */
export function makeFolder(path: string): void {
  if (!existsSync(path)) mkdirSync(path, { recursive: true });
}
