import { isSceneName } from '../../../formats/scene/index.ts';
import { baseName } from '../../../paths/local-path.ts';
import { isNeeded } from '../../../paths/types.ts';
import { cyclicGroups } from '../../dependencies/cycles.ts';
import type { LoadedFiles } from '../load/load-scene.ts';
import type { Rule } from '../rule.ts';

const known = new WeakMap<LoadedFiles, string[][]>();

export const xrefCycle: Rule = {
  code: 'XREF_CYCLE',
  severity: 'ERROR',
  fix: 'Remove one of the xrefs, or make it an overlay.',
  check({ path }, loaded) {
    const cycles = known.get(loaded) ?? cyclesIn(loaded);
    known.set(loaded, cycles);
    return cycles
      .filter(([first]) => first === path)
      .map((scenes) => ({
        subject: scenes.map(baseName).sort().join(', '),
        message:
          scenes.length > 1 ? `These load each other: ${scenes.join(', ')}.` : 'It loads itself.',
      }));
  },
};

function cyclesIn(loaded: LoadedFiles): string[][] {
  const loads = [...loaded.values()]
    .filter(({ path }) => isSceneName(path))
    .map(({ path, uses }) => {
      const nested = uses.filter(({ isNested, status }) => isNested && isNeeded(status));
      return [path, nested.map(({ targets }) => targets[0].path)] as const;
    });
  return cyclicGroups(new Map(loads)).map((scenes) => scenes.sort());
}
