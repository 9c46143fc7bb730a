import type { Rule } from '../rule.ts';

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
  check({ problems, facts }) {
    const causes = problems.filter(({ code }) => !HARMLESS.has(code) && !code.includes('MANIFEST'));
    if (causes.length === 0 && facts.fields.coverage === 'UNREAD')
      return [{ subject: '', message: problems[0]?.message ?? 'It could not be read to its end.' }];
    return causes.map(({ code, message }) => ({ subject: code, message }));
  },
};
