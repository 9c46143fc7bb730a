import { isRelative, parseStoredPath, segmentsAfter } from '../../../paths/stored-path.ts';
import { pathFault } from '../faults.ts';
import type { Rule } from '../rule.ts';

export const pathNotAllowed: Rule = {
  code: 'PATH_NOT_ALLOWED',
  severity: 'ERROR',
  fix: 'Move the file to an allowed drive or share and retarget the path, or make the path relative.',
  applies: ({ allowedRoots }) => allowedRoots !== null,
  check: (file, _, { allowedRoots }) =>
    file.uses
      .filter(({ storedPath, status }) => {
        const path = parseStoredPath(storedPath);
        if (status === 'INSTALLATION' || status === 'NOT_NEEDED') return false;
        if (path.kind === 'empty' || isRelative(path)) return false;
        return !allowedRoots?.some((root) => segmentsAfter(root, path));
      })
      .map((use) => pathFault(file, use, 'is outside the allowed drives and shares.')),
};
