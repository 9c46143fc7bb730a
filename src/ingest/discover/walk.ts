import { setImmediate } from 'node:timers/promises';
import { MANIFEST_SUFFIX } from '../../formats/manifest/file-name.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import type { Disk } from '../../paths/disk.ts';
import { isSlow } from '../../paths/io/pace.ts';
import { baseName, isInside, parentOf } from '../../paths/local-path.ts';
import type { DiskEntry } from '../../paths/types.ts';
import type { IgnoreTest } from './ignore.ts';
import { listDirectory, type DirectoryListing, type Place } from './listing.ts';

/** A network share answers many requests at once far sooner than one after another. */
const DIRECTORIES_AT_ONCE = { quick: 8, slow: 64 };

export interface Visit extends DirectoryListing {
  /** Where each of `links` leads; null for one that leads nowhere. */
  targets: (DiskEntry | null)[];
}

export interface WalkRules {
  root: string;
  disk: Disk;
  isIgnored: IgnoreTest;
  /** Whether to go into a directory. */
  enters(path: string): boolean | Promise<boolean>;
  /** Whether to follow links that lead out of the root. */
  followsLinks: boolean;
}

/** Each directory once, under its real path, so links in a circle end by themselves. */
export async function* walk(starts: readonly Place[], rules: WalkRules): AsyncGenerator<Visit> {
  const seen = new Set(starts.map(({ path }) => path));
  const waiting = [...starts];
  const linkedScenes = new Map<string, Set<string>>();

  const enqueue = async ({ path, twin }: Place) => {
    if (seen.has(path) || !(await rules.enters(path))) return;
    seen.add(path);
    waiting.push({ path, twin });
  };

  const underWay: Promise<Visit | null>[] = [];
  while (waiting.length + underWay.length > 0) {
    // Blocking calls must not keep progress, signals and timers waiting for the whole walk.
    if (underWay.length === 0) await setImmediate();
    const { quick, slow } = DIRECTORIES_AT_ONCE;
    const room = isSlow() ? slow - underWay.length : underWay.length === 0 ? quick : 0;
    for (const place of waiting.splice(Math.max(0, waiting.length - room))) {
      const started = visitOf(place, rules);
      // A failure is thrown when its turn comes, and must not count as unhandled until then.
      started.catch(() => {});
      underWay.push(started);
    }
    const visit = await underWay.shift();
    if (!visit) continue;
    for (const directory of visit.directories) await enqueue(directory);
    for (const target of visit.targets) {
      if (!target || !rules.followsLinks || !leadsOut(target.path, rules.root)) continue;
      if (target.kind === 'folder') await enqueue(target);
      else if (isSceneName(target.path)) {
        const [directory, name] = [parentOf(target.path), baseName(target.path)];
        const names = linkedScenes.get(directory) ?? new Set();
        linkedScenes.set(directory, names.add(name).add(name + MANIFEST_SUFFIX));
      }
    }
    yield visit;
  }

  // A link to a single scene brings in that scene, and not its neighbours.
  for (const [path, only] of linkedScenes) {
    if (seen.has(path) || !(await rules.enters(path))) continue;
    const place = await rules.disk.locate(path);
    const visit = place && (await visitOf({ path, twin: place.twin }, rules, only));
    if (visit) yield visit;
  }
}

async function visitOf(place: Place, rules: WalkRules, only?: ReadonlySet<string>) {
  const listing = await listDirectory(place, rules.isIgnored, only);
  if (!listing) return null;
  const targets = await Promise.all(listing.links.map((link) => rules.disk.locate(link)));
  return { targets, ...listing };
}

/** A link to a folder above the root is a circle, not an invitation to index the whole disk. */
function leadsOut(path: string, root: string): boolean {
  return !isInside(root, path) && !isInside(path, root);
}
