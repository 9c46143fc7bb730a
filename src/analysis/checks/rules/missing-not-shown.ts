import { missingFault } from '../faults.ts';
import type { Rule } from '../rule.ts';

export const missingNotShown: Rule = {
  code: 'MISSING_NOT_SHOWN',
  severity: 'WARNING',
  fix: 'No object shows the file. Clear it from the material editor, or put it back.',
  check: (file) => file.uses.flatMap((use) => (use.isShown ? [] : missingFault(file, use))),
};
