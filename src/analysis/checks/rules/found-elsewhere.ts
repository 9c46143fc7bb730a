import { pathFault } from '../faults.ts';
import type { Rule } from '../rule.ts';

export const foundElsewhere: Rule = {
  code: 'FOUND_ELSEWHERE',
  // Most projects that have ever moved have many of these, and they load.
  severity: 'NOTE',
  fix: 'Store the path at which it is found, with `scenetrace retarget`.',
  check: (file) =>
    file.uses
      .filter(({ status, isBesideXRef }) => status === 'FOUND_ELSEWHERE' && !isBesideXRef)
      .map((use) => pathFault(file, use, `is found elsewhere, at ${use.targets[0].path}.`)),
};
