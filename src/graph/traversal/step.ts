import type { Loading } from './rules.ts';

export interface Edge extends Loading {
  fromId: string;
  toId: string;
  /** That of its reference. Only a search for what is shown needs it. */
  shownBy?: string | null;
}

/** How a file was reached: by `edge`, from where `previous` led or from a start. */
export interface Step<E> {
  depth: number;
  edge: E;
  previous: Step<E> | null;
}

/** The ids of what a search reached: a list for each depth from 1, which may be empty. */
export function byDepth(reached: ReadonlyMap<string, { depth: number }>): string[][] {
  const levels: string[][] = [];
  for (const [id, { depth }] of reached) {
    while (levels.length < depth) levels.push([]);
    levels[depth - 1]?.push(id);
  }
  return levels;
}
