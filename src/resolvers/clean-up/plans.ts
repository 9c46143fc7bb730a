import { ScenetraceError } from '../../errors.ts';
import type { FileRow } from '../../graph/model/files.ts';
import { actingAs, userArg } from '../core/acting-user.ts';
import { builder } from '../core/builder.ts';
import type { Context } from '../core/context.ts';
import { oneFile } from '../core/filters.ts';
import { badInput } from '../core/paging.ts';
import { filesLike } from '../files/filters.ts';
import { OverrideType } from '../retargets/inputs.ts';
import { NO_WRITES, planning } from '../retargets/mutations.ts';
import { RetargetType } from '../retargets/retarget.ts';
import { retargeting } from '../retargets/retargeting.ts';

const TO =
  'The quarantine folder, which must not be indexed. By default `_scenetrace-quarantine` at the top of each indexed folder.';

const MergeInput = builder.inputType('MergeInput', {
  description: 'A file, and the copies of it that are to go.',
  fields: (t) => ({
    keep: t.string({ required: true, description: 'The file that stays.' }),
    copies: t.stringList({ description: 'Every indexed file of the same content unless given.' }),
    to: t.string({ description: TO }),
    allow: t.field({ type: [OverrideType], description: 'The kinds of refusal to go past.' }),
    force: t.boolean({ description: 'Go past every kind of `Override`.' }),
  }),
});

const QuarantineInput = builder.inputType('QuarantineInput', {
  description:
    'Which files to consider. Only those with the verdict NOT_USED are taken, and never a scene.',
  fields: (t) => ({
    files: t.stringList({
      description: 'Just these. The plan is refused if one of them cannot be taken.',
    }),
    folder: t.string({ description: 'Only files at any depth under this folder.' }),
    name: t.string({ description: 'A file name, or a glob with `*` and `?`, in any letter case.' }),
    extensions: t.stringList({ description: 'Only files with one of these extensions.' }),
    allKinds: t.boolean({
      description:
        'Also kinds of files that no scene uses, such as source code. `files`, `name` and `extensions` imply it.',
    }),
    to: t.string({ description: TO }),
  }),
});

builder.mutationFields((t) => ({
  planMerge: t.field({
    type: RetargetType,
    description: `Plans to point the users of a file's duplicates at that file, and to put the duplicates in quarantine. ${NO_WRITES}`,
    args: {
      input: t.arg({ type: MergeInput, required: true, description: 'What to merge.' }),
      ...userArg,
    },
    resolve: (_, { input, user }, context) =>
      planning(context, async () => {
        const keep = await indexedFile(context, input.keep);
        const copies =
          input.copies &&
          (await Promise.all(input.copies.map((path) => indexedFile(context, path))));
        const { planMerge } = await retargeting();
        return planMerge(context, actingAs(context.caller, user), { ...input, keep, copies });
      }),
  }),
  planQuarantine: t.field({
    type: RetargetType,
    description: `Plans to move surely unused files to a quarantine folder. Undo brings them back. ${NO_WRITES}`,
    args: {
      input: t.arg({ type: QuarantineInput, required: true, description: 'Which files.' }),
      ...userArg,
    },
    resolve: (_, { input, user }, context) =>
      planning(context, async () => {
        if (input.folder?.trim() === '')
          throw badInput('`folder` is empty. Leave it out for all files.');
        const named =
          input.files && (await Promise.all(input.files.map((path) => indexedFile(context, path))));
        const anyKind = Boolean(input.allKinds || named || input.name || input.extensions);
        const like = await filesLike(context, { ...input, sceneKinds: anyKind ? undefined : true });
        const files = { id: named ? { in: named.map(({ id }) => id) } : undefined, and: [like] };
        const { planQuarantine } = await retargeting();
        return planQuarantine(context, actingAs(context.caller, user), {
          files,
          areNamed: Boolean(named),
          to: input.to,
        });
      }),
  }),
}));

async function indexedFile(context: Context, path: string): Promise<FileRow> {
  const file = await oneFile(context, path);
  if (file?.exists && file.folderId !== null) return file;
  throw new ScenetraceError('NOT_FOUND', `"${path}" is no file in the indexed folders.`);
}
