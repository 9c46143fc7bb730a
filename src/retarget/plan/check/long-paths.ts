import { reverseMappings } from '../../../paths/mappings.ts';
import { isAbsolute, parseStoredPath } from '../../../paths/stored-path.ts';
import type { Plan } from '../plan.ts';
import type { Workspace } from '../workspace.ts';

/** Past this, Windows programs need long paths turned on. */
const CLASSIC_PATH_LENGTH = 259;

/** Of the paths that are stored, and of those that new files get on a workstation. */
export function warnOfLongPaths({ mappings }: Workspace, plan: Plan): void {
  const warn = (file: string, path: string) => {
    if (path.length > CLASSIC_PATH_LENGTH)
      plan.warn('LONG_PATH', file, `${path} has over ${CLASSIC_PATH_LENGTH} characters.`);
  };
  for (const { reference, to, refusal } of plan.changes)
    if (refusal === null) warn(reference.scenePath, to);
  for (const { action, path, destination } of plan.steps) {
    if (action !== 'COPY' || destination === null) continue;
    const onWindows = reverseMappings(destination, mappings).find((each) =>
      isAbsolute(parseStoredPath(each)),
    );
    warn(path, onWindows ?? destination);
  }
}
