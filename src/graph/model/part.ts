import { remove, type Change } from '../query/change.ts';
import type { Kind } from '../query/kind.ts';
import type { Where } from '../query/where.ts';

/** Rows that come from reading one file, and go when it is read again. */
export interface Part {
  kind: Kind<unknown>;
  removeOf(fileIds: readonly string[]): Change;
}

/** Nodes that many files share, stored once for as long as any has them. */
export interface Shared {
  kind: Kind<{ id: string }>;
  removeUnused(): Change;
}

export function part<R>(kind: Kind<R>, of: (ids: { in: readonly string[] }) => Where<R>): Part {
  return { kind, removeOf: (ids) => remove(kind, of({ in: ids })) };
}
