import type { FileRow } from '../../../graph/model/files.ts';
import { findManifestBeside } from '../../../ingest/read/manifest/beside.ts';
import {
  decodeAssetTable,
  encodeAssetTable,
  findAssetTable,
} from '../../../maxfile/asset-table.ts';
import { openCompoundFile } from '../../../maxfile/compound/open.ts';
import { planStreamReplacement } from '../../../maxfile/compound/patch.ts';
import type { ByteSource } from '../../../maxfile/compound/types.ts';
import { limits } from '../../../maxfile/limits.ts';
import { storedName } from '../../../paths/stored-path.ts';
import { extensionOf } from '../../../text/extension.ts';
import { fold } from '../../../text/fold.ts';
import { hashBytes } from '../../disk/fingerprint.ts';
import { withSource } from '../../disk/verify.ts';
import { Refusal } from '../../types.ts';
import type { NewContent, Plan, PlannedChange } from '../plan.ts';
import { findPlainCopies } from './plain-copies.ts';

/** The scene's new asset table, with a warning for what it leaves behind. */
export async function editedScene(
  plan: Plan,
  scene: FileRow,
  changes: readonly PlannedChange[],
): Promise<NewContent> {
  const content = await withSource(scene.path, async (source) => newTable(source, changes));
  const olds = changes.map(({ reference }) => reference.storedPath);
  for (const message of await findPlainCopies(scene.path, olds))
    plan.warn('PLAIN_COPY', scene.path, message);
  warnOfManifest(plan, scene, changes);
  return content;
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

export function whyNotPatchable(
  scene: FileRow,
  { reference }: Pick<PlannedChange, 'reference'>,
): string | null {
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
