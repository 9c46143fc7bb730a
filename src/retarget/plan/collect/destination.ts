import { readdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { parse } from 'node:path';
import type { RetargetRow } from '../../../graph/model/retargets.ts';
import { statIfPresent } from '../../../ingest/discover/listing.ts';
import { joinPath, toLocalPath } from '../../../paths/local-path.ts';
import { badInput, codeOf, reasonOf, type Actor } from '../../types.ts';
import { isAliased, localArgument, outside } from '../arguments.ts';
import type { Plan } from '../plan.ts';
import type { Workspace } from '../workspace.ts';

export interface Destination {
  delivery: NonNullable<RetargetRow['delivery']>;
  /** The folder or the archive. For a download it is only a name. */
  path: string;
  /** The folder in which the collection is laid out and checked. */
  root: string;
}

/** An archive is unpacked far from the sender's projects, so it is planned outside all of them. */
const UNPACKED = joinPath(toLocalPath(parse(tmpdir()).root), '.scenetrace-unpacked');

export async function destinationOf(
  workspace: Workspace,
  { local }: Actor,
  given: string | null,
  sceneName: string,
): Promise<Destination> {
  if (given === null) {
    return { delivery: 'DOWNLOAD', path: sceneName.replace(/(\.[^.]*)?$/, '.zip'), root: UNPACKED };
  }
  const named = localArgument(workspace, given);
  if (!local && !(await isAliased(workspace, named))) throw outside(named);
  const path = await workspace.realSpelling(named);
  if (!local && !workspace.guards.isIndexed(path)) throw outside(named);

  const unusable = (error: unknown) =>
    badInput(`${path} cannot be collected into. ${reasonOf(error)}`);
  const isZip = /\.zip$/i.test(path) && !/[\\/]["']?\s*$/.test(given);
  if (isZip && !(await statIfPresent(path).catch(() => null))?.isDirectory()) {
    await workspace.guards.creatable(path).catch((error: unknown) => {
      throw unusable(error);
    });
    return { delivery: 'ARCHIVE', path, root: UNPACKED };
  }
  const items = await readdir(path).catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT') return [];
    throw unusable(error);
  });
  if (items.length > 0) throw badInput(`${path} is not empty. Collect into a new or empty folder.`);
  return { delivery: 'FOLDER', path, root: path };
}

/** Once it is checked, the plan of an archive names its copies as `out.zip/shot.max`. */
export function nameAfter(plan: Plan, { path, root }: Destination): void {
  const renamed = (text: string) => text.replaceAll(root, () => path);
  for (const step of plan.steps) step.destination &&= renamed(step.destination);
  for (const warning of plan.warnings) warning.message = renamed(warning.message);
}
