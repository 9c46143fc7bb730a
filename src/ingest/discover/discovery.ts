import { isSceneName } from '../../formats/scene/index.ts';
import { File } from '../../graph/model/files.ts';
import { Alias, Directory, type AliasRow, type DirectoryRow } from '../../graph/model/folders.ts';
import { put, remove } from '../../graph/query/change.ts';
import { findById, scan } from '../../graph/store/scan.ts';
import { baseName, isInside, parentOf } from '../../paths/local-path.ts';
import { digest } from '../../text/digest.ts';
import type { Run } from '../run.ts';
import { departures, fileChanges } from './file-changes.ts';
import { digestOfFiles, withStamps, type Place } from './listing.ts';
import { looksUnmounted, markedAway, wasMounted } from './mounts.ts';
import { walk, type Visit } from './walk.ts';

const FILES_PER_WRITE = 4000;

/**
 * Brings the stored files of a folder up to date, and marks those that need reading. With `scope`
 * it looks only at those paths: a file's directory, or a directory with all that is under it.
 */
export async function discover(run: Run, scope: readonly string[] | null): Promise<void> {
  const where = { folderId: run.folder.id };
  const directories = await run.store.find(Directory, { where });
  const aliases = await run.store.find(Alias, { where });
  const narrow = scope?.every((path) => isInside(run.folder.path, parentOf(path))) ? scope : null;
  const discovery = new Discovery(run, directories, aliases, narrow);
  await discovery.run();
  // Only the whole walk knows what links bring into the folder.
  if (narrow && discovery.linksChanged) await discover(run, null);
}

function directoryId(path: string): string {
  return `y${digest(path)}`;
}

class Discovery {
  linksChanged = false;
  readonly #run: Run;
  readonly #scope: readonly string[] | null;
  readonly #known: Map<string, DirectoryRow>;
  readonly #aliases: readonly AliasRow[];
  readonly #visited = new Set<string>();
  /** Not looked into, so what is stored of them and under them stands. */
  readonly #passed = new Set<string>();
  #changed: { visit: Visit; row: DirectoryRow; aliases: AliasRow[] }[] = [];
  #changedFiles = 0;

  constructor(
    run: Run,
    known: DirectoryRow[],
    aliases: AliasRow[],
    scope: readonly string[] | null,
  ) {
    this.#run = run;
    this.#scope = scope;
    this.#known = new Map(known.map((row) => [row.path, row]));
    this.#aliases = aliases;
  }

  async run(): Promise<void> {
    const run = this.#run;
    const startPaths = new Set(
      this.#scope?.map((path) => this.#knownAbove(path)) ?? [run.folder.path],
    );
    const starts: Place[] = [];
    for (const path of startPaths)
      starts.push({ path, twin: (await run.disk.locate(path))?.twin ?? false });

    const visits = walk(starts, {
      root: run.folder.path,
      disk: run.disk,
      isIgnored: run.isIgnored,
      followsLinks: !this.#scope,
      enters: (path) => this.#enters(path),
    });
    let seen = 0;
    for await (const visit of visits) {
      const old = this.#known.get(visit.path);
      if (old && visit.path !== run.folder.path && (await looksUnmounted(run, visit, old)))
        await this.#keepAway(old);
      else this.#note(visit);
      run.progress('walk', (seen += visit.files.length), null);
      if (this.#changedFiles >= FILES_PER_WRITE) await this.#flush();
    }
    await this.#flush();
    await this.#removeVanished([...startPaths]);
  }

  #knownAbove(path: string): string {
    let directory = parentOf(path);
    while (directory !== this.#run.folder.path && !this.#known.has(directory)) {
      directory = parentOf(directory);
    }
    return directory;
  }

  async #enters(path: string): Promise<boolean> {
    const { folder, folders, store } = this.#run;
    if (!isInside(folder.path, path)) {
      // Where links from two folders meet, the first one keeps the directory.
      if (folders.some((other) => isInside(other.path, path))) return false;
      return this.#known.has(path) || !(await findById(store, Directory, directoryId(path)));
    }
    if (!this.#scope || !this.#known.has(path)) return true;
    if (this.#scope.some((wanted) => isInside(wanted, path))) return true;
    this.#passed.add(path);
    return false;
  }

  async #keepAway(old: DirectoryRow): Promise<void> {
    this.#visited.add(old.path);
    this.#passed.add(old.path);
    if (!old.away) await this.#run.write([put(Directory, [markedAway(old)])]);
  }

  #note(visit: Visit): void {
    const { path } = visit;
    const folderId = this.#run.folder.id;
    const old = this.#known.get(path);
    this.#visited.add(path);
    const { aliases, error } = this.#linksOf(visit);
    if (visit.error) this.#passed.add(path);

    const content = [
      digestOfFiles(visit.files),
      ...aliases.map((alias) => `${alias.path}>${alias.realPath}`),
      ...visit.ignoredFiles,
    ];
    const row: DirectoryRow = {
      id: directoryId(path),
      folderId,
      path,
      digest: visit.error ? '' : digest(content.join('\0')),
      error: visit.error ?? error,
      ignoredScenes: visit.ignoredFiles.filter(isSceneName).length,
      identity: visit.status?.identity ?? old?.identity ?? null,
      away: null,
    };
    if (old?.digest === row.digest && old.error === row.error && old.identity === row.identity)
      return;
    if (old?.away) this.#run.affected.everything();
    if (!old) this.#run.affected.moved(baseName(path));
    for (const name of visit.ignoredFiles) this.#run.affected.moved(name);
    this.#changed.push({ visit, row, aliases });
    this.#changedFiles += visit.files.length + 1;
  }

  /** A link to an indexed directory that now leads nowhere may be an unmounted share. */
  #linksOf(visit: Visit): { aliases: AliasRow[]; error: string | null } {
    const folderId = this.#run.folder.id;
    const [misspelt] = visit.misspelt;
    let error = misspelt ? `${misspelt} cannot be read: its name is not UTF-8. Rename it.` : null;
    for (const { path, cause } of visit.unexamined) {
      error ??= `${path} could not be read (${cause}).`;
      this.#passed.add(path);
    }
    const aliases = visit.links.flatMap((path, index): AliasRow[] => {
      const realPath = visit.targets[index]?.path;
      if (realPath)
        return [{ id: `a${digest(path)}`, folderId, directory: visit.path, path, realPath }];
      if (isSceneName(path)) error ??= `${path} is a link that leads nowhere.`;
      const old = this.#aliases.find((alias) => alias.path === path);
      if (!old || !this.#known.has(old.realPath)) return [];
      if (isInside(this.#run.folder.path, old.realPath)) return [];
      error = `${path} leads to ${old.realPath}, which cannot be reached.`;
      this.#passed.add(old.realPath);
      return [old];
    });
    return { aliases, error };
  }

  async #flush(): Promise<void> {
    const changed = this.#changed;
    if (changed.length === 0) return;
    [this.#changed, this.#changedFiles] = [[], 0];

    const listed = changed.filter(({ visit }) => !visit.error);
    const paths = listed.map(({ visit }) => visit.path);
    const where = { folderId: { present: true } };
    const stored = await this.#run.store.findEach(File, 'directory', paths, { where });
    const aliases = listed.flatMap((entry) => entry.aliases);
    this.#compareAliases(paths, aliases);
    await this.#run.write([
      ...fileChanges(
        this.#run,
        stored.flat(),
        listed.flatMap(({ visit }) => withStamps(visit.files)),
      ),
      put(
        Directory,
        changed.map(({ row }) => row),
      ),
      remove(Alias, { directory: { in: paths } }),
      put(Alias, aliases),
    ]);
  }

  #compareAliases(directories: readonly string[], now: readonly AliasRow[]): void {
    const inside = new Set(directories);
    const textOf = (rows: readonly AliasRow[]) =>
      rows
        .map((row) => `${row.path}>${row.realPath}`)
        .sort()
        .join('\0');
    if (textOf(this.#aliases.filter((row) => inside.has(row.directory))) === textOf(now)) return;
    this.linksChanged = true;
    this.#run.affected.everything();
  }

  async #removeVanished(starts: readonly string[]): Promise<void> {
    const run = this.#run;
    for (const old of this.#known.values()) {
      const parent = parentOf(old.path);
      if (!this.#visited.has(parent) || !this.#hasVanished(old.path, starts)) continue;
      if (await wasMounted(run, old, this.#known.get(parent))) await this.#keepAway(old);
    }
    const vanished = [...this.#known.keys()].filter((path) => this.#hasVanished(path, starts));
    if (vanished.length === 0) return;
    const directory = { in: vanished };
    for await (const files of scan(run.store, File, {
      where: { directory, folderId: run.folder.id },
    })) {
      await run.write(departures(run, files));
    }
    for (const path of vanished) run.affected.moved(baseName(path));
    this.#compareAliases(vanished, []);
    const folderId = run.folder.id;
    await run.write([
      remove(Alias, { folderId, directory }),
      remove(Directory, { folderId, path: directory }),
    ]);
  }

  #hasVanished(path: string, starts: readonly string[]): boolean {
    if (this.#visited.has(path)) return false;
    if (this.#scope && !starts.some((start) => isInside(start, path))) return false;
    for (let at = path; ; at = parentOf(at)) {
      if (this.#passed.has(at)) return false;
      if (this.#visited.has(at) || at === parentOf(at)) break;
    }
    // The link that brings it in may lie in a directory that could not be read.
    return !this.#aliases.some(
      (alias) =>
        (isInside(alias.realPath, path) || parentOf(alias.realPath) === path) &&
        !isInside(this.#run.folder.path, path) &&
        [...this.#passed].some((passed) => isInside(passed, alias.path)),
    );
  }
}
