import { isNeeded } from '../../../paths/types.ts';
import { pathFault } from '../faults.ts';
import type { LoadedFile, LoadedFiles } from '../load/load-scene.ts';
import type { Fault, Rule } from '../rule.ts';

/** These hide nothing that loads, or another rule reports them. */
const HARMLESS = new Set([
  'PARTIAL_REFERENCES',
  'PARENT_CYCLE',
  'BAD_XREF_LIST',
  'BAD_CUSTOM_STREAM',
  'BAD_SUMMARY',
  'CODE_PAGE_ASSUMED',
  'COMPUTED_INCLUDES',
  'INCLUDE_ESCAPE',
]);

export const unreadableFile: Rule = {
  code: 'UNREADABLE_FILE',
  severity: 'ERROR',
  fix: 'Make it readable, save it again, or bring back an earlier version. Until then, what it loads is not checked.',
  check: (file, loaded) => [...ownFaults(file), ...xrefsToOtherFiles(file, loaded)],
};

function ownFaults({ problems, facts }: LoadedFile): Fault[] {
  const causes = problems.filter(({ code }) => !HARMLESS.has(code) && !code.includes('MANIFEST'));
  if (causes.length === 0 && facts.fields.coverage === 'UNREAD')
    return [{ subject: '', message: problems[0]?.message ?? 'It could not be read to its end.' }];
  return causes.map(({ code, message }) => ({ subject: code, message }));
}

/** Such a file has no fault of its own: it is only not what the xref needs. */
function xrefsToOtherFiles(file: LoadedFile, loaded: LoadedFiles): Fault[] {
  return file.uses.flatMap((use) => {
    const source = use.isXRef && isNeeded(use.status) && loaded.get(use.targets[0].path);
    if (!source || source.facts.fields.kind === 'SCENE') return [];
    if (source.facts.placeholder || ownFaults(source).length > 0) return [];
    return pathFault(file, use, `is an xref, but ${source.path} is not read as a scene.`);
  });
}
