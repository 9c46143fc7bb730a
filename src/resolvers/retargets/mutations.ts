import { ScenetraceError } from '../../errors.ts';
import type { FileRow } from '../../graph/model/files.ts';
import { lastRetargetOf } from '../../retarget/run/lookup.ts';
import { actingAs, requiredName, userArg } from '../core/acting-user.ts';
import { builder } from '../core/builder.ts';
import { writing, type Context } from '../core/context.ts';
import { oneFile, underFolder } from '../core/filters.ts';
import { badInput } from '../core/paging.ts';
import { warnOfUnknownTypes } from '../references/filters.ts';
import { CollectInput, MoveInput, RetargetInput } from './inputs.ts';
import { RetargetType } from './retarget.ts';
import { retargeting } from './retargeting.ts';

export const NO_WRITES = 'It touches no file, and so needs no right to write.';

builder.mutationFields((t) => ({
  planRetarget: t.field({
    type: RetargetType,
    description: 'Works out the changes, and touches no scene. It needs no right to write.',
    args: {
      input: t.arg({ type: RetargetInput, required: true, description: 'What to change.' }),
      ...userArg,
    },
    resolve: (_, { input, user }, context) =>
      planning(context, async () => {
        const idsOf = async (paths: readonly string[]) =>
          (await Promise.all(paths.map((path) => oneHolder(context, path)))).map(({ id }) => id);
        if (input.folder?.trim() === '')
          throw badInput('`folder` is empty. Leave it out for all scenes.');
        const named = input.scenes && { id: { in: await idsOf(input.scenes) } };
        const folder = await underFolder(context, input.folder);
        const { rule, types, statuses, paths, except, references: referenceIds } = input;
        await warnOfUnknownTypes(context, types ?? []);
        const files = named || folder ? { and: [named ?? undefined, folder] } : undefined;
        const scope = {
          files,
          areNamed: Boolean(named),
          types,
          statuses,
          referenceIds,
          paths,
          except,
          exceptFileIds: await idsOf(input.exceptFiles ?? []),
        };
        return (await retargeting()).planRetarget(
          context,
          actingAs(context.caller, user),
          rule,
          scope,
          input.allow ?? [],
        );
      }),
  }),
  planMove: t.field({
    type: RetargetType,
    description: `Plans to move or rename files or folders and retarget all their users as one operation. ${NO_WRITES}`,
    args: {
      input: t.arg({ type: MoveInput, required: true, description: 'What to move.' }),
      ...userArg,
    },
    resolve: (_, { input, user }, context) =>
      planning(context, async () =>
        (await retargeting()).planMove(context, actingAs(context.caller, user), input),
      ),
  }),
  planCollect: t.field({
    type: RetargetType,
    description: `Plans to copy scenes with all that they need into a folder or an archive that stands alone. ${NO_WRITES}`,
    args: {
      input: t.arg({ type: CollectInput, required: true, description: 'What to collect.' }),
      ...userArg,
    },
    resolve: (_, { input, user }, context) =>
      planning(context, async () =>
        (await retargeting()).planCollect(
          context,
          actingAs(context.caller, user),
          await Promise.all(
            [input.scene ?? [], input.scenes ?? []].flat().map((path) => oneScene(context, path)),
          ),
          input.to ?? null,
        ),
      ),
  }),
  applyRetarget: t.field({
    type: RetargetType,
    description:
      'Carries out a plan; the graph is current when it returns. Called again, it only retries what FAILED.',
    args: {
      id: t.arg.id({ required: true, description: "The plan's id, or the start of it." }),
      ...userArg,
    },
    resolve: (_, { id, user }, context) =>
      writing(context, async () =>
        (await retargeting()).applyRetarget(context, actingAs(context.caller, user), id),
      ),
  }),
  undoRetarget: t.field({
    type: RetargetType,
    description:
      'Gives each file its old bytes and modified time back, and refuses one that was saved since.',
    args: {
      id: t.arg.id({ required: true, description: "The retarget's id, or the start of it." }),
      ...userArg,
    },
    resolve: (_, { id, user }, context) =>
      writing(context, async () =>
        (await retargeting()).undoRetarget(context, actingAs(context.caller, user), id),
      ),
  }),
  undoLastRetarget: t.field({
    type: RetargetType,
    description: 'Undoes the latest retarget that you applied and that has something on disk.',
    args: userArg,
    resolve: (_, { user }, context) =>
      writing(context, async () => {
        const actor = actingAs(context.caller, user);
        const { id } = await lastRetargetOf(context.store, requiredName(actor));
        return (await retargeting()).undoRetarget(context, actor, id);
      }),
  }),
  recoverRetargets: t.field({
    type: [RetargetType],
    description:
      'Finishes each apply and undo that was cut short, and gives those. Every apply and undo does this first.',
    resolve: (_, __, context) =>
      writing(context, async () => (await retargeting()).recoverRetargets(context, context.caller)),
  }),
}));

/** Planning reads again the scenes that were saved since indexing, so cached rows may be old. */
export async function planning<T>({ load }: Context, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } finally {
    load.clear();
  }
}

async function oneScene(context: Context, path: string): Promise<FileRow> {
  const file = await oneFile(context, path);
  if (file?.exists && file.kind === 'SCENE') return file;
  throw new ScenetraceError('NOT_FOUND', `"${path}" is no scene in the indexed folders.`);
}

async function oneHolder(context: Context, path: string): Promise<FileRow> {
  const file = await oneFile(context, path);
  return file?.exists && file.kind === 'ASSET' && file.coverage !== null
    ? file
    : oneScene(context, path);
}
