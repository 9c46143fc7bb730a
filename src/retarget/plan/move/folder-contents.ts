import fs from 'node:fs/promises';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { realFileSystem } from '../../../paths/file-system.ts';
import { childPrefix, parentOf } from '../../../paths/local-path.ts';
import { LOCK_PREFIX } from '../../disk/lock.ts';
import { Refusal } from '../../types.ts';
import { newStep } from '../edit/steps.ts';
import { checkSize, type PlannedStep } from '../plan.ts';
import type { Destinations } from './destinations.ts';

/** Adds all that the disk has in a folder, which is more than the index has. Links are not followed. */
export async function addContents(
  destinations: Destinations,
  from: string,
  to: string,
): Promise<void> {
  const [own, above] = await Promise.all([fs.lstat(from), fs.stat(parentOf(from))]);
  if (!own.isDirectory()) throw new Refusal(`${from} is no longer a folder.`);
  if (own.dev !== above.dev) throw new Refusal(`Another volume is mounted at ${from}.`);
  destinations.folders.set(from, to);
  const items = await realFileSystem.list(from);
  checkSize(destinations.files.size + items.length);
  for (const { name, kind } of items.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const [path, place] = [childPrefix(from) + name, childPrefix(to) + name];
    if (name.startsWith(LOCK_PREFIX))
      throw new Refusal(`${path} is the lock of a scenetrace process. Wait, or run \`recover\`.`);
    if (kind === 'other') throw new Refusal(`${path} is neither a file, a folder nor a link.`);
    if (kind === 'folder') await addContents(destinations, path, place);
    else destinations[kind === 'link' ? 'links' : 'files'].set(path, place);
  }
}

/** The new link leads to the same thing, by the same text where that still holds. */
export async function linkSteps(
  destinations: Destinations,
  path: string,
  destination: string,
): Promise<[copy: PlannedStep, removal: PlannedStep]> {
  const old = await fs.readlink(path);
  const named = placeInLink(path, old);
  const wanted = destinations.inFolders(named) ?? destinations.of(named);
  let target = old;
  if (placeInLink(destination, old) !== wanted)
    target = isAbsolute(old) ? resolve(wanted) : relative(parentOf(destination), wanted) || '.';
  const real = await realFileSystem.realPath(path).catch(() => null);
  const leadsTo = real && destinations.of(real);
  return [
    { ...newStep('COPY_LINK', path, destination), link: { target, leadsTo } },
    { ...newStep('REMOVE_LINK', path, destination), link: { target: old, leadsTo } },
  ];
}

/** What a link's text names, with no further link followed. */
export function placeInLink(path: string, text: string): string {
  return resolve(parentOf(path), text).replaceAll(sep, '/');
}
