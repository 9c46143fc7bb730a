import { isImageName } from '../../../formats/image/index.ts';
import { MANIFEST_SUFFIX } from '../../../formats/manifest/file-name.ts';
import { formatOf } from '../../../formats/registry.ts';
import { isSceneName } from '../../../formats/scene/index.ts';
import { standInProblem } from '../../../maxfile/stand-in.ts';
import { fileRow } from '../../../graph/model/file-rows.ts';
import type { FileRow } from '../../../graph/model/files.ts';
import { findManifestBeside } from '../../../ingest/read/manifest/beside.ts';
import { companionsOnDisk } from '../../../paths/companions.ts';
import { realFileSystem } from '../../../paths/file-system.ts';
import { pathInInstallation } from '../../../paths/installation.ts';
import { baseName, joinPath, parentOf } from '../../../paths/local-path.ts';
import {
  isRelative,
  nameOf,
  parseStoredPath,
  type StoredPath,
} from '../../../paths/stored-path.ts';
import type { Resolution } from '../../../paths/types.ts';
import { variableIn } from '../../../paths/variables.ts';
import { filesAt } from '../../guards/users.ts';
import { examine, newStep } from '../edit/steps.ts';
import type { Holder, StoredReference } from '../holder.ts';
import type { Plan, PlannedStep } from '../plan.ts';
import type { Workspace } from '../workspace.ts';
import type { CollectionLayout } from './collection-layout.ts';
import { includesOf, namedFiles } from './named-files.ts';
import { resolverFor } from './open-scenes.ts';

const HEAD_BYTES = 64;

/** One path in a collected file, and what became of the files that it leads to. */
export interface Need {
  reference: StoredReference;
  found: Resolution;
  /** Where the path must lead in the collection, with its placeholders; null if it stays as it is. */
  place: string | null;
  /** Why its files are not collected. */
  refusal: string | null;
}

export interface CollectedHolder {
  holder: Holder;
  step: PlannedStep;
  needs: Need[];
}

/** Gathers the copies of scenes and of all that they load, to any depth. */
export class Collection {
  readonly holders: CollectedHolder[] = [];
  /** By destination. A file may have several: under each name that it is loaded by. */
  readonly copies = new Map<string, PlannedStep>();
  readonly #workspace: Workspace;
  readonly #plan: Plan;
  readonly #layout: CollectionLayout;

  constructor(workspace: Workspace, plan: Plan, layout: CollectionLayout) {
    this.#workspace = workspace;
    this.#plan = plan;
    this.#layout = layout;
  }

  /** Gives the reason where one of the scenes themselves cannot be copied. */
  async gather(tops: readonly FileRow[]): Promise<string | null> {
    // They keep their names, whatever they load.
    for (const { path } of tops) this.#layout.placeScene(path);
    const plain: [Need, Holder][] = [];
    let next = 0;
    for (const top of tops) {
      const { refusal } = await this.#add(top.path, this.#layout.placeScene(top.path), null);
      if (refusal) return `${top.path} cannot be collected. ${refusal}`;
      // The list grows as it is read. Overlays and disabled xrefs count: each scene may be opened.
      for (let item; (item = this.holders[next]); next++) {
        const { holder, step, needs } = item;
        const resolve = await resolverFor(this.#workspace, this.#plan, holder, top, tops);
        for (const reference of holder.references) {
          const found = await resolve(reference);
          const need: Need = { reference, found, place: null, refusal: null };
          needs.push(need);
          if (found.problem)
            this.#plan.warn('DEPENDENCIES_UNKNOWN', holder.file.path, found.problem.message);
          // Documents have their say on the layout first, so that few files are copied twice.
          if (holder.kind === 'scene' && isImageName(found.target.path)) plain.push([need, holder]);
          else await this.#meet(need, holder, step);
        }
      }
    }
    for (const [need, holder] of plain) await this.#meet(need, holder, null);
    return null;
  }

  /** Copies a file with its companions, and queues what it names. */
  async #add(path: string, destination: string, user: FileRow | null): Promise<PlannedStep> {
    const known = this.copies.get(destination);
    if (known) return known;
    const step = await this.#copy(path, destination);
    if (step.refusal) return step;

    for (const companion of (await companionsOnDisk(this.#workspace.now.disk, [path])).keys()) {
      const real = await this.#workspace.now.disk.locate(companion);
      const place = joinPath(parentOf(destination), baseName(companion));
      if (real?.kind === 'file' && !this.copies.has(place))
        await this.#copy(real.path, place).then(() => this.#queue(real.path, place, user));
    }
    await this.#queue(path, destination, user);
    return step;
  }

  /** Copies a file alone, without what it names. */
  async addBeside(path: string, folder: string): Promise<void> {
    const destination = this.#layout.placeAsset(path, folder);
    if (!this.copies.has(destination)) await this.#copy(path, destination);
  }

  async #copy(path: string, destination: string): Promise<PlannedStep> {
    const { guards } = this.#workspace;
    const step = newStep('COPY', path, destination);
    await examine(this.#plan, step, async () => {
      if (this.#plan.head.delivery === 'FOLDER') await guards.creatable(destination);
      const stats = await guards.readable(path);
      const standIn = standInProblem(Buffer.from(await realFileSystem.read(path, HEAD_BYTES)));
      if (standIn) this.#plan.warn('NOT_SELF_CONTAINED', path, standIn.message);
      return stats;
    });
    this.copies.set(destination, step);
    this.#plan.steps.push(step);
    return step;
  }

  async #queue(path: string, destination: string, user: FileRow | null): Promise<void> {
    const step = this.copies.get(destination);
    if (!step || step.refusal || isImageName(path)) return;
    const blank = fileRow(path, { size: step.size ?? 0, modifiedMs: 0, twin: false });
    const [row = blank] = await filesAt(this.#workspace.store, [path]);
    const [holder] = await this.#workspace.current([row]);
    if (!holder) return;

    const { kind, file } = holder;
    const manifest = kind === 'scene' ? findManifestBeside(path) : null;
    if (manifest) await this.#copy(manifest, destination + MANIFEST_SUFFIX);
    const isWhole =
      kind === 'scene'
        ? file.readState === 'COMPLETE'
        : file.coverage === 'FOLLOWED' ||
          (file.coverage === null && formatOf(file.name)?.kind !== 'document');
    if (!isWhole) {
      const cause =
        kind !== 'scene'
          ? 'The document could not be followed'
          : file.folderId === null
            ? 'The scene is not indexed'
            : 'The scene was not read in full';
      this.#plan.warn(
        'DEPENDENCIES_UNKNOWN',
        path,
        `${cause}, so it may need files that are not collected.`,
      );
    }
    if (formatOf(file.name)?.kind === 'script')
      await this.#addIncludes(file, destination, user ?? file);
    else if (holder.references.length > 0 || kind === 'scene')
      this.holders.push({
        holder: { ...holder, user: kind === 'scene' ? null : user },
        step,
        needs: [],
      });
  }

  async #meet(need: Need, holder: Holder, own: PlannedStep | null): Promise<void> {
    const { reference, found } = need;
    const stored = parseStoredPath(reference.storedPath);
    // Every workstation has its own copy of what comes with 3ds Max.
    const isShipped =
      found.status === 'INSTALLATION' ||
      (found.step === 'STORED_PATH' &&
        pathInInstallation(stored) !== null &&
        !this.#workspace.guards.isIndexed(found.target.path));
    if (
      found.status === 'OUTPUT' ||
      found.status === 'NOT_NEEDED' ||
      isShipped ||
      stored.kind === 'empty'
    )
      return;
    if (found.target.entry?.kind === 'folder')
      return void (need.refusal = 'The path names a folder, which is not collected.');
    if (found.status === 'MISSING')
      return void (need.refusal = 'The file is missing, so it is not collected.');

    const files = await namedFiles(this.#workspace.now.disk, found, nameOf(stored));
    if (files.length === 0) {
      if (!reference.written?.searchedByHost)
        need.refusal = 'The path cannot be followed here, so nothing is collected for it.';
      return;
    }
    const source = parentOf(files[0]?.named ?? '');
    const isScene =
      found.pattern === null &&
      isSceneName(found.target.path) &&
      (await filesAt(this.#workspace.store, [found.target.path]))[0]?.kind !== 'ASSET';
    const mirror =
      holder.kind !== 'scene' &&
      own?.destination &&
      isRelative(stored) &&
      found.step === 'STORED_PATH'
        ? this.#mirror(own.destination, stored, source)
        : null;
    const user = holder.kind === 'scene' ? holder.file : holder.user;

    for (const { named, real } of files) {
      const destination = isScene
        ? this.#layout.placeScene(real)
        : this.#layout.placeAsset(named, mirror ?? undefined);
      const { refusal } = await this.#add(real, destination, user);
      if (refusal) need.refusal ??= `The file is not collected. ${refusal}`;
      need.place =
        found.pattern === null
          ? destination
          : joinPath(parentOf(destination), baseName(found.pattern));
    }
  }

  /** The folder at which a relative path in a copy leads to its file unchanged; null if it cannot be had. */
  #mirror(copy: string, stored: StoredPath, source: string): string | null {
    const folder = joinPath(parentOf(copy), ...stored.segments.slice(0, -1));
    return variableIn(stored.segments[0] ?? '') === null && this.#layout.claim(source, folder)
      ? folder
      : null;
  }

  /** A script's text is never rewritten, so its includes must lie where it expects them. */
  async #addIncludes(script: FileRow, destination: string, user: FileRow): Promise<void> {
    for (const { storedPath, target, source } of await includesOf(this.#workspace, script, user)) {
      const stored = parseStoredPath(storedPath ?? '');
      const mirror =
        target && isRelative(stored) ? this.#mirror(destination, stored, parentOf(target)) : null;
      if (target)
        await this.#add(target, this.#layout.placeAsset(target, mirror ?? undefined), user);
      if (mirror) continue;
      const why = target
        ? 'Its file is collected, but the script is not rewritten'
        : 'Its file is not known or not found, and is not collected';
      this.#plan.warn('NOT_SELF_CONTAINED', script.path, `${source}: ${why}.`);
    }
  }
}
