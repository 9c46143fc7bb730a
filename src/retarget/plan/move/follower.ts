import type { FileRow } from '../../../graph/model/files.ts';
import { parseStoredPath } from '../../../paths/stored-path.ts';
import type { Resolution } from '../../../paths/types.ts';
import { fold } from '../../../text/fold.ts';
import type { Future } from '../check/future.ts';
import { filesOf } from '../follow.ts';
import type { Holder, StoredReference } from '../holder.ts';
import type { PlannedChange } from '../plan.ts';
import { noSpelling, placeOf, spellings } from '../spelling.ts';
import type { Standpoint } from '../view.ts';
import type { Workspace } from '../workspace.ts';
import type { MoveRequest } from './move-request.ts';

/** Finds the changes that keep one file's paths leading to their files through a move. */
export class Follower {
  readonly #future: Future;
  readonly #request: MoveRequest;
  readonly #now: Standpoint;
  readonly #then: Standpoint;
  /** The same two, for each other scene that may be the open one. */
  readonly #others: [now: Standpoint, then: Standpoint][];

  constructor(
    { now }: Workspace,
    future: Future,
    request: MoveRequest,
    holder: Holder,
    starts: readonly FileRow[],
  ) {
    const { path } = future.placeOf(holder.file);
    const open = holder.kind === 'list' && holder.user ? future.placeOf(holder.user) : undefined;
    this.#future = future;
    this.#request = request;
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
    const { from, to, files } = this.#request;
    const [before, left] = [
      await this.#now.resolve(reference),
      await this.#then.resolve(reference),
    ];
    const isMoved = fold(placeOf(before)) === fold(from);
    const wanted = isMoved ? to : (files.get(placeOf(before)) ?? placeOf(before));
    const isFound = before.step !== null;
    // An output, or a missing file's path, has no file to compare: it keeps naming its place.
    const holds = (after: Resolution) =>
      isFound
        ? this.#future.findsSameFiles(before, after) &&
          (after.status === 'OK' || before.status !== 'OK')
        : fold(placeOf(after)) === fold(wanted);

    const isAdrift = !isFound && parseStoredPath(storedPath).kind !== 'relative' && !isMoved;
    if (isAdrift || (!isFound && left.step !== null)) return [];
    const holdsAsItIs = holds(left);
    if (holdsAsItIs && (!isFound || (await this.#holdsForOthers(reference, storedPath)))) return [];

    const candidates = await spellings(wanted, this.#then, storedPath);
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
    // Nothing is lost with a path that leads to nothing now.
    if (
      !isFound &&
      before.status !== 'OUTPUT' &&
      !isMoved &&
      candidates.length > 0 &&
      before.possible.length === 0
    )
      return [];

    let refusal =
      candidates.length === 0 ? noSpelling(wanted) : 'No path would find the same files as now.';
    if (before.pattern !== null && !isMoved && filesOf(before).some((path) => files.has(path))) {
      refusal = `The file is one of a set. Move the whole set, as ${before.pattern}.`;
    }
    return [{ reference, to: storedPath, before, after: left, refusal }];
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
