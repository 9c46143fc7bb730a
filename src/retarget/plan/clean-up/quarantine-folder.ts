import { randomBytes } from 'node:crypto';
import type { FileRow } from '../../../graph/model/files.ts';
import {
  folderIgnoreTest,
  isNeverWalked,
  QUARANTINE_FOLDER,
} from '../../../ingest/discover/ignore.ts';
import { baseName, joinPath } from '../../../paths/local-path.ts';
import { badInput, type Actor } from '../../types.ts';
import { isAliased, localArgument, outside } from '../arguments.ts';
import { examine, newStep } from '../edit/steps.ts';
import type { Plan, PlannedStep } from '../plan.ts';
import type { Workspace } from '../workspace.ts';

/** Where the files of one plan wait: under a folder of the day and time, at the paths that they had. */
export class QuarantineFolder {
  readonly #workspace: Workspace;
  readonly #given: string | null;
  readonly #name = `${new Date().toISOString().slice(0, 19).replace('T', '_').replaceAll(':', '')}-${randomBytes(2).toString('hex')}`;

  /** Without `to`, each indexed folder has its own, which keeps the files on their volume. */
  static async open(
    workspace: Workspace,
    { local }: Actor,
    to: string | null | undefined,
  ): Promise<QuarantineFolder> {
    if (!to) return new QuarantineFolder(workspace, null);
    const named = localArgument(workspace, to);
    if (!local && !(await isAliased(workspace, named))) throw outside(named);
    const path = await workspace.realSpelling(named);
    const folder = workspace.now.folderOf(path);
    if (!folder && !local) throw outside(named);
    if (
      folder &&
      !path.slice(folder.path.length).split('/').some(isNeverWalked) &&
      !folderIgnoreTest(folder)(joinPath(path, 'file'))
    ) {
      throw badInput(
        `${path} is indexed, so the files would not leave the library. Name a folder that is not.`,
      );
    }
    return new QuarantineFolder(workspace, path);
  }

  private constructor(workspace: Workspace, given: string | null) {
    this.#workspace = workspace;
    this.#given = given;
  }

  get isOutside(): boolean {
    return this.#given !== null && !this.#workspace.guards.isIndexed(this.#given);
  }

  /** The step that takes a file there, which may have a refusal. A `REMOVE` must follow it. */
  async stepFor(plan: Plan, { path }: FileRow): Promise<PlannedStep> {
    const root = this.#workspace.now.folderOf(path)?.path;
    if (root === undefined)
      return {
        ...newStep('COPY', path, path),
        refusal: 'A link brings it into the index from outside the indexed folders.',
      };
    const top =
      this.#given === null
        ? joinPath(root, QUARANTINE_FOLDER, this.#name)
        : joinPath(this.#given, this.#name, baseName(root));
    const destination = joinPath(top, path.slice(root.length));
    const step = newStep('COPY', path, destination);
    await examine(plan, step, () => this.#workspace.guards.movable(path, destination));
    return step;
  }
}
