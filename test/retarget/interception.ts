import fs from 'node:fs/promises';
import type { GraphStore } from '../../src/graph/store/store.ts';

/** Runs ahead of a step, and may throw or never return in its place. */
export type Interceptor = (step: string, path?: string) => void | Promise<void>;

const byFolder = new Map<string, Interceptor>();

// `open` comes before patching and before each flush.
for (const name of [
  'copyFile',
  'open',
  'rename',
  'link',
  'unlink',
  'symlink',
  'rm',
  'rmdir',
] as const) {
  const real: any = fs[name];
  (fs as any)[name] = async (path: string, ...rest: unknown[]) => {
    for (const [folder, intercept] of byFolder) {
      if (`${path}/`.startsWith(`${folder}/`)) await intercept(name, path);
    }
    return real(path, ...rest);
  };
}

/** Does `work` with `intercept` ahead of each change to the folder and each write to the store. */
export async function intercepted<T>(
  { folder, store }: { folder: string; store: GraphStore },
  intercept: Interceptor,
  work: () => Promise<T>,
): Promise<T> {
  const { write } = store;
  store.write = async (changes) => (await intercept('store'), write.call(store, changes));
  byFolder.set(folder, intercept);
  try {
    return await work();
  } finally {
    byFolder.delete(folder);
    store.write = write;
  }
}

/** A disk on which no file can have two names, as with FAT. */
export const withoutHardLinks: Interceptor = (step) => {
  if (step === 'link') throw Object.assign(new Error('EPERM'), { code: 'EPERM', syscall: step });
};

/** As if each folder were a volume of its own. What comes from a lock's folder stays on one. */
export const acrossVolumes: Interceptor = (step, path) => {
  if (step !== 'link' || path?.includes('/._scenetrace-')) return;
  throw Object.assign(new Error('EXDEV'), { code: 'EXDEV', syscall: step });
};

/** Fails one rename or removal of a name, counted from 1. */
export function fullDiskAtRename(number: number): Interceptor {
  let count = 0;
  return (step) => {
    if (!['rename', 'unlink'].includes(step) || ++count !== number) return;
    throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'rename' });
  };
}
