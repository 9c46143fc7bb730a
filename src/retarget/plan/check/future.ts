import type { FileRow } from '../../../graph/model/files.ts';
import { parentOf } from '../../../paths/local-path.ts';
import type { Resolution } from '../../../paths/types.ts';
import type { Holder } from '../holder.ts';
import type { PlannedStep } from '../plan.ts';
import { View, type Place } from '../view.ts';
import type { Workspace } from '../workspace.ts';
import { previewDisk } from './preview.ts';
import { SameContent } from './same-content.ts';

/** The library as a plan's steps would leave it. */
export class Future {
  readonly view: View;
  readonly sameContent: SameContent;
  /** For each copy, its original. */
  readonly #origins = new Map<string, string>();
  readonly #moves = new Map<string, string>();

  constructor(workspace: Workspace, steps: readonly PlannedStep[]) {
    const open = steps.filter(({ refusal }) => refusal === null);
    this.view = new View(workspace.folders, previewDisk(open));
    this.sameContent = new SameContent(workspace, this.view, this.#origins);
    for (const { action, path, destination } of open) {
      if (destination !== null) this.#origins.set(destination, path);
      if (destination !== null && action === 'REMOVE') this.#moves.set(path, destination);
    }
  }

  /** Where a file will be. */
  placeOf(file: Place): Place {
    return { path: this.#moves.get(file.path) ?? file.path, folderId: file.folderId ?? null };
  }

  /** Whether `after` finds the files that `before` did, or their copies. */
  findsSameFiles(before: Resolution, after: Resolution): boolean {
    return this.sameContent.isSameFiles(before, after);
  }
}

/** One scene for each way in which the search starts elsewhere than at the holder's own place. */
export function otherStarts(
  holder: Holder,
  loaders: readonly FileRow[],
  future: Future,
): FileRow[] {
  const keyOf = (file: FileRow) => `${file.directory}\0${parentOf(future.placeOf(file).path)}`;
  const starts = new Map(loaders.toReversed().map((file) => [keyOf(file), file]));
  starts.delete(keyOf(holder.kind === 'list' ? (holder.user ?? holder.file) : holder.file));
  return [...starts.values()];
}
