import { ScenetraceError } from '../../errors.ts';
import { Folder } from '../../graph/model/folders.ts';
import type { IndexReport } from '../../ingest/run.ts';
import { fold } from '../../text/fold.ts';
import { builder } from '../core/builder.ts';
import { writing, type Context } from '../core/context.ts';

const ForgottenFolder = builder.objectRef<IndexReport>('ForgottenFolder').implement({
  description: 'A folder that has left the store.',
  fields: (t) => ({
    folder: t.exposeString('folder', { description: 'Its path.' }),
    removed: t.exposeInt('removed', { description: 'How many files left with it.' }),
  }),
});

builder.mutationField('forgetFolder', (t) =>
  t.field({
    type: ForgottenFolder,
    description:
      'Takes an indexed folder out of the store, with its settings and the history of its files. ' +
      'No file on disk is touched. The API cannot add it again.',
    args: {
      path: t.arg.string({ required: true, description: 'The whole path, in any spelling.' }),
    },
    resolve: (_, { path }, context) =>
      writing(context, async () => context.indexer.forget(await indexedFolder(context, path))),
  }),
);

async function indexedFolder({ load, store }: Context, input: string): Promise<string> {
  const [spellings, folders] = await Promise.all([load.spellings(input), store.find(Folder)]);
  for (const wanted of 'paths' in spellings ? spellings.paths : []) {
    const alike = folders.filter(({ path }) => fold(path) === fold(wanted));
    const folder = alike.length === 1 ? alike[0] : alike.find(({ path }) => path === wanted);
    if (folder) return folder.path;
  }
  throw new ScenetraceError('NOT_INDEXED', `${input} is not an indexed folder.`);
}
