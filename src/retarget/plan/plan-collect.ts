import { readdir } from 'node:fs/promises';
import { MANIFEST_SUFFIX } from '../../formats/manifest/file-name.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { fileRow } from '../../graph/model/file-rows.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import type { ReferenceRow } from '../../graph/model/references.ts';
import type { RetargetRow } from '../../graph/model/retargets.ts';
import { findById } from '../../graph/store/scan.ts';
import { findManifestBeside } from '../../ingest/read/manifest/beside.ts';
import { baseName, joinPath, parentOf } from '../../paths/local-path.ts';
import { formatStoredPath, parseStoredPath, relativeBetween } from '../../paths/stored-path.ts';
import type { Resolution } from '../../paths/types.ts';
import { badInput, codeOf, reasonOf, type Actor, type RetargetServices } from '../types.ts';
import { CollectionLayout } from './collection-layout.ts';
import { filesOf, findsSameFiles, newFoldersFor } from './follow.ts';
import { isImageList, rewriteList } from './image-lists.ts';
import { isAliased, localArgument, outside } from './move-request.ts';
import { Plan, type PlannedChange, type PlannedStep } from './plan.ts';
import { previewDisk } from './preview.ts';
import { savePlan } from './save.ts';
import { examine, newStep, putChanges } from './scene-edit.ts';
import { sought, View, Workspace, type IndexedScene, type Standpoint } from './workspace.ts';

/** Plans to copy a scene and all that it needs into a new or empty folder that stands alone. */
export async function planCollect(
  services: RetargetServices,
  actor: Actor,
  scene: FileRow,
  to: string,
): Promise<RetargetRow> {
  const workspace = await Workspace.open(services, actor, actor.local);
  const root = await emptyFolder(workspace, to, actor);
  const plan = new Plan({ kind: 'COLLECT', description: `Collect ${scene.path} into ${root}` });
  await new Collection(workspace, plan, new CollectionLayout(root, scene.path)).workOut(scene);

  const paths = plan.steps.flatMap(({ path, destination }) => [path, destination ?? path]);
  plan.head.outside =
    Boolean(actor.local) && !paths.every((path) => workspace.guards.isIndexed(path));
  plan.head.newFolders = await newFoldersFor(plan.steps);
  return savePlan(services.store, actor, plan);
}

class Collection {
  readonly #workspace: Workspace;
  readonly #plan: Plan;
  readonly #layout: CollectionLayout;
  readonly #copies = new Map<string, PlannedStep>();
  readonly #scenes: IndexedScene[] = [];

  constructor(workspace: Workspace, plan: Plan, layout: CollectionLayout) {
    this.#workspace = workspace;
    this.#plan = plan;
    this.#layout = layout;
  }

  async workOut(top: FileRow): Promise<void> {
    const refusal = await this.#addScene(top);
    if (refusal) return this.#plan.refuse(`${top.path} cannot be collected. ${refusal}`);
    // The list grows as xrefs are met. Overlays and disabled ones count: each scene may be opened.
    for (const scene of this.#scenes) await this.#addDependencies(scene);
    // Assets first, so that a scene never lies there without them.
    this.#plan.steps.reverse();
    const future = new View(this.#workspace.folders, previewDisk(this.#plan.steps));
    for (const scene of this.#scenes) await this.#retarget(scene, future);
  }

  async #addScene(row: FileRow): Promise<string | null> {
    const destination = this.#layout.placeScene(row.path);
    const refusal = await this.#addCopy(row.path, destination);
    if (refusal) return refusal;
    const manifest = findManifestBeside(row.path);
    if (manifest) await this.#addCopy(manifest, destination + MANIFEST_SUFFIX);
    for (const scene of await this.#workspace.current([row])) {
      this.#scenes.push(scene);
      if (scene.file.readState === 'COMPLETE') continue;
      const message =
        'The scene was not read in full, so it may need files that are not collected.';
      this.#plan.warn('DEPENDENCIES_UNKNOWN', row.path, message);
    }
    return null;
  }

  async #addDependencies({ file, references }: IndexedScene): Promise<void> {
    const at = this.#workspace.now.from(file.path, file.folderId);
    for (const { type, storedPath } of references.map(sought)) {
      const found = await at.resolve(type, storedPath);
      if (found.status === 'OUTPUT' || found.target.entry?.kind === 'folder') continue;
      const isNew = !this.#copies.has(found.target.path);
      for (const path of filesOf(found))
        if (!this.#copies.has(path)) await this.#addFile(path, found);
      if (isNew && isImageList(found)) await this.#rewriteList(found, at);
      if (found.problem) this.#plan.warn('DEPENDENCIES_UNKNOWN', file.path, found.problem.message);
    }
  }

  async #addFile(path: string, { target, pattern }: Resolution): Promise<void> {
    const isWhole = path === target.path && pattern === null && isSceneName(path);
    const blank = fileRow(path, target.entry);
    const row = isWhole ? ((await findById(this.#workspace.store, File, blank.id)) ?? blank) : null;
    if (row?.kind === 'SCENE') await this.#addScene(row);
    else await this.#addCopy(path, this.#layout.placeAsset(path));
  }

  async #addCopy(path: string, destination: string): Promise<string | null> {
    const { guards } = this.#workspace;
    const step = newStep('COPY', path, destination);
    await examine(this.#plan, step, () =>
      guards.creatable(destination).then(() => guards.readable(path)),
    );
    this.#copies.set(path, step);
    this.#plan.steps.push(step);
    return step.refusal;
  }

  async #rewriteList(list: Resolution, at: Standpoint): Promise<void> {
    const step = this.#copies.get(list.target.path);
    if (!step?.destination || step.refusal) return;
    const folder = parentOf(step.destination);
    try {
      step.content = await rewriteList(list, at, (line, image) => {
        const copy = this.#copies.get(image);
        return copy?.destination && !copy.refusal ? wayFrom(folder, copy.destination) : line;
      });
    } catch (error) {
      this.#plan.warn(
        'NOT_SELF_CONTAINED',
        step.path,
        `The list stays as it is. ${reasonOf(error)}`,
      );
    }
    const missing = list.members.filter(({ entry }) => !entry).length;
    if (missing > 0)
      this.#plan.warn('NOT_SELF_CONTAINED', step.path, `${missing} of its images are missing.`);
  }

  async #retarget({ file, references }: IndexedScene, future: View): Promise<void> {
    const step = this.#copies.get(file.path);
    if (!step?.destination) return;
    const now = this.#workspace.now.from(file.path, file.folderId);
    const then = future.from(step.destination);
    const changes: PlannedChange[] = [];
    for (const reference of references) changes.push(...(await this.#follow(reference, now, then)));
    await putChanges(this.#plan, step, file, changes);
  }

  async #follow(
    reference: ReferenceRow,
    now: Standpoint,
    then: Standpoint,
  ): Promise<PlannedChange[]> {
    const { type, storedPath } = sought(reference);
    const before = await now.resolve(type, storedPath);
    if (before.status === 'OUTPUT' || storedPath.trim() === '') return [];
    const refused = async (refusal: string) => [
      { reference, to: storedPath, before, after: await then.resolve(type, storedPath), refusal },
    ];
    if (before.status === 'MISSING') return refused('The file is missing, so it is not collected.');
    const copy = this.#copies.get(before.target.path);
    if (!copy?.destination) return refused('The path names a folder, which is not collected.');
    const lost = filesOf(before)
      .map((path) => this.#copies.get(path)?.refusal)
      .find(Boolean);
    if (lost) return refused(`The file is not collected. ${lost}`);

    const name = baseName(before.pattern ?? copy.destination);
    const to = wayFrom(parentOf(then.path), joinPath(parentOf(copy.destination), name));
    const after = await then.resolve(type, to);
    if (!findsSameFiles(before, after, this.#layout.placed)) {
      return refused(
        `${to} would not find just the collected files. Collect into a folder outside any project.`,
      );
    }
    return to === storedPath ? [] : [{ reference, to, before, after, refusal: null }];
  }
}

function wayFrom(folder: string, path: string): string {
  const way = relativeBetween(parseStoredPath(folder), parseStoredPath(path));
  if (!way) throw new Error(`${path} is not in the collection at ${folder}.`);
  return formatStoredPath(way);
}

async function emptyFolder(workspace: Workspace, given: string, { local }: Actor): Promise<string> {
  const named = localArgument(workspace, given);
  if (!local && !(await isAliased(workspace, named))) throw outside(named);
  const root = await workspace.realSpelling(named);
  if (!local && !workspace.guards.isIndexed(root)) throw outside(named);
  const items = await readdir(root).catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT') return [];
    throw badInput(`${root} cannot be collected into. ${reasonOf(error)}`);
  });
  if (items.length > 0) throw badInput(`${root} is not empty. Collect into a new or empty folder.`);
  return root;
}
