import type { FileRow } from '../../../graph/model/files.ts';
import { baseName, joinPath, parentOf } from '../../../paths/local-path.ts';
import { Reach } from '../../../paths/reach.ts';
import { parseStoredPath } from '../../../paths/stored-path.ts';
import type { Resolution } from '../../../paths/types.ts';
import { fold } from '../../../text/fold.ts';
import type { Future } from '../check/future.ts';
import { whyNotPatchable } from '../edit/scene-edit.ts';
import { filesOf } from '../follow.ts';
import type { Holder, StoredReference } from '../holder.ts';
import type { PlannedChange } from '../plan.ts';
import { noSpelling, placeOf, spellings } from '../spelling.ts';
import type { Standpoint } from '../view.ts';
import type { Workspace } from '../workspace.ts';
import type { Destinations } from './destinations.ts';

/** Finds the changes that keep one file's paths leading to their files through a move. */
export class Follower {
  readonly #future: Future;
  readonly #destinations: Destinations;
  readonly #holder: Holder;
  readonly #now: Standpoint;
  readonly #then: Standpoint;
  /** The same two, for each other scene that may be the open one. */
  readonly #others: [now: Standpoint, then: Standpoint][];

  constructor(
    { now }: Workspace,
    future: Future,
    destinations: Destinations,
    holder: Holder,
    starts: readonly FileRow[],
  ) {
    const { path } = future.placeOf(holder.file);
    const open = holder.kind === 'list' && holder.user ? future.placeOf(holder.user) : undefined;
    this.#future = future;
    this.#destinations = destinations;
    this.#holder = holder;
    this.#now = now.of(holder);
    this.#then = future.view.of(holder, { path, open });
    this.#others = starts.map((scene) => [
      now.of(holder, { open: scene }),
      future.view.of(holder, { path, open: future.placeOf(scene) }),
    ]);
  }

  /** None where the path holds as it is. */
  async changeFor(reference: StoredReference): Promise<PlannedChange[]> {
    const { storedPath } = reference;
    const { named, files } = this.#destinations;
    const [before, left] = [
      await this.#now.resolve(reference),
      await this.#then.resolve(reference),
    ];
    const wanted = this.#newPlaceOf(before);
    const isMoved = named.has(fold(placeOf(before)));
    const isInFolder = this.#destinations.rootOf(placeOf(before)) !== undefined;
    const isFound = before.step !== null;
    // An output, or a missing file's path, has no file to compare: it keeps naming its place.
    const holds = (after: Resolution) =>
      isFound
        ? this.#future.findsSameFiles(before, after) &&
          (after.status === 'OK' || before.status !== 'OK')
        : fold(placeOf(after)) === fold(wanted);

    const isAdrift =
      !isFound && parseStoredPath(storedPath).kind !== 'relative' && !isMoved && !isInFolder;
    if (isAdrift || (!isFound && left.step !== null)) return [];
    const holdsAsItIs = holds(left);
    if (holdsAsItIs && (!isFound || (await this.#holdsForOthers(reference, storedPath)))) return [];

    // Nothing is lost with a path that leads to nothing now.
    const isDead =
      !isFound && before.status !== 'OUTPUT' && !isMoved && before.possible.length === 0;
    const { kind, file } = this.#holder;
    if (isDead && isInFolder && kind === 'scene' && whyNotPatchable(file, { reference })) return [];

    const candidates: string[] = [];
    for (const place of new Set([(await this.#throughLink(storedPath, before)) ?? wanted, wanted]))
      for (const path of await spellings(place, this.#then, storedPath))
        candidates.push(withEndOf(storedPath, path));
    const sound: PlannedChange[] = [];
    for (const candidate of candidates) {
      const after = await this.#then.resolve(reference, candidate);
      if (!holds(after)) continue;
      const change = { reference, to: candidate, before, after, refusal: null };
      if (!isFound || (await this.#holdsForOthers(reference, candidate))) return [change];
      sound.push(change);
    }
    // The plan's check tells what the other scenes would lose.
    if (holdsAsItIs) return [];
    if (sound[0]) return [sound[0]];
    if (isDead && (candidates.length > 0 || isInFolder)) return [];

    let refusal =
      candidates.length === 0 ? noSpelling(wanted) : 'No path would find the same files as now.';
    if (before.pattern !== null && !isMoved && filesOf(before).some((path) => files.has(path))) {
      refusal = `The file is one of a set. Move the whole set, as ${before.pattern}.`;
    }
    return [{ reference, to: storedPath, before, after: left, refusal }];
  }

  #newPlaceOf(before: Resolution): string {
    const [destinations, place] = [this.#destinations, placeOf(before)];
    const named = destinations.named.get(fold(place));
    if (named !== undefined) return named;
    if (before.step === null) return destinations.inFolders(place) ?? destinations.of(place);
    if (before.pattern === null) return destinations.of(place);
    // A set goes where its folder does, or where all of its files do.
    const folders = new Set(filesOf(before).map((path) => parentOf(destinations.of(path))));
    const isCarried = filesOf(before).every((path) => destinations.files.has(path));
    const [only = parentOf(place)] = isCarried && folders.size === 1 ? folders : [];
    return joinPath(destinations.folders.get(parentOf(place)) ?? only, baseName(place));
  }

  /** A path that goes through a link in a moved folder should go through the new link. */
  async #throughLink(storedPath: string, { status, step }: Resolution): Promise<string | null> {
    if (status !== 'OK' || this.#destinations.links.size === 0) return null;
    const { settings, platform, path } = this.#now;
    const project = step === 'PROJECT_RELATIVE' ? await this.#now.projectFolder() : null;
    const reach = new Reach(settings, platform);
    return this.#destinations.inFolders(
      reach.locate(parseStoredPath(storedPath), project ?? parentOf(path)).path,
    );
  }

  /** Whether each other scene that finds the file now would still find it. */
  async #holdsForOthers(reference: StoredReference, storedPath: string): Promise<boolean> {
    for (const [now, then] of this.#others) {
      const before = await now.resolve(reference);
      if (
        before.step !== null &&
        !this.#future.findsSameFiles(before, await then.resolve(reference, storedPath))
      )
        return false;
    }
    return true;
  }
}

/** A program may put a file's name straight after the path of a folder. */
export function withEndOf(like: string, path: string): string {
  return /[\\/]$/.test(path) ? path : path + (/[\\/]$/.exec(like)?.[0] ?? '');
}
