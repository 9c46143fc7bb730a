import fs from 'node:fs/promises';
import type { GraphStore } from '../../src/graph/store/store.ts';

/** Runs ahead of a step, and may throw or never return in its place. */
export type Interceptor = (step: string) => void | Promise<void>;

const byFolder = new Map<string, Interceptor>();

// `open` comes before patching and before each flush.
for (const name of ['copyFile', 'open', 'rename', 'link', 'rm', 'rmdir'] as const) {
  const real: any = fs[name];
  (fs as any)[name] = async (path: string, ...rest: unknown[]) => {
    for (const [folder, intercept] of byFolder) {
      if (`${path}/`.startsWith(`${folder}/`)) await intercept(name);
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

/** Fails one rename, counted from 1. */
export function fullDiskAtRename(number: number): Interceptor {
  let count = 0;
  return (step) => {
    if (step !== 'rename' || ++count !== number) return;
    throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'rename' });
  };
}
