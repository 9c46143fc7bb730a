import type { Rule } from '../rule.ts';

export const placeholderFile: Rule = {
  code: 'PLACEHOLDER_FILE',
  severity: 'ERROR',
  fix: 'Fetch the real file, as with `git lfs pull`, or copy it again.',
  check: ({ facts: { placeholder } }) =>
    placeholder ? [{ subject: placeholder.code, message: placeholder.message }] : [],
};
