import type { Rule } from '../rule.ts';

const NAMES_ONLY =
  'Its format is not understood in full, and it names files that were not followed.';

export const partlyChecked: Rule = {
  code: 'PARTLY_CHECKED',
  severity: 'ERROR',
  fix: 'Save an old scene in 3ds Max 2010 or later, and write an outdated manifest again. Look into another file yourself.',
  check({ problems, facts }) {
    const causes = problems.filter(
      ({ code }) => code === 'PARTIAL_REFERENCES' || code.includes('MANIFEST'),
    );
    if (causes.length === 0 && facts.fields.coverage === 'NAMES_ONLY')
      return [{ subject: '', message: NAMES_ONLY }];
    return causes.map(({ code, message }) => ({ subject: code, message }));
  },
};
