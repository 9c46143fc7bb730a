import { readdirSync, realpathSync } from 'node:fs';
import { fold } from '../../text/fold.ts';
import type { Drive } from '../drives.ts';
import { joinPath, toLocalPath } from '../local-path.ts';
import { parseStoredPath, withForwardSlashes } from '../stored-path.ts';
import { callWindows, wideText } from './calls.ts';

const LETTERS = Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZ', (letter) => `${letter}:`);
const MAX_PATH_LENGTH = 32_767;
/** A server sees a drive that is mapped while it runs. */
const KEPT_MS = 5000;

let known: { drives: readonly Drive[]; expiresAt: number } | undefined;

/** The mapped and `subst` drives of this user now. None on other systems. */
export function machineDrives(): readonly Drive[] {
  if (process.platform !== 'win32') return [];
  if (!known || performance.now() > known.expiresAt)
    known = { drives: readDrives(), expiresAt: performance.now() + KEPT_MS };
  return known.drives;
}

function readDrives(): Drive[] {
  const room = Buffer.alloc(2 * (MAX_PATH_LENGTH + 1));
  let drives: Drive[];
  try {
    drives = LETTERS.flatMap((letter) => driveOf(letter, definitionOf(letter, room)));
  } catch {
    // Without the native library each drive must be opened, which waits for a server that is away.
    drives = LETTERS.flatMap((letter) => driveOf(letter, finalPath(`${letter}/`)));
  }
  const isNew = ({ root }: Drive) => !drives.some((drive) => drive.root === root);
  return [...drives, ...sharesOfWine().filter(isNew)];
}

/** Windows answers both calls from memory, so no server is contacted. */
function definitionOf(letter: string, room: Buffer): string | null {
  const text = () => room.toString('utf16le').split('\0', 1)[0] ?? '';
  const name = wideText(letter);
  if (callWindows('kernel32', 'QueryDosDeviceW', name, room, MAX_PATH_LENGTH).value === 0)
    return null;
  // `subst` makes a link to a path; any other drive is a device.
  if (text().startsWith('\\??\\')) return text();
  const length = Buffer.alloc(4);
  length.writeUInt32LE(MAX_PATH_LENGTH);
  return callWindows('mpr', 'WNetGetConnectionW', name, room, length).value === 0 ? text() : null;
}

function driveOf(start: string, definition: string | null): Drive[] {
  const path = parseStoredPath(definition ?? '');
  if (path.kind !== 'drive' && path.kind !== 'unc') return [];
  const [root, target] = [toLocalPath(start), withForwardSlashes(path)];
  return fold(root) === fold(target) ? [] : [{ root, target }];
}

/** Under Wine a share is a link in the prefix, and a drive may be another link to the same folder. */
function sharesOfWine(): Drive[] {
  const prefix = process.env.WINECONFIGDIR;
  if (!prefix) return [];
  const hosts = joinPath(toLocalPath(prefix), 'dosdevices/unc');
  return namesIn(hosts)
    .flatMap((host) => namesIn(joinPath(hosts, host)).map((share) => `//${host}/${share}`))
    .flatMap((share) => {
      const onDrive = finalPath(share);
      return onDrive === null ? [] : driveOf(onDrive, share);
    });
}

function finalPath(path: string): string | null {
  try {
    return realpathSync.native(path);
  } catch {
    return null;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}
