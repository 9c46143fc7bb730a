import { File, type FileRow } from '../../graph/model/files.ts';
import { allMappings } from '../../graph/model/folder-settings.ts';
import { Alias, Folder, type AliasRow } from '../../graph/model/folders.ts';
import { Reference, ResolvesTo } from '../../graph/model/references.ts';
import { through } from '../../graph/query/query.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { graphPath, pathNearFolders } from '../../paths/drives.ts';
import { baseName, isInside, joinPath } from '../../paths/local-path.ts';
import { spellingsOf, type Spellings } from '../../paths/spellings.ts';
import { hasTokens } from '../../paths/tokens.ts';
import type { Mapping } from '../../paths/types.ts';
import { machineDrives } from '../../paths/windows/machine-drives.ts';
import { fold } from '../../text/fold.ts';

/** Links may lead to links; this many in a row are followed. */
const MAX_LINKS = 8;

/** Finds files by any spelling of their paths, from the store alone. Make one for each request. */
export class PathLookup {
  readonly #store: GraphStore;
  readonly #extraMappings: readonly Mapping[];
  #rules: Promise<{ mappings: Mapping[]; aliases: AliasRow[]; roots: string[] }> | undefined;

  constructor(store: GraphStore, extraMappings: readonly Mapping[] = []) {
    this.#store = store;
    this.#extraMappings = extraMappings;
  }

  /** For each input, all the files that it may mean, best first. */
  async files(inputs: readonly string[]): Promise<FileRow[][]> {
    // Most inputs are the plain local path of a file, and need no mappings.
    const results = await this.#match(inputs.map((input) => spellingsOf(input, [])));
    const open = inputs.flatMap((input, index) =>
      results[index]?.some(({ exists }) => exists) ? [] : [{ input, index }],
    );
    if (open.length === 0) return results;

    const mapped = await this.#match(
      await Promise.all(open.map(({ input }) => this.spellings(input))),
    );
    open.forEach(({ index }, position) => (results[index] = mapped[position] ?? []));
    return results;
  }

  /** What an input may mean, through every folder's mappings, the drives and the links that were walked. */
  async spellings(input: string): Promise<Spellings> {
    const { mappings, aliases, roots } = await (this.#rules ??= this.#loadRules());
    const spellings = spellingsOf(input, mappings);
    if (!('paths' in spellings)) return spellings;
    const drives = machineDrives();
    const paths = spellings.paths.flatMap((typed) => {
      const path = pathNearFolders(typed, roots, drives) ?? typed;
      return [realPath(path, aliases), path, graphPath(path, roots, drives), typed];
    });
    return { paths: [...new Set(paths)] };
  }

  async #loadRules() {
    const [folders, aliases] = await Promise.all([
      this.#store.find(Folder, { order: ['path'] }),
      this.#store.find(Alias),
    ]);
    const remembered = allMappings(folders);
    return {
      mappings: [...this.#extraMappings, ...remembered],
      aliases,
      roots: folders.map(({ path }) => path),
    };
  }

  async #match(all: readonly Spellings[]): Promise<FileRow[][]> {
    const paths = all.flatMap((spellings) => ('paths' in spellings ? spellings.paths : []));
    const names = all.flatMap((spellings) => ('paths' in spellings ? [] : [nameIn(spellings)]));
    const [byPath, byName] = await Promise.all([
      this.#byKey('pathKey', 'patternKey', paths),
      this.#byKey('nameKey', 'nameKey', names),
    ]);
    return all.map((spellings) => {
      const found =
        'paths' in spellings
          ? spellings.paths.flatMap((path) => withoutTwins(path, byPath.get(fold(path)) ?? []))
          : (byName.get(fold(nameIn(spellings))) ?? []).filter(
              ({ directory }) =>
                !('suffix' in spellings) || endsWithFolders(directory, spellings.suffix),
            );
      const distinct = [...new Map(found.map((file) => [file.id, file])).values()];
      return distinct.sort((a, b) => Number(b.exists) - Number(a.exists));
    });
  }

  /** A spelling with tokens means the files that the references with those tokens stand for. */
  async #byKey(
    field: 'pathKey' | 'nameKey',
    patternField: 'patternKey' | 'nameKey',
    texts: string[],
  ) {
    const store = this.#store;
    const keys = [...new Set(texts.map(fold))];
    if (keys.length === 0) return new Map<string, FileRow[]>();
    const rows = await store.findEach(File, field, keys, { order: ['path'] });
    const found = new Map(keys.map((key, index) => [key, rows[index] ?? []]));

    const patterns = keys.filter((key) => hasTokens(baseName(key)));
    if (patterns.length === 0) return found;
    const references = await store.findEach(Reference, patternField, patterns);
    const ids = references.flat().map(({ id }) => id);
    const members = await store.findEach(File, through(ResolvesTo, 'fromId', 'toId'), ids, {
      order: ['path'],
    });
    patterns.forEach((key, index) => {
      const own = members.splice(0, references[index]?.length).flat();
      found.set(key, [...(found.get(key) ?? []), ...own]);
    });
    return found;
  }
}

function nameIn(spellings: { name: string } | { suffix: string }): string {
  return 'name' in spellings ? spellings.name : baseName(spellings.suffix);
}

function endsWithFolders(directory: string, suffix: string): boolean {
  return fold(directory).endsWith(fold(`/${suffix.slice(0, suffix.lastIndexOf('/'))}`));
}

/** Of files that differ only in letter case, the exact spelling means just that one. */
function withoutTwins(path: string, files: FileRow[]): FileRow[] {
  const exact = files.filter((file) => file.path === path && file.exists);
  return exact.length > 0 ? exact : files;
}

function realPath(path: string, aliases: readonly AliasRow[]): string {
  for (let followed = 0; followed < MAX_LINKS; followed++) {
    const key = fold(path);
    const alias = aliases.find((each) => isInside(fold(each.path), key));
    if (!alias) break;
    path = joinPath(alias.realPath, ...path.split('/').slice(alias.path.split('/').length));
  }
  return path;
}
