import { isImageName } from '../../../formats/image/index.ts';
import { File } from '../../../graph/model/files.ts';
import { companionsOnDisk, renamedCompanion } from '../../../paths/companions.ts';
import { baseName, joinPath, parentOf } from '../../../paths/local-path.ts';
import type { Resolution } from '../../../paths/types.ts';
import { fold } from '../../../text/fold.ts';
import { filesOf } from '../follow.ts';
import { isHolder, loadHolders } from '../load-holders.ts';
import type { View } from '../view.ts';
import type { Workspace } from '../workspace.ts';

/**
 * Whether other files can stand in for those that a path finds now. Equal bytes are not enough:
 * a copy of a list, a document, a scene or a cache loads what lies beside the copy.
 */
export class SameContent {
  readonly #workspace: Workspace;
  readonly #view: View;
  readonly #origins: ReadonlyMap<string, string>;
  readonly #answers = new Map<string, boolean>();

  /** The other files are found in `view`, where `origins` has the original of each new one. */
  constructor(workspace: Workspace, view: View, origins: ReadonlyMap<string, string> = new Map()) {
    this.#workspace = workspace;
    this.#view = view;
    this.#origins = origins;
  }

  /** Whether `after` finds the very files that `before` did, or the plan's copies of them. */
  isSameFiles(before: Resolution, after: Resolution): boolean {
    const wanted = filesOf(before);
    const found = new Set(filesOf(after).map((path) => this.#originOf(path)));
    return wanted.length === found.size && wanted.every((path) => found.has(path));
  }

  async holds(before: Resolution, after: Resolution): Promise<boolean> {
    if (this.isSameFiles(before, after)) return true;
    if (!(await this.isSameBytes(before, after))) return false;
    const found = filesOf(after);
    for (const [index, path] of filesOf(before).entries()) {
      if (!(await this.#loadsTheSame(path, found[index] ?? '', before.pattern !== null)))
        return false;
    }
    return true;
  }

  async isSameBytes(before: Resolution, after: Resolution): Promise<boolean> {
    const [wanted, found] = [filesOf(before), filesOf(after)];
    if (wanted.length !== found.length) return false;
    for (const [index, path] of wanted.entries())
      if (!(await this.#areEqual(path, found[index] ?? ''))) return false;
    return true;
  }

  async #loadsTheSame(original: string, copy: string, isInSet: boolean): Promise<boolean> {
    if (isImageName(original) || this.#originOf(copy) === original) return true;
    const key = `${original}\0${copy}`;
    const known = this.#answers.get(key);
    if (known !== undefined) return known;
    // Files may load each other.
    this.#answers.set(key, true);
    const answer =
      (isInSet || (await this.#hasCompanions(original, copy))) &&
      (await this.#leadsTheSame(original, copy));
    this.#answers.set(key, answer);
    return answer;
  }

  async #hasCompanions(original: string, copy: string): Promise<boolean> {
    for (const [companion] of await companionsOnDisk(this.#workspace.now.disk, [original])) {
      const name = renamedCompanion(baseName(companion), baseName(original), baseName(copy));
      const other = name && (await this.#view.disk.locate(joinPath(parentOf(copy), name)));
      if (!other || !(await this.#areEqual(companion, other.path))) return false;
    }
    return true;
  }

  async #leadsTheSame(original: string, copy: string): Promise<boolean> {
    const { store, now } = this.#workspace;
    const rows = await store.find(File, { where: { pathKey: fold(original), and: [isHolder] } });
    const files = rows.filter(({ path }) => path === original);
    for (const holder of await loadHolders(store, files, now)) {
      const [here, there] = [now.of(holder), this.#view.of(holder, { path: copy })];
      for (const reference of holder.references) {
        const before = await here.resolve(reference);
        if (before.status === 'OUTPUT' || filesOf(before).length === 0) continue;
        if (!(await this.holds(before, await there.resolve(reference)))) return false;
      }
    }
    return true;
  }

  #areEqual(path: string, other: string): Promise<boolean> {
    return this.#workspace.contents.areEqual(path, this.#originOf(other));
  }

  #originOf(path: string): string {
    return this.#origins.get(path) ?? path;
  }
}
