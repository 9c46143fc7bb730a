import { printable } from '../../output/text.ts';
import { findingLines, type Finding, type Report } from './text.ts';

/** One test case for each checked scene, and for each folder that could not be read. */
export function junitXml({ scenes, findings }: Report): string {
  const cases = new Map<string, Finding[]>(scenes.map((scene) => [scene, []]));
  for (const finding of findings) {
    for (const name of finding.scenes.length > 0 ? finding.scenes : [finding.file])
      if (!cases.get(name)?.push(finding)) cases.set(name, [finding]);
  }
  const failures = [...cases.values()].filter((all) => all.some(({ fails }) => fails)).length;
  const totals = `name="scenetrace check" tests="${cases.size}" failures="${failures}" errors="0"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite ${totals}>`,
    ...[...cases].flatMap(([name, all]) => testCase(name, all)),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}

function testCase(name: string, findings: readonly Finding[]): string[] {
  const failing = findings.filter(({ fails }) => fails);
  const others = findings.filter(({ fails }) => !fails);
  const codes = [...new Set(failing.map(({ code }) => code))];
  const failure = `<failure type="${codes[0]}" message="${codes.join(', ')}">`;
  return [
    `    <testcase classname="scenetrace.check" name="${escaped(name)}">`,
    ...(failing.length > 0 ? [`      ${failure}${body(failing)}</failure>`] : []),
    ...(others.length > 0 ? [`      <system-out>${body(others)}</system-out>`] : []),
    '    </testcase>',
  ];
}

function body(findings: readonly Finding[]): string {
  const lines = findings.flatMap((finding) => [
    `${finding.severity.toLowerCase()} ${finding.code}`,
    ...findingLines(finding),
    `  Fix: ${finding.fix}`,
  ]);
  return lines.map(escaped).join('\n');
}

/** XML has no way at all to write control codes, half a surrogate pair, U+FFFE or U+FFFF. */
function escaped(text: string): string {
  return printable(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
