import { quantity } from '../../../text/quantity.ts';
import type { CheckQuery } from '../../generated/operations.ts';
import { names } from '../../output/text.ts';

export type Report = CheckQuery['check'];
export type Finding = Report['findings'][number];

const some = (texts: readonly string[]) => names(texts.map((name) => ({ name })));

/** Notes that do not fail, and accepted findings, are only counted unless `all` is set. */
export function reportLines(report: Report, all: boolean): string[] {
  const { findings, stale, scenes, fileCount, skippedRules, passed } = report;
  const open = findings.filter(({ accepted }) => accepted === null);
  const listed = all
    ? findings
    : open.filter(({ fails, severity }) => fails || severity !== 'NOTE');
  const byRule = [...new Set(listed.map(({ code }) => code))].flatMap((code) => {
    const group = listed.filter((finding) => finding.code === code);
    const { severity, fix } = group[0] as Finding;
    return [
      `${severity.toLowerCase()} ${code} (${group.length})`,
      ...underHeadings(group.map(findingLines)).map((line) => `  ${line}`),
      `  Fix: ${fix}`,
      '',
    ];
  });
  const staleLines = stale.map(({ code, file, subject }) => `  ${code}  ${file}  ${subject}`);
  const counts = ['error', 'warning', 'note'].map((level) =>
    quantity(open.filter(({ severity }) => severity.toLowerCase() === level).length, level),
  );
  if (open.length < findings.length) counts.push(`${findings.length - open.length} accepted`);
  return [
    ...byRule,
    ...(stale.length > 0
      ? ['Stale in the baseline; --prune takes them out:', ...staleLines, '']
      : []),
    ...(skippedRules.length > 0 ? [`Off, or without a limit: ${skippedRules.join(', ')}.`] : []),
    `${passed ? 'Passed' : 'Failed'}: ${counts.join(', ')} in ${quantity(scenes.length, 'scene')} ` +
      `(${quantity(fileCount, 'file')} in all).` +
      (listed.length < findings.length ? ' --all lists every finding.' : ''),
  ];
}

/** A file's heading stands once over its findings. */
function underHeadings(blocks: readonly string[][]): string[] {
  return blocks.flatMap((lines, at) => (lines[0] === blocks[at - 1]?.[0] ? lines.slice(1) : lines));
}

/** A heading with the file, and the details under it. */
export function findingLines(finding: Finding): string[] {
  const { file, line, message, objects, scenes, chain, accepted } = finding;
  const affectsOthers = scenes.some((scene) => scene !== file);
  const details = [
    message,
    objects.length > 0 && `  Objects: ${some(objects)}`,
    affectsOthers && `  Affects: ${some(scenes)}`,
    chain.length > 1 && `  Chain: ${chain.join(' > ')}`,
    accepted !== null && `  Accepted: ${accepted}`,
  ];
  const heading = line === null ? file : `${file}, line ${line}`;
  return [heading, ...details.flatMap((detail) => (detail ? `  ${detail}` : []))];
}
