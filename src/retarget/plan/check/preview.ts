import { Disk } from '../../../paths/disk.ts';
import { realFileSystem, type FileSystem, type FolderItem } from '../../../paths/file-system.ts';
import { baseName, parentOf } from '../../../paths/local-path.ts';
import { codeOf } from '../../types.ts';
import type { PlannedStep } from '../plan.ts';

/** The disk as it would be after these steps, so that the real resolver can judge a plan. */
export function previewDisk(steps: readonly PlannedStep[]): Disk {
  const real = realFileSystem;
  const removed = new Set<string>();
  const written = new Map<string, PlannedStep>();
  const added = new Map<string, Map<string, FolderItem>>();
  const addItem = (path: string, kind: FolderItem['kind']) => {
    const [folder, name] = [parentOf(path), baseName(path)];
    if (folder === path) return;
    added.set(folder, (added.get(folder) ?? new Map()).set(name, { name, kind }));
    addItem(folder, 'folder');
  };
  for (const step of steps) {
    if (step.action === 'REMOVE') removed.add(step.path);
    else written.set(step.destination ?? step.path, step);
    if (step.action === 'COPY' && step.destination) addItem(step.destination, 'file');
  }

  const fileSystem: FileSystem = {
    platform: real.platform,
    async list(folder) {
      const extra = added.get(folder);
      const items = await real.list(folder).catch((error: unknown) => {
        if (extra && codeOf(error) === 'ENOENT') return [];
        throw error;
      });
      const kept = items.filter(
        ({ name }) => !removed.has(`${folder}/${name}`) && !extra?.has(name),
      );
      return [...kept, ...(extra?.values() ?? [])];
    },
    async stat(path) {
      if (removed.has(path)) throw Object.assign(new Error(`${path} is moved`), { code: 'ENOENT' });
      if (added.has(path)) return { kind: 'folder', size: 0, modifiedMs: 0 };
      return real.stat(written.get(path)?.path ?? path);
    },
    realPath: async (path) => (written.has(path) || added.has(path) ? path : real.realPath(path)),
    async read(path, maxBytes) {
      const step = written.get(path);
      if (step?.content?.stream === null) return step.content.content.subarray(0, maxBytes);
      return real.read(step?.path ?? path, maxBytes);
    },
  };
  return new Disk({ fileSystem });
}
