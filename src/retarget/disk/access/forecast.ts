import type { Stats } from 'node:fs';
import fs from 'node:fs/promises';
import { joinPath } from '../../../paths/local-path.ts';
import { withLock } from '../lock.ts';
import { accessOf, giveAccess, POSIX_ACL, type Access } from './access.ts';

/**
 * Tells a plan whether a new file in a folder can be given the access of an old one.
 *
 * Only the disk knows: a share may ignore owners, give every file the same, or distrust root. So
 * where there is doubt, an empty file is tried in a lock folder, once for each folder and access.
 */
export class AccessForecast {
  readonly #trials = new Map<string, Promise<void>>();

  async check(path: string, stats: Stats, folder: string): Promise<void> {
    const access = await accessOf(path, stats);
    if (isOursToGive(access) && (await fs.stat(folder)).dev === stats.dev) return;
    const attributes = [...access.attributes].map(([name, value]) => [
      name,
      value.toString('base64'),
    ]);
    const key = JSON.stringify([folder, { ...access, attributes }]);
    if (!this.#trials.has(key)) this.#trials.set(key, tryOut(folder, access));
    await this.#trials.get(key);
  }
}

function isOursToGive({ uid, gid, attributes }: Access): boolean {
  return (
    uid === process.geteuid?.() &&
    Boolean(process.getgroups?.().includes(gid)) &&
    [...attributes.keys()].every((name) => name === POSIX_ACL || name.startsWith('user.'))
  );
}

function tryOut(folder: string, access: Access): Promise<void> {
  return withLock(joinPath(folder, 'access trial'), async (scratch) => {
    const path = `${scratch}/new`;
    const file = await fs.open(path, 'wx', 0o600);
    try {
      await giveAccess(file, path, access);
    } finally {
      await file.close();
    }
  });
}
