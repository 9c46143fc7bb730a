// No step of a merge touches the file that stays, yet all depends on it.
import type { RetargetRow } from '../../graph/model/retargets.ts';
import { fingerprintOf, hasFingerprint, MAX_MOVE_READ_BYTES } from '../disk/fingerprint.ts';
import { codeOf, Refusal } from '../types.ts';

const KEY = /^keeps (\S+) (.+)$/s;

/** What a plan remembers the file by, among the keys of its `users`. */
export async function keptFileKey(path: string): Promise<string> {
  return `keeps ${await fingerprintOf(path, MAX_MOVE_READ_BYTES)} ${path}`;
}

/** Refuses a merge into a file that has changed or gone. Steps check the files that are `written`. */
export async function checkKeptFile({ users }: RetargetRow, written: readonly string[]) {
  for (const key of users) {
    const [, fingerprint = null, path] = KEY.exec(key) ?? [];
    if (path === undefined || written.includes(path)) continue;
    const isSame = await hasFingerprint(path, fingerprint).catch((error: unknown) => {
      if (codeOf(error) === 'ENOENT') return false;
      throw error;
    });
    if (!isSame) throw new Refusal(`${path} was to stay, and has changed or gone since the plan.`);
  }
}
