import type { Rule } from '../rule.ts';

export const newerVersion: Rule = {
  code: 'NEWER_VERSION',
  severity: 'ERROR',
  fix: 'Save it for the older release, with "Save as type" in 3ds Max.',
  applies: ({ maxVersion }) => maxVersion !== null,
  check({ facts }, _, { maxVersion: allowed }) {
    const { kind, maxVersion } = facts.fields;
    if (kind !== 'SCENE' || allowed === null) return [];
    if (!maxVersion) return [{ subject: '', message: 'It does not say which 3ds Max saved it.' }];
    const message = `It is a file of 3ds Max ${maxVersion}, which ${allowed} cannot open.`;
    return Number(maxVersion) > allowed ? [{ subject: maxVersion, message }] : [];
  },
};
