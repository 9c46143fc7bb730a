import { constants } from 'node:fs';
import fs from 'node:fs/promises';
import { baseName, parentOf } from '../../paths/local-path.ts';
import { extensionOf } from '../../text/extension.ts';
import { fold } from '../../text/fold.ts';
import { isDeniedOnWindows, type Right } from '../disk/access/rights.ts';
import { Refusal } from '../types.ts';

export async function checkContainerLock(path: string): Promise<void> {
  if (extensionOf(path) !== 'maxc') return;
  const lock = (await namesIn(parentOf(path))).get(fold(`${baseName(path)}.lock`));
  if (lock) throw new Refusal(`Someone is editing the container: its lock file ${lock} is there.`);
}

export async function checkFolderWritable(folder: string, right: Right): Promise<void> {
  // On Windows a folder's read-only attribute means something else.
  const isMarked = process.platform !== 'win32' && ((await fs.stat(folder)).mode & 0o222) === 0;
  if (isMarked || !(await mayWrite(folder, right)))
    throw new Refusal(`The folder ${folder} is read-only.`);
}

/** By their folded form. */
export async function namesIn(folder: string): Promise<Map<string, string>> {
  return new Map((await fs.readdir(folder)).map((name) => [fold(name), name]));
}

export async function mayWrite(path: string, right: Right): Promise<boolean> {
  if (process.platform === 'win32' && (await isDeniedOnWindows(path, right))) return false;
  return fs.access(path, constants.W_OK).then(
    () => true,
    () => false,
  );
}
