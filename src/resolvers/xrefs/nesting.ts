import { File, type FileRow } from '../../graph/model/files.ts';
import { Reference, XRefScene, type XRefSceneRow } from '../../graph/model/references.ts';
import type { Loaders } from '../core/loaders.ts';

/** A scene at one place in the tree that opening the topmost one builds. */
export interface XRefRoot {
  scene: FileRow;
  above: XRefRoot | null;
}

export interface PlacedXRef extends XRefSceneRow {
  holder: XRefRoot;
  target: FileRow;
  state: 'LOADED' | 'MISSING' | 'DISABLED' | 'NESTED_OVERLAY' | 'CYCLE' | 'NOT_A_SCENE';
}

export async function xrefsOf(holder: XRefRoot, load: Loaders): Promise<PlacedXRef[]> {
  const rows = await load.rows(XRefScene, 'sceneId', holder.scene.id, { order: ['index'] });
  return Promise.all(rows.map((row) => placedXRef(row, holder, load)));
}

export async function placedXRef(
  row: XRefSceneRow,
  holder: XRefRoot,
  load: Loaders,
): Promise<PlacedXRef> {
  const target = await load.linked(File, (await load.linked(Reference, row.referenceId)).targetId);
  return { ...row, holder, target, state: stateOf(row, holder, target) };
}

export function rootOf({ state, target, holder }: PlacedXRef): XRefRoot | null {
  return state === 'LOADED' ? { scene: target, above: holder } : null;
}

/** Nearest first. A scene that is loaded by several ways is looked into once, at the nearest. */
export async function xrefsUnder(root: XRefRoot, load: Loaders): Promise<PlacedXRef[]> {
  const seen = new Set([root.scene.id]);
  const levels: PlacedXRef[][] = [];
  for (let roots = [root]; roots.length > 0;) {
    const level = (await Promise.all(roots.map((each) => xrefsOf(each, load)))).flat();
    levels.push(level.filter(({ state }) => state !== 'NESTED_OVERLAY'));
    roots = level.flatMap((xref) => {
      const next = rootOf(xref);
      return next && !seen.has(next.scene.id) && seen.add(next.scene.id) ? [next] : [];
    });
  }
  return levels.flat();
}

function stateOf(xref: XRefSceneRow, holder: XRefRoot, target: FileRow): PlacedXRef['state'] {
  if (xref.overlay && holder.above) return 'NESTED_OVERLAY';
  if (xref.disabled) return 'DISABLED';
  if (!target.exists) return 'MISSING';
  if (target.kind !== 'SCENE') return 'NOT_A_SCENE';
  for (let at: XRefRoot | null = holder; at; at = at.above) {
    if (at.scene.id === target.id) return 'CYCLE';
  }
  return 'LOADED';
}
