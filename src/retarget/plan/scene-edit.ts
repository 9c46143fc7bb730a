import type { Stats } from 'node:fs';
import type { FileRow } from '../../graph/model/files.ts';
import { findManifestBeside } from '../../ingest/read/manifest/beside.ts';
import { decodeAssetTable, encodeAssetTable, findAssetTable } from '../../maxfile/asset-table.ts';
import { openCompoundFile } from '../../maxfile/compound/open.ts';
import { planStreamReplacement } from '../../maxfile/compound/patch.ts';
import type { ByteSource } from '../../maxfile/compound/types.ts';
import { limits } from '../../maxfile/limits.ts';
import { storedName } from '../../paths/stored-path.ts';
import { extensionOf } from '../../text/extension.ts';
import { fold } from '../../text/fold.ts';
import { fingerprintOf, hashBytes } from '../disk/fingerprint.ts';
import { withSource } from '../disk/verify.ts';
import { reasonOf, Refusal } from '../types.ts';
import { findPlainCopies } from './plain-copies.ts';
import type { NewContent, Plan, PlannedChange, PlannedStep } from './plan.ts';
import { whyInvalid } from './windows-names.ts';
import type { Workspace } from './workspace.ts';

/** Past this, Windows programs need long paths turned on. */
const CLASSIC_PATH_LENGTH = 259;

/** Adds the changes of one scene to the plan, with a step that writes those that can be made. */
export async function editInPlace(
  workspace: Workspace,
  plan: Plan,
  scene: FileRow,
  changes: PlannedChange[],
): Promise<void> {
  const step = newStep('EDIT', scene.path, null, scene.id);
  await examine(plan, step, () => workspace.guards.writable(scene.path));
  await putChanges(plan, step, scene, changes);
  if (step.content) plan.steps.push(step);
}

export function newStep(
  action: PlannedStep['action'],
  path: string,
  destination: string | null,
  fileId?: string,
): PlannedStep {
  const unknown = { size: null, fingerprint: null, content: null, refusal: null };
  return { action, path, destination, fileId, ...unknown };
}

/** Notes what the step's file is now, or why `guard` refuses it. */
export async function examine(plan: Plan, step: PlannedStep, guard: () => Promise<Stats>) {
  try {
    const { size, nlink } = await guard();
    step.size = size;
    step.fingerprint = await fingerprintOf(step.path);
    if (nlink > 1 && step.action === 'EDIT') {
      plan.warn('HARD_LINK', step.path, 'The file has other hard links; they keep the old paths.');
    }
  } catch (error) {
    step.refusal = reasonOf(error);
  }
}

/** Gives the step the scene's new asset table, and refuses the changes that it cannot hold. */
export async function putChanges(
  plan: Plan,
  step: PlannedStep,
  scene: FileRow,
  changes: PlannedChange[],
): Promise<void> {
  for (const change of changes) {
    change.step = step;
    change.refusal ??=
      whyNotPatchable(scene, change) ??
      step.refusal ??
      whyInvalid(change.to, change.reference.storedPath);
  }
  plan.add(changes);
  const open = changes.filter(({ refusal }) => refusal === null);
  if (open.length === 0) return;
  try {
    step.content = await withSource(scene.path, async (source) => newTable(source, open));
    const olds = open.map(({ reference }) => reference.storedPath);
    for (const message of await findPlainCopies(scene.path, olds)) {
      plan.warn('PLAIN_COPY', scene.path, message);
    }
    warnOfManifest(plan, scene, open);
  } catch (error) {
    step.content = null;
    for (const change of open) change.refusal = reasonOf(error);
    return;
  }
  for (const { to } of open.filter((change) => change.to.length > CLASSIC_PATH_LENGTH)) {
    plan.warn('LONG_PATH', scene.path, `${to} has over ${CLASSIC_PATH_LENGTH} characters.`);
  }
}

/** A manifest knows a definition by its asset id or, failing that, by its file name. */
function warnOfManifest(plan: Plan, scene: FileRow, changes: readonly PlannedChange[]): void {
  const isRenamed = ({ reference: { nameKey }, to }: PlannedChange) =>
    extensionOf(nameKey) === 'maxc' && nameKey !== fold(storedName(to));
  if (!changes.some(isRenamed) || !findManifestBeside(scene.path)) return;
  const message =
    'Its manifest keeps the old name of a definition, and may go unused until the scene is saved.';
  plan.warn('MANIFEST_OUTDATED', scene.path, message);
}

function whyNotPatchable(scene: FileRow, { reference }: PlannedChange): string | null {
  if (scene.readState === 'STALE' || scene.readState === 'UNREADABLE') {
    return 'The scene cannot be read now; this path is from the last time that it could.';
  }
  if (!scene.hasAssetTable) {
    return 'The scene has no asset table. Save it in 3ds Max 2010 or later first.';
  }
  return reference.origin === 'ASSET_TABLE'
    ? null
    : 'The path is stored outside the asset table, inside an object or a setting, so only 3ds Max can change it.';
}

function newTable(source: ByteSource, changes: readonly PlannedChange[]): NewContent {
  const changed = new Refusal('The scene has changed since it was indexed. Plan again.');
  const table = findAssetTable(openCompoundFile(source));
  if (!table) throw changed;
  const old = table.stream.readAll(limits.streamBytes);
  const records = decodeAssetTable(old, table.version);
  for (const { reference, to } of changes) {
    const record = records[reference.position];
    if (record?.id !== reference.assetId || record.storedPath !== reference.storedPath)
      throw changed;
    records[reference.position] = { ...record, storedPath: to, lastFoundPath: to };
  }
  const content = encodeAssetTable(records, table.version);
  // A dry run, so that damage anywhere in the container is a refusal now and no failure later.
  planStreamReplacement(source, table.stream.path, content);
  return { stream: table.stream.path, oldDigest: hashBytes(old), content };
}
