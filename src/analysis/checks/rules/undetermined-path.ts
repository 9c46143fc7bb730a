import { pathFault } from '../faults.ts';
import type { Rule } from '../rule.ts';

export const undeterminedPath: Rule = {
  code: 'UNDETERMINED_PATH',
  severity: 'ERROR',
  fix: 'Store a plain path, give its place with --map or --search-path, or see to it yourself and accept the finding.',
  check: (file) =>
    file.uses
      .filter(({ status }) => status === 'UNDETERMINED')
      .map((use) => pathFault(file, use, `could not be followed. ${use.note ?? ''}`)),
};
