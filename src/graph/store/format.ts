import { ScenetraceError } from '../../errors.ts';

/** Goes up by one, with a migration in each store, whenever a released model changes. */
export const FORMAT_VERSION = 2;

/**
 * An import that takes several transactions gives the store a negative format until its last one.
 * Every release refuses to open or write such a store.
 */
export const isImporting = (format: number): boolean => format < 0;

export function incompleteError(store: string): ScenetraceError {
  return new ScenetraceError(
    'STORE_INCOMPLETE',
    `An import into ${store} has begun and not finished. If it is no longer running, ` +
      'repeat it with `scenetrace store import FILE --replace`.',
  );
}

/** The steps that bring a store from `version` to `target`. `migrations[n]` upgrades from n. */
export function migrationsFrom<Step>(
  store: string,
  version: number,
  migrations: Readonly<Record<number, Step>>,
  target = FORMAT_VERSION,
): Step[] {
  if (isImporting(version)) throw incompleteError(store);
  if (version > target) {
    throw new ScenetraceError(
      'STORE_TOO_NEW',
      `${store} has format ${version}, and this scenetrace reads up to ${target}. ` +
        'Upgrade scenetrace; the store was left as it is.',
    );
  }
  return Array.from({ length: target - version }, (_, offset) => {
    const step = migrations[version + offset];
    if (step !== undefined) return step;
    throw new ScenetraceError('STORE_INVALID', `${store} has the unknown format ${version}.`);
  });
}
