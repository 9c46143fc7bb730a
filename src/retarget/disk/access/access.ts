import type { Stats } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { Refusal } from '../../types.ts';
import { unlessUnsupported } from '../unsupported.ts';
import { attributeSystem, type Attributes } from './attributes.ts';

export const POSIX_ACL = 'system.posix_acl_access';

/** Who may open a file. On Windows the ids are 0, and the owner is among the attributes. */
export interface Access {
  uid: number;
  gid: number;
  mode: number;
  attributes: Attributes;
}

export async function accessOf(path: string, { uid, gid, mode }: Stats): Promise<Access> {
  return { uid, gid, mode: mode & 0o7777, attributes: await (await attributeSystem()).read(path) };
}

/** Gives a new file exactly this access, reads it back, and refuses where it differs. */
export async function giveAccess(file: FileHandle, path: string, wanted: Access): Promise<void> {
  const system = await attributeSystem();
  const differing = (found: Attributes) =>
    [...wanted.attributes].filter(([name, value]) => {
      const own = found.get(name);
      return !own || !system.areEqual(own, value);
    });
  const hasExtraList = (found: Attributes) =>
    found.has(POSIX_ACL) && !wanted.attributes.has(POSIX_ACL);

  const born = await system.read(path);
  // A new file gets its folder's default list.
  if (hasExtraList(born)) await unlessUnsupported(system.write(path, POSIX_ACL, null));
  for (const [name, value] of differing(born).filter(([name]) => !isList(name))) {
    await unlessUnsupported(system.write(path, name, value));
  }
  await offerOwnerAndMode(file, wanted);
  // Lists come last, since a change of mode rewrites them.
  for (const [name, value] of [...wanted.attributes].filter(([name]) => isList(name))) {
    await unlessUnsupported(system.write(path, name, value));
  }

  const found = await accessOf(path, await file.stat());
  const lost = [
    ...(found.uid === wanted.uid ? [] : ['owner']),
    ...(found.gid === wanted.gid ? [] : ['group']),
    ...(found.mode === wanted.mode ? [] : ['mode']),
    ...(hasExtraList(found.attributes) ? ['access list'] : []),
    ...differing(found.attributes).map(([name]) => wordsFor(name)),
  ];
  if (lost.length === 0) return;
  const advice = lost.includes('owner')
    ? ' Its owner or an administrator can make the change.'
    : '';
  throw new Refusal(
    `The file would not keep its ${new Intl.ListFormat('en').format(lost)}.${advice}`,
  );
}

/** As far as the disk and the user's rights allow. */
export async function offerOwnerAndMode(
  file: FileHandle,
  { uid, gid, mode }: Omit<Access, 'attributes'>,
): Promise<void> {
  await file.chown(uid, gid).catch(() => unlessUnsupported(file.chown(-1, gid)));
  await unlessUnsupported(file.chmod(mode & 0o7777));
}

function isList(name: string): boolean {
  return name.startsWith('system.');
}

function wordsFor(name: string): string {
  if (isList(name)) return 'access list';
  return name.includes('.') ? `attribute ${name}` : name;
}
