import { MANIFEST_SUFFIX } from '../../formats/manifest/file-name.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { File } from '../../graph/model/files.ts';
import { Reference, type ReferenceRow } from '../../graph/model/references.ts';
import type { RetargetRow } from '../../graph/model/retargets.ts';
import { findManifestBeside } from '../../ingest/read/manifest/beside.ts';
import { baseName, childPrefix, parentOf } from '../../paths/local-path.ts';
import { isRelative, parseStoredPath } from '../../paths/stored-path.ts';
import type { Resolution } from '../../paths/types.ts';
import { extensionOf } from '../../text/extension.ts';
import { fold } from '../../text/fold.ts';
import { HOW_TO_FORCE, referencesTo, useKey, whyUsersUnknown } from '../guards/users.ts';
import { reasonOf, Refusal, type Actor, type RetargetServices } from '../types.ts';
import { filesOf, findsSameFiles, newFoldersFor } from './follow.ts';
import { isImageList, placeOfLine, rewriteList } from './image-lists.ts';
import { readMoveRequest, type MoveRequest } from './move-request.ts';
import { Plan, type PlannedChange, type PlannedStep } from './plan.ts';
import { previewDisk } from './preview.ts';
import { savePlan } from './save.ts';
import { editInPlace, examine, newStep, putChanges } from './scene-edit.ts';
import { brokenReferringAssets } from './script-users.ts';
import { absoluteSpellings, noSpelling, placeOf, relativeSpelling, spellings } from './spelling.ts';
import { sought, View, Workspace, type IndexedScene, type Standpoint } from './workspace.ts';

export interface MoveInput {
  from: string;
  to: string;
  /** Move it although some users cannot be retargeted, or may be unknown. */
  force?: boolean | null | undefined;
}

/** Plans to move or rename a file, or a set of tiles or frames, and to retarget all its users. */
export async function planMove(
  services: RetargetServices,
  actor: Actor,
  input: MoveInput,
): Promise<RetargetRow> {
  const workspace = await Workspace.open(services, actor);
  const request = await readMoveRequest(workspace, input);
  const description = `Move ${request.from} to ${request.to}`;
  const plan = new Plan({ kind: 'MOVE', description, force: input.force ?? false });
  await new Move(workspace, plan, request).workOut();
  return savePlan(services.store, actor, plan);
}

class Move {
  readonly #workspace: Workspace;
  readonly #plan: Plan;
  readonly #request: MoveRequest;
  readonly #copies = new Map<string, PlannedStep>();
  readonly #removals: PlannedStep[] = [];

  constructor(workspace: Workspace, plan: Plan, request: MoveRequest) {
    this.#workspace = workspace;
    this.#plan = plan;
    this.#request = request;
  }

  async workOut(): Promise<void> {
    const { store, folders } = this.#workspace;
    const plan = this.#plan;
    await this.#addFiles();
    const scenes = await this.#affectedScenes();
    await this.#rewriteLists(scenes);
    const future = new View(folders, previewDisk([...plan.steps, ...this.#removals]));
    for (const scene of scenes) await this.#retarget(scene, future);
    plan.steps.push(...this.#removals);

    for (const { path, message } of await brokenReferringAssets(store, this.#request.files)) {
      this.#risk('BREAKS_USER', path, message);
    }
    const doubt = await whyUsersUnknown(store);
    if (doubt) this.#risk('USERS_UNKNOWN', null, doubt);
    plan.head.users = (await referencesTo(store, [...this.#copies.keys()])).map(useKey);
    plan.head.newFolders = await newFoldersFor(plan.steps);
  }

  async #addFiles(): Promise<void> {
    const { guards } = this.#workspace;
    const { from, to, files } = this.#request;
    const manifest = isSceneName(from) ? findManifestBeside(from) : null;
    if (manifest) files.set(manifest, to + MANIFEST_SUFFIX);
    for (const [path, destination] of files) {
      const copy = newStep('COPY', path, destination);
      await examine(this.#plan, copy, () => guards.movable(path, destination));
      if (copy.refusal) this.#plan.refuse(`${path} cannot be moved. ${copy.refusal}`);
      this.#plan.steps.push(copy);
      this.#copies.set(path, copy);
      this.#removals.push({ ...copy, action: 'REMOVE' });
    }
  }

  /** Its users, the file itself, and scenes whose search may now end at the new name. */
  async #affectedScenes(): Promise<IndexedScene[]> {
    const { store } = this.#workspace;
    const { from, to, files } = this.#request;
    const names = [to, ...files.values()].map((path) => fold(baseName(path)));
    const references = [
      ...(await referencesTo(store, [...files.keys()])),
      ...(await store.find(Reference, { where: { nameKey: { in: names } } })),
    ];
    const ids = [...new Set(references.map(({ sceneId }) => sceneId))];
    // A project file decides where the search starts for every scene under it.
    const projects = [from, to]
      .filter((path) => extensionOf(path) === 'mxp')
      .map((path) => ({ path: { prefix: childPrefix(parentOf(path)) } }));
    const or = [{ id: { in: ids } }, { path: from }, ...projects];
    const where = { kind: 'SCENE', or } as const;
    return this.#workspace.current(await store.find(File, { where, order: ['path'] }));
  }

  async #rewriteLists(scenes: readonly IndexedScene[]): Promise<void> {
    const seen = new Set<string>();
    for (const { file, references } of scenes) {
      const at = this.#workspace.now.from(file.path, file.folderId);
      for (const { type, storedPath } of references.map(sought)) {
        const list = await at.resolve(type, storedPath);
        const { path } = list.target;
        if (!isImageList(list) || !this.#involves(list) || seen.has(path)) continue;
        seen.add(path);
        await this.#rewriteList(list, at).catch((error: unknown) => {
          this.#risk('BREAKS_USER', path, `${path} cannot be rewritten. ${reasonOf(error)}`);
        });
      }
    }
  }

  async #rewriteList(list: Resolution, at: Standpoint): Promise<void> {
    const { files } = this.#request;
    const { path } = list.target;
    const folder = parentOf(files.get(path) ?? path);
    const content = await rewriteList(list, at, (line, image) => {
      const wanted = files.get(image) ?? image;
      const isUnaffected = wanted === image && folder === parentOf(path);
      if (isUnaffected || fold(placeOfLine(line, folder, at)) === fold(wanted)) return line;
      const [relative, absolute] = [
        relativeSpelling(folder, wanted, at),
        absoluteSpellings(wanted, at, line)[0],
      ];
      const spelled = isRelative(parseStoredPath(line))
        ? (relative ?? absolute)
        : (absolute ?? relative);
      if (spelled) return spelled;
      throw new Refusal(noSpelling(wanted));
    });
    if (!content) return;
    const step = this.#copies.get(path) ?? newStep('EDIT', path, null);
    if (step.action === 'EDIT') {
      await examine(this.#plan, step, () => this.#workspace.guards.writable(path));
      if (step.refusal) throw new Refusal(step.refusal);
      this.#plan.steps.push(step);
    }
    step.content = content;
  }

  async #retarget({ file, references }: IndexedScene, future: View): Promise<void> {
    const copy = this.#copies.get(file.path);
    const now = this.#workspace.now.from(file.path, file.folderId);
    const then = future.from(copy?.destination ?? file.path, file.folderId);
    const changes: PlannedChange[] = [];
    for (const reference of references) changes.push(...(await this.#follow(reference, now, then)));

    if (copy) await putChanges(this.#plan, copy, file, changes);
    else if (changes.length > 0) await editInPlace(this.#workspace, this.#plan, file, changes);
    for (const { reference, refusal } of changes) {
      if (refusal === null) continue;
      const message = `${file.path} cannot be retargeted for ${reference.storedPath}. ${refusal}`;
      this.#risk('BREAKS_USER', file.path, message);
    }
  }

  /** The change that makes a reference lead where it did before, if it needs one. */
  async #follow(
    reference: ReferenceRow,
    now: Standpoint,
    then: Standpoint,
  ): Promise<PlannedChange[]> {
    const { type, storedPath } = sought(reference);
    const { from, to, files } = this.#request;
    const [before, left] = [
      await now.resolve(type, storedPath),
      await then.resolve(type, storedPath),
    ];
    const isMoved = fold(placeOf(before)) === fold(from);
    const wanted = isMoved ? to : (files.get(placeOf(before)) ?? placeOf(before));
    const isFound = before.step !== null;
    // An output, or a missing file's path, has no file to compare: it keeps naming its place.
    const holds = (after: Resolution) =>
      isFound
        ? findsSameFiles(before, after, files) && (after.status === 'OK' || before.status !== 'OK')
        : fold(placeOf(after)) === fold(wanted);
    const isAdrift = !isFound && parseStoredPath(storedPath).kind !== 'relative' && !isMoved;
    if (isAdrift || holds(left)) return [];
    if (before.status === 'MISSING' && left.step !== null) return [];

    const candidates = await spellings(wanted, then, storedPath);
    for (const candidate of candidates) {
      const after = await then.resolve(type, candidate);
      if (holds(after)) return [{ reference, to: candidate, before, after, refusal: null }];
    }
    let refusal =
      candidates.length === 0 ? noSpelling(wanted) : 'No path would find the same files as now.';
    if (before.pattern !== null && !isMoved && this.#involves(before)) {
      refusal = `The file is one of a set. Move the whole set, as ${before.pattern}.`;
    }
    return [{ reference, to: storedPath, before, after: left, refusal }];
  }

  #involves(resolution: Resolution): boolean {
    return filesOf(resolution).some((path) => this.#request.files.has(path));
  }

  /** Stops the move unless it is forced, and is a warning either way. */
  #risk(code: string, path: string | null, message: string): void {
    this.#plan.warn(code, path, message);
    if (!this.#plan.head.force) this.#plan.refuse(`${message} ${HOW_TO_FORCE}`);
  }
}
