import { cleanPasted, parentOf } from '../../../paths/local-path.ts';
import {
  formatStoredPath,
  withForwardSlashes,
  type StoredPath,
} from '../../../paths/stored-path.ts';
import { fold } from '../../../text/fold.ts';
import { Refusal } from '../../types.ts';
import type { StoredReference } from '../holder.ts';
import { absoluteSpellings, noSpelling, placeOf, relativeSpelling } from '../spelling.ts';
import type { Standpoint } from '../view.ts';
import type { Workspace } from '../workspace.ts';

/**
 * Writes paths that begin with what the user typed. A Windows path stays as it is, and a path of
 * this machine goes through the mappings.
 */
export function speller(typed: string, workspace: Workspace) {
  const mayBeLocal = !cleanPasted(typed).startsWith('\\');
  return async (path: StoredPath, reference: StoredReference, at: Standpoint) => {
    const { storedPath } = reference;
    if (!mayBeLocal || at.platform !== 'posix' || path.kind !== 'rooted') {
      return formatStoredPath(path);
    }
    const local = withForwardSlashes(path);
    const [mapped] = absoluteSpellings(local, at, storedPath);
    if (mapped) return mapped;
    const real = await workspace.realSpelling(local);
    const spelling =
      absoluteSpellings(real, at, storedPath)[0] ?? (await wayTo(real, reference, at));
    if (spelling) return spelling;
    throw new Refusal(noSpelling(local));
  };
}

/** From the scene, unless 3ds Max would read that from the project, which it tries first. */
async function wayTo(
  local: string,
  reference: StoredReference,
  at: Standpoint,
): Promise<string | null> {
  const way = relativeSpelling(parentOf(at.path), local, at);
  const project = await at.projectFolder();
  if (way === null || project === null) return way;
  const found = await at.resolve(reference, way);
  const isByProject = found.step === 'PROJECT_RELATIVE' || found.status === 'OUTPUT';
  const isCaught = isByProject && fold(placeOf(found)) !== fold(local);
  return isCaught ? relativeSpelling(project, local, at) : way;
}
