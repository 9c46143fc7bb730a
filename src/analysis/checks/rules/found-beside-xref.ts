import { pathFault } from '../faults.ts';
import type { Rule } from '../rule.ts';

/** 3ds Max searches from the open scene. Whether it also does from an xref'd one is not established. */
export const foundBesideXRef: Rule = {
  code: 'FOUND_BESIDE_XREF',
  severity: 'WARNING',
  fix: 'Store a path that holds from any scene: an absolute one, or one from the project folder.',
  check: (file) =>
    file.uses
      .filter(({ isBesideXRef }) => isBesideXRef)
      .map((use) =>
        pathFault(
          file,
          use,
          `leads to ${use.targets[0].path} from this scene, but not from the open one.`,
        ),
      ),
};
