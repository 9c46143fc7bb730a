import { Disk, type DiskOptions } from '../../src/paths/disk.ts';
import type { FileSystem } from '../../src/paths/file-system.ts';
import { baseName, joinPath, parentOf, rootOf } from '../../src/paths/local-path.ts';
import { Resolver } from '../../src/paths/resolver.ts';

export type Tree = Record<string, string | Uint8Array | { link: string }>;

/** A disk in memory. As `win32` it ignores letter case. It records every call in `calls`. */
class MemoryFileSystem implements FileSystem {
  readonly calls: { call: string; path: string }[] = [];
  /** Folders that can be entered but not listed, and files that cannot be read. */
  readonly forbidden = new Set<string>();
  /** Folders that their parent's listing leaves out, as an automounter's does. */
  readonly hidden = new Set<string>();
  readonly platform;
  readonly #nodes = new Map<string, { path: string; content: Tree[string] | null }>();

  constructor(platform: FileSystem['platform'], tree: Tree) {
    this.platform = platform;
    for (const [path, content] of Object.entries(tree)) this.add(path, content);
  }

  add(path: string, content: Tree[string] | null) {
    this.#nodes.set(this.#key(path), { path, content });
    if (path !== rootOf(path)) this.add(parentOf(path), null);
  }

  listed() {
    return this.calls.filter(({ call }) => call === 'list').map(({ path }) => path);
  }

  async list(folder: string) {
    const real = this.#open('list', folder).path;
    return [...this.#nodes.values()]
      .filter(({ path }) => path !== real && parentOf(path) === real && !this.hidden.has(path))
      .map(({ path, content }) => ({ name: baseName(path), kind: kindOf(content) }));
  }

  async stat(path: string) {
    const { content } = this.#open('stat', path);
    const size = (content as string | null)?.length ?? 0;
    return { kind: kindOf(content) as 'file' | 'folder', size, modifiedMs: 1 };
  }

  async realPath(path: string) {
    return this.#open('realPath', path).path;
  }

  async read(path: string, maxBytes: number) {
    return Buffer.from(this.#open('read', path).content as string).subarray(0, maxBytes);
  }

  #open(call: string, path: string) {
    this.calls.push({ call, path });
    const node = this.#follow(path, 0);
    if (['list', 'read'].includes(call) && this.forbidden.has(node.path)) throw failure('EACCES');
    return node;
  }

  #follow(path: string, hops: number): { path: string; content: Tree[string] | null } {
    if (hops > 40) throw failure('ELOOP');
    const parent = path === rootOf(path) ? null : this.#follow(parentOf(path), hops).path;
    const node = this.#nodes.get(this.#key(parent ? joinPath(parent, baseName(path)) : path));
    if (!node) throw failure('ENOENT');
    return kindOf(node.content) === 'link'
      ? this.#follow((node.content as any).link, hops + 1)
      : node;
  }

  #key(path: string) {
    return this.platform === 'win32' ? path.toLowerCase() : path;
  }
}

/** A resolver on a disk in memory. `one` resolves a single stored path. */
export function studio(
  platform: FileSystem['platform'],
  tree: Tree,
  settings = {},
  options: DiskOptions = {},
) {
  const fileSystem = new MemoryFileSystem(platform, tree);
  const disk = new Disk({ fileSystem, ...options });
  const resolver = new Resolver({ mappings: [], searchPaths: [], folders: [], ...settings }, disk);
  const one = async (scene: string, storedPath: string, type = 'Bitmap') =>
    (await resolver.resolve(scene, [{ type, storedPath }])).resolutions[0];
  return { fileSystem, disk, resolver, one };
}

function kindOf(content: Tree[string] | null) {
  if (content === null) return 'folder' as const;
  return typeof content === 'object' && 'link' in content ? ('link' as const) : ('file' as const);
}

function failure(code: string) {
  return Object.assign(new Error(code), { code });
}
