import type { BaselineEntry } from '../../analysis/checks/baseline.ts';
import type { CheckReport, JudgedFinding } from '../../analysis/checks/check-scenes.ts';
import type { Rule } from '../../analysis/checks/rule.ts';
import { builder, describedEnum } from '../core/builder.ts';

export const CheckSeverity = describedEnum('CheckSeverity', 'How grave a finding is.', {
  ERROR: 'It fails the check.',
  WARNING: 'It fails the check only if `failOn` is WARNING or NOTE.',
  NOTE: 'It fails the check only if `failOn` is NOTE.',
  OFF: 'The rule does not run.',
});

export const CheckRuleType = builder.objectRef<Rule>('CheckRule').implement({
  description: 'One thing that a check looks for.',
  fields: (t) => ({
    code: t.exposeString('code', { description: 'Stable: MISSING_FILE, ...' }),
    severity: t.expose('severity', { type: CheckSeverity, description: 'Its default.' }),
    fix: t.exposeString('fix', { description: 'How to fix a finding.' }),
  }),
});

const FindingType = builder.objectRef<JudgedFinding>('CheckFinding').implement({
  description: 'One fault in one file.',
  fields: (t) => ({
    code: t.exposeString('code', { description: 'That of its rule.' }),
    severity: t.expose('severity', { type: CheckSeverity, description: 'As configured.' }),
    fails: t.exposeBoolean('fails', { description: 'It is grave enough, and not accepted.' }),
    file: t.exposeString('file', { description: 'The path of the file that has the fault.' }),
    subject: t.exposeString('subject', {
      description: "Tells it from the rule's other findings in the file, such as a stored path.",
    }),
    message: t.exposeString('message', { description: 'What is wrong, for people.' }),
    fix: t.exposeString('fix', { description: 'How to fix it.' }),
    line: t.exposeInt('line', { nullable: true, description: 'In the document or the script.' }),
    objects: t.exposeStringList('objects', { description: 'The names of the objects concerned.' }),
    scenes: t.exposeStringList('scenes', {
      description: 'The checked scenes that it affects; none for a folder that could not be read.',
    }),
    chain: t.exposeStringList('chain', {
      description: 'From the nearest of those scenes down to `file`, each loading the next.',
    }),
    accepted: t.exposeString('accepted', {
      nullable: true,
      description: "The baseline's reason; null unless it is accepted.",
    }),
    baselineFile: t.exposeString('baselineFile', {
      description: '`file` as a baseline entry should spell it.',
    }),
  }),
});

const EntryType = builder.objectRef<BaselineEntry>('BaselineEntry').implement({
  description: 'An accepted finding, as it was given.',
  fields: (t) => ({
    code: t.exposeString('code', { description: 'That of the rule.' }),
    file: t.exposeString('file', { description: "The finding's `baselineFile`." }),
    subject: t.exposeString('subject', { description: "The finding's `subject`." }),
    reason: t.exposeString('reason', { description: 'Why it was accepted.' }),
  }),
});

export const CheckReportType = builder.objectRef<CheckReport>('CheckReport').implement({
  description: 'What a check found.',
  fields: (t) => ({
    passed: t.boolean({
      description: 'No finding fails.',
      resolve: ({ findings }) => !findings.some(({ fails }) => fails),
    }),
    scenes: t.exposeStringList('scenes', { description: 'The paths of the checked scenes.' }),
    fileCount: t.exposeInt('fileCount', { description: 'Those scenes and all that they load.' }),
    findings: t.expose('findings', {
      type: [FindingType],
      description: 'Gravest first, then by rule and file. The accepted ones are among them.',
    }),
    stale: t.expose('stale', {
      type: [EntryType],
      description: "The baseline's entries whose rule ran on their file and found no such fault.",
    }),
    skippedRules: t.exposeStringList('skippedRules', {
      description: 'The codes of the rules that are off, or whose limit was not given.',
    }),
  }),
});
