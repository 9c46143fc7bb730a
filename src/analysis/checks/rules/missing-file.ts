import { missingFault } from '../faults.ts';
import type { Rule } from '../rule.ts';

export const missingFile: Rule = {
  code: 'MISSING_FILE',
  severity: 'ERROR',
  fix: 'Put the file back, map its drive with --map, or retarget the path: `scenetrace missing` lists candidates.',
  check: (file) => file.uses.flatMap((use) => (use.isShown ? missingFault(file, use) : [])),
};
