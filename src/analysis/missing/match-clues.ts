import { imageFormat, isImageName } from '../../formats/image/index.ts';
import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { Folder, type FolderRow } from '../../graph/model/folders.ts';
import { Reference } from '../../graph/model/references.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { childPrefix, isInside } from '../../paths/local-path.ts';
import { isAbsolute, parseStoredPath } from '../../paths/stored-path.ts';
import { hasTokens } from '../../paths/tokens.ts';
import { fold } from '../../text/fold.ts';
import { filesNamed, type SoughtFile } from './candidates.ts';

const MAX_NEIGHBOURS = 200;

/** What the index says about where a missing file may be. It remembers its answers. */
export class Clues {
  readonly #store: GraphStore;
  readonly #answers = new Map<string, Promise<unknown>>();

  constructor(store: GraphStore) {
    this.#store = store;
  }

  folders(): Promise<FolderRow[]> {
    return this.#once('folders', () => this.#store.find(Folder));
  }

  named(nameKey: string): Promise<FileRow[]> {
    return this.#once(
      `named ${nameKey}`,
      async () => (await filesNamed(this.#store, [nameKey]))[0] ?? [],
    );
  }

  /** Images that differ from this one in their extension alone. */
  inOtherFormats(nameKey: string): Promise<FileRow[]> {
    const stem = nameKey.slice(0, nameKey.lastIndexOf('.') + 1);
    const names =
      isImageName(nameKey) && !hasTokens(nameKey)
        ? imageFormat.extensions.map((each) => stem + each)
        : [];
    return this.#once(`formats ${nameKey}`, async () =>
      (
        await filesNamed(
          this.#store,
          names.filter((name) => name !== nameKey),
        )
      ).flat(),
    );
  }

  holdsScenes(folder: string): Promise<boolean> {
    const where = { kind: 'SCENE', path: { prefix: childPrefix(folder) }, exists: true } as const;
    return this.#once(
      `scenes ${folder}`,
      async () => (await this.#store.find(File, { where, limit: 1 })).length > 0,
    );
  }

  async loadsFiles({ id, extension }: FileRow): Promise<boolean> {
    // The graph ties a list's images to the scenes that use it.
    if (extension === 'ifl') return true;
    return (await this.#store.find(DependsOn, { where: { fromId: id }, limit: 1 })).length > 0;
  }

  /** The folder of the nearest .mxp at or above this one. */
  async projectAbove(directory: string): Promise<string | null> {
    const projects = await this.#once('projects', async () => {
      const files = await this.#store.find(File, { where: { extension: 'mxp', exists: true } });
      return files.map((file) => file.directory).sort((a, b) => b.length - a.length);
    });
    return projects.find((project) => isInside(project, directory)) ?? null;
  }

  /** The other stored paths with this file name. */
  otherPaths({ nameKey, storedPath }: SoughtFile): Promise<string[]> {
    const all = this.#once(`paths ${nameKey}`, () =>
      this.#store.group(Reference, { by: ['storedPath'], where: { nameKey } }),
    );
    return all.then((groups) =>
      groups
        .flatMap(({ key }) => key.storedPath ?? [])
        .filter((path) => fold(path) !== fold(storedPath)),
    );
  }

  /** Of the other files that scenes sought in the same stored folder, how many there are and how many `directory` has. */
  async neighbours(
    { storedPath, nameKey }: SoughtFile,
    directory: string,
  ): Promise<{ found: number; of: number }> {
    if (!isAbsolute(parseStoredPath(storedPath))) return { found: 0, of: 0 };
    const folder = folderKey(storedPath);
    const names = [...((await this.#namesByStoredFolder()).get(folder) ?? [])].slice(
      0,
      MAX_NEIGHBOURS,
    );
    const present = await this.#once(`in ${folder} ${directory}`, () =>
      this.#store.find(File, { where: { directory, exists: true, nameKey: { in: names } } }),
    );
    return {
      found: present.filter((file) => file.nameKey !== nameKey).length,
      of: names.filter((name) => name !== nameKey).length,
    };
  }

  #namesByStoredFolder(): Promise<Map<string, Set<string>>> {
    return this.#once('stored folders', async () => {
      const where = { status: { in: ['MISSING', 'FOUND_ELSEWHERE'] } } as const;
      const names = new Map<string, Set<string>>();
      for (const {
        key: { storedFolder = '', nameKey = '' },
      } of await this.#store.group(Reference, { by: ['storedFolder', 'nameKey'], where })) {
        names.set(
          folderKey(storedFolder),
          (names.get(folderKey(storedFolder)) ?? new Set<string>()).add(nameKey),
        );
      }
      return names;
    });
  }

  #once<T>(question: string, answer: () => Promise<T>): Promise<T> {
    // A question always goes with one kind of answer.
    const known = (this.#answers.get(question) as Promise<T> | undefined) ?? answer();
    this.#answers.set(question, known);
    return known;
  }
}

function folderKey(path: string): string {
  return fold(path)
    .replaceAll('\\', '/')
    .replace(/[^/]*$/, '');
}
