// What several rules need to word a fault.
import { isImageName } from '../../formats/image/index.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { SceneObject, UsesAsset } from '../../graph/model/contents/objects.ts';
import { baseName } from '../../paths/local-path.ts';
import { isNeeded } from '../../paths/types.ts';
import { quantity } from '../../text/quantity.ts';
import type { Kind } from '../../graph/query/kind.ts';
import { rowsOf, type Facts } from './load/facts.ts';
import type { LoadedFile } from './load/load-scene.ts';
import type { PathUse } from './load/path-uses.ts';
import type { Fault } from './rule.ts';

type ObjectEdge = Kind<{ fromId: string; toId: string }>;

/** Worked out once for each scene: it may have many objects and many faults. */
const indexes = new WeakMap<Facts, Map<string, Map<string, string[]>>>();

function lookUp(facts: Facts, name: string, pairs: () => [string, string][], key: string) {
  const ofScene = indexes.get(facts) ?? new Map<string, Map<string, string[]>>();
  indexes.set(facts, ofScene);
  let index = ofScene.get(name);
  if (!index) {
    ofScene.set(name, (index = new Map()));
    for (const [each, value] of pairs())
      if (!index.get(each)?.push(value)) index.set(each, [value]);
  }
  return index.get(key) ?? [];
}

export function objectNames(facts: Facts, ids: readonly string[]): string[] {
  const pairs = () =>
    rowsOf(facts, SceneObject).map(({ id, name }): [string, string] => [id, name]);
  return ids.flatMap((id) => lookUp(facts, 'name', pairs, id));
}

export function hasObjectNamed(facts: Facts, wanted: string): boolean {
  const pairs = () =>
    rowsOf(facts, SceneObject).map(({ id, name }): [string, string] => [name, id]);
  return lookUp(facts, 'id', pairs, wanted).length > 0;
}

/** The names of the objects from which an edge of this kind leads to a row. */
export function objectsWith(facts: Facts, edge: ObjectEdge, id: string): string[] {
  const pairs = () =>
    rowsOf(facts, edge).map(({ toId, fromId }): [string, string] => [toId, fromId]);
  return objectNames(facts, lookUp(facts, edge.name, pairs, id));
}

export function pathFault({ facts }: LoadedFile, use: PathUse, what: string): Fault {
  const { storedPath, line, referenceId } = use;
  const objects = referenceId ? objectsWith(facts, UsesAsset, referenceId) : [];
  return { subject: storedPath, message: `${storedPath} ${what}`.trim(), line, objects };
}

/** None if all of the path's files are there. */
export function missingFault(file: LoadedFile, use: PathUse): Fault[] {
  const absent = use.targets.filter(({ entry }) => !entry);
  if (!isNeeded(use.status)) return [];
  // Other paths may well mean a folder.
  const [{ path, entry }] = use.targets;
  if (entry?.kind === 'folder' && (isSceneName(path) || isImageName(path)))
    return [pathFault(file, use, `leads to a folder, ${path}.`)];
  if (!absent[0]) return [];
  if (use.status === 'MISSING') return [pathFault(file, use, `is not found. ${use.note ?? ''}`)];
  const count = quantity(absent.length, 'image');
  const fault = pathFault(file, use, `lacks ${count}, such as ${baseName(absent[0].path)}.`);
  // With the count in it, accepting one lost frame does not accept the next.
  return [{ ...fault, subject: `${fault.subject} (${count})` }];
}
