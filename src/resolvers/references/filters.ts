import type { InputShapeFromFields } from '@pothos/core';
import type { ReferenceRow } from '../../graph/model/references.ts';
import { whether, type Where } from '../../graph/query/where.ts';
import { fold } from '../../text/fold.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { containing, nameLike } from '../core/filters.ts';

export const BY_SCENE = ['scenePath', 'position'] as const;

export const ReferenceStatus = describedEnum('ReferenceStatus', 'Where a stored path leads.', {
  OK: 'The stored path itself leads to the file, after the mappings.',
  FOUND_ELSEWHERE: 'A later step of the search finds it: it loads today, and is fragile.',
  MISSING: 'No step of the search finds it.',
  OUTPUT: 'The scene writes this file and does not read it, so it is never missing.',
});

export const referenceFilterArgs = builder.args((t) => ({
  status: t.field({ type: ReferenceStatus, description: 'Only those with this status.' }),
  type: t.string({ description: 'Only those of this type, in any letter case.' }),
  name: t.string({ description: 'The stored file name, or a glob, in any letter case.' }),
  search: t.string({
    description: 'Any part of the stored path, in any letter case and with either slash.',
  }),
  storedFolder: t.string({ description: 'Only those with exactly this `storedFolder`.' }),
  lacksFiles: t.boolean({
    description:
      'Only those that are missing or whose image list names missing images; or only the others.',
  }),
}));

export function referenceWhere(
  args: InputShapeFromFields<typeof referenceFilterArgs>,
): Where<ReferenceRow> {
  return {
    status: args.status ?? undefined,
    typeKey: typeof args.type === 'string' ? fold(args.type) : undefined,
    nameKey: nameLike(args.name),
    storedKey: containing(args.search),
    storedFolder: args.storedFolder ?? undefined,
    and: [whether<ReferenceRow>(args.lacksFiles, { missingCount: { gt: 0 } })],
  };
}
