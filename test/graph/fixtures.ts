import { add } from '../../src/graph/query/change.ts';
import { fileRow } from '../../src/graph/model/file-rows.ts';
import { fileId } from '../../src/graph/model/ids.ts';
import { DependsOn, File, type FileRow } from '../../src/graph/model/files.ts';
import type { GraphStore } from '../../src/graph/store/store.ts';
import { loadingOf, PLAIN_USE, type Use } from '../../src/graph/traversal/rules.ts';

export const idOf = (name: string) => fileId(`/p/${name}`);

export function file(name: string, fields: Partial<FileRow> = {}): FileRow {
  return { ...fileRow(`/p/${name}`, { size: 10, modifiedMs: 1, twin: false }), ...fields };
}

export type EdgeSpec = [from: string, to: string, use?: Partial<Use>];

export function edgeRows(edges: EdgeSpec[]) {
  return edges.map(([from, to, use], index) => ({
    fromId: idOf(from),
    toId: idOf(to),
    sourceId: `e${index}`,
    wholeScene: null,
    shortWays: null,
    toScene: to.endsWith('.max'),
    ...loadingOf([{ ...PLAIN_USE, ...use }]),
  }));
}

export async function writeGraph(store: GraphStore, edges: EdgeSpec[]) {
  const names = new Set(edges.flatMap(([from, to]) => [from, to]));
  await store.write([
    add(
      File,
      [...names].map((name) => file(name)),
    ),
    add(DependsOn, edgeRows(edges)),
  ]);
}
