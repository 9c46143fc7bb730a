import { ScenetraceError } from '../../errors.ts';
import type { FileRow } from '../../graph/model/files.ts';
import {
  applyRetarget,
  planCollect,
  planMove,
  planRetarget,
  recoverRetargets,
  undoRetarget,
} from '../../retarget/index.ts';
import { builder } from '../core/builder.ts';
import { writing, type Context } from '../core/context.ts';
import { oneFile, underFolder } from '../core/filters.ts';
import { badInput } from '../core/paging.ts';
import { CollectInput, MoveInput, RetargetInput } from './inputs.ts';
import { RetargetType } from './retarget.ts';

const NO_WRITES = 'It touches no file, and so needs no right to write.';

builder.mutationFields((t) => ({
  planRetarget: t.field({
    type: RetargetType,
    description: 'Works out the changes, and touches no scene. It needs no right to write.',
    args: { input: t.arg({ type: RetargetInput, required: true, description: 'What to change.' }) },
    resolve: (_, { input }, context) =>
      planning(context, async () => {
        const named =
          input.scenes && (await Promise.all(input.scenes.map((path) => oneScene(context, path))));
        if (input.folder?.trim() === '')
          throw badInput('`folder` is empty. Leave it out for all scenes.');
        const scenes = {
          id: named ? { in: named.map(({ id }) => id) } : undefined,
          and: [await underFolder(context, input.folder)],
        };
        const { rule, types, statuses, references: referenceIds } = input;
        return planRetarget(context, context.caller, rule, {
          scenes,
          types,
          statuses,
          referenceIds,
        });
      }),
  }),
  planMove: t.field({
    type: RetargetType,
    description: `Plans to move or rename a file and retarget all its users as one operation. ${NO_WRITES}`,
    args: { input: t.arg({ type: MoveInput, required: true, description: 'What to move.' }) },
    resolve: (_, { input }, context) =>
      planning(context, () => planMove(context, context.caller, input)),
  }),
  planCollect: t.field({
    type: RetargetType,
    description: `Plans to copy a scene with all that it needs into a folder that stands alone. ${NO_WRITES}`,
    args: { input: t.arg({ type: CollectInput, required: true, description: 'What to collect.' }) },
    resolve: (_, { input }, context) =>
      planning(context, async () =>
        planCollect(context, context.caller, await oneScene(context, input.scene), input.to),
      ),
  }),
  applyRetarget: t.field({
    type: RetargetType,
    description:
      'Carries out a plan; the graph is current when it returns. Called again, it only retries what FAILED.',
    args: { id: t.arg.id({ required: true, description: "The plan's id." }) },
    resolve: (_, { id }, context) =>
      writing(context, () => applyRetarget(context, context.caller, id)),
  }),
  undoRetarget: t.field({
    type: RetargetType,
    description: 'Gives each file its old bytes back, and refuses one that was saved since.',
    args: { id: t.arg.id({ required: true, description: "The retarget's id." }) },
    resolve: (_, { id }, context) =>
      writing(context, () => undoRetarget(context, context.caller, id)),
  }),
  recoverRetargets: t.field({
    type: [RetargetType],
    description:
      'Finishes each apply and undo that was cut short, and gives those. Every apply and undo does this first.',
    resolve: (_, __, context) => writing(context, () => recoverRetargets(context, context.caller)),
  }),
}));

/** Planning reads again the scenes that were saved since indexing, so cached rows may be old. */
async function planning<T>({ load }: Context, work: () => Promise<T>): Promise<T> {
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
