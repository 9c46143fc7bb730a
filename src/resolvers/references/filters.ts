import type { InputShapeFromFields } from '@pothos/core';
import { Reference, type ReferenceRow } from '../../graph/model/references.ts';
import { whether, type Where } from '../../graph/query/where.ts';
import { fold } from '../../text/fold.ts';
import { builder, describedEnum } from '../core/builder.ts';
import type { Context } from '../core/context.ts';
import { containing, nameLike } from '../core/filters.ts';

export const BY_SCENE = ['scenePath', 'position'] as const;

export const ReferenceStatus = describedEnum('ReferenceStatus', 'Where a stored path leads.', {
  OK: 'The stored path itself leads to the file, after the mappings.',
  FOUND_ELSEWHERE:
    'A later step of the search finds it: it loads today, and may not once something moves.',
  MISSING: 'No step of the search finds it.',
  OUTPUT: 'The scene writes this file and does not read it, so it is never missing.',
  INSTALLATION: 'It comes with 3ds Max, so every workstation has its own copy. It is not missing.',
  UNDETERMINED:
    'It cannot be followed here, as with a placeholder that is filled in at render time.',
  NOT_NEEDED: 'It is not found, and the scene loads without it.',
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

export async function referenceWhere(
  context: Context,
  args: InputShapeFromFields<typeof referenceFilterArgs>,
): Promise<Where<ReferenceRow>> {
  await warnOfUnknownTypes(context, typeof args.type === 'string' ? [args.type] : []);
  return {
    status: args.status ?? undefined,
    typeKey: typeof args.type === 'string' ? fold(args.type) : undefined,
    nameKey: nameLike(args.name),
    storedKey: containing(args.search),
    storedFolder: args.storedFolder ?? undefined,
    and: [whether<ReferenceRow>(args.lacksFiles, { missingCount: { gt: 0 } })],
  };
}

/** Those that Autodesk documents, and a common one that it does not. The type is an open string, so the store may have more. */
const DOCUMENTED_TYPES =
  'Other Bitmap XRef Photometric Animation VideoPost BatchRender ExternalLink RenderOutput PreRenderScript PostRenderScript Sound Container MaxCreationGraph'.split(
    ' ',
  );

/** A misspelt type matches nothing, which would pass for "all is well". */
export async function warnOfUnknownTypes(
  { load, store, warn }: Context,
  given: readonly string[],
): Promise<void> {
  const isAmong = (types: readonly string[], type: string) =>
    types.some((each) => fold(each) === fold(type));
  for (const type of given.filter((each) => !isAmong(DOCUMENTED_TYPES, each))) {
    const groups = await load.once('reference types', () =>
      store.group(Reference, { by: ['type'] }),
    );
    const known = [
      ...new Set([...groups.flatMap(({ key }) => key.type ?? []), ...DOCUMENTED_TYPES]),
    ];
    if (!isAmong(known, type))
      warn(
        'UNKNOWN_TYPE',
        `No reference has the type "${type}". Known types: ${known.sort().join(', ')}.`,
      );
  }
}
