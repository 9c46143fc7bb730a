import { Disk } from '../../../paths/disk.ts';
import { realFileSystem, type FileSystem, type FolderItem } from '../../../paths/file-system.ts';
import { baseName, childPrefix, parentOf } from '../../../paths/local-path.ts';
import { codeOf, removes } from '../../types.ts';
import type { PlannedStep } from '../plan.ts';

/** The disk as it would be after these steps, so that the real resolver can judge a plan. */
export function previewDisk(steps: readonly PlannedStep[]): Disk {
  const real = realFileSystem;
  const removed = new Set<string>();
  const written = new Map<string, PlannedStep>();
  const links = new Map<string, string | null>();
  const added = new Map<string, Map<string, FolderItem>>();
  const addItem = (path: string, kind: FolderItem['kind']) => {
    const [folder, name] = [parentOf(path), baseName(path)];
    if (folder === path) return;
    added.set(folder, (added.get(folder) ?? new Map()).set(name, { name, kind }));
    addItem(folder, 'folder');
  };
  for (const step of steps) {
    const place = step.destination ?? step.path;
    if (removes(step)) removed.add(step.path);
    else if (step.link) links.set(place, step.link.leadsTo);
    else written.set(place, step);
    if (step.action === 'COPY') addItem(place, 'file');
    if (step.action === 'COPY_FOLDER') addItem(place, 'folder');
    if (step.action === 'COPY_LINK') addItem(place, 'link');
  }
  const absent = (path: string) => Object.assign(new Error(`${path} is moved`), { code: 'ENOENT' });

  const fileSystem: FileSystem = {
    platform: real.platform,
    async list(folder) {
      if (removed.has(folder)) throw absent(folder);
      const extra = added.get(folder);
      const items = await real.list(folder).catch((error: unknown) => {
        if (extra && codeOf(error) === 'ENOENT') return [];
        throw error;
      });
      const kept = items.filter(
        ({ name }) => !removed.has(childPrefix(folder) + name) && !extra?.has(name),
      );
      return [...kept, ...(extra?.values() ?? [])];
    },
    async stat(path) {
      const leadsTo = links.get(path);
      if (removed.has(path) || leadsTo === null) throw absent(path);
      if (leadsTo !== undefined) return fileSystem.stat(leadsTo);
      if (added.has(path)) return { kind: 'folder', size: 0, modifiedMs: 0 };
      return real.stat(written.get(path)?.path ?? path);
    },
    realPath: async (path) =>
      links.get(path) ?? (written.has(path) || added.has(path) ? path : real.realPath(path)),
    async read(path, maxBytes) {
      const step = written.get(path);
      if (step?.content?.stream === null) return step.content.content.subarray(0, maxBytes);
      return real.read(step?.path ?? path, maxBytes);
    },
  };
  return new Disk({ fileSystem });
}
