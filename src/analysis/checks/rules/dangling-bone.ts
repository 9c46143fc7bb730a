import { Holds, WeakReference } from '../../../graph/model/contents/objects.ts';
import { objectsWith } from '../faults.ts';
import { rowsOf } from '../load/facts.ts';
import type { Rule } from '../rule.ts';

export const danglingBone: Rule = {
  code: 'DANGLING_BONE',
  severity: 'ERROR',
  fix: 'Take the entry out of its list, or point it at an object that exists.',
  check: ({ facts }) =>
    rowsOf(facts, WeakReference)
      .filter(({ dangling }) => dangling)
      .map(({ id, holderName, parameter, index }) => {
        const entry =
          [holderName, parameter].filter(Boolean).join('.') + (index ? `[${index}]` : '');
        const objects = objectsWith(facts, Holds, id);
        return {
          subject: objects[0] ? `${entry} on ${objects[0]}` : entry,
          message: `${entry || 'A weak reference'} points at no object: it was deleted.`,
          objects,
        };
      }),
};
