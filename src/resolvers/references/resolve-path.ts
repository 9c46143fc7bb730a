import { rootsOf } from '../../analysis/files/reachable-roots.ts';
import { ScenetraceError } from '../../errors.ts';
import { File } from '../../graph/model/files.ts';
import { resolverSettings } from '../../graph/model/folder-settings.ts';
import { Alias, Folder } from '../../graph/model/folders.ts';
import { fileId } from '../../graph/model/ids.ts';
import { Disk } from '../../paths/disk.ts';
import { parentOf } from '../../paths/local-path.ts';
import { Resolver, type DeclaredAsset } from '../../paths/resolver.ts';
import { RestrictedDisk } from '../../paths/restricted-disk.ts';
import type { Resolution } from '../../paths/types.ts';
import { digest } from '../../text/digest.ts';
import { builder } from '../core/builder.ts';
import { sharedDisk, type Context } from '../core/context.ts';
import { oneFile } from '../core/filters.ts';
import { badInput } from '../core/paging.ts';
import { FileType } from '../core/refs.ts';
import { ReferenceStatus } from './filters.ts';
import { SearchStep } from './reference.ts';

/** The longest path that Windows takes. */
const MAX_LENGTH = 32_767;

type Answer = Resolution & { complete: boolean };

const ResolvedPath = builder.objectRef<Answer>('ResolvedPath').implement({
  description: 'Where a stored path leads on the disk as it is now.',
  fields: (t) => ({
    status: t.expose('status', { type: ReferenceStatus, description: 'Whether a file is found.' }),
    foundBy: t.field({
      type: SearchStep,
      nullable: true,
      description: 'The step of the search that found it; null when none did.',
      resolve: ({ step }) => step,
    }),
    path: t.string({
      description: 'The file that was found, or else where it belongs.',
      resolve: ({ target }) => target.path,
    }),
    file: t.field({
      type: FileType,
      nullable: true,
      description: 'What the index knows of that path, as of its last run; null when nothing.',
      resolve: ({ target }, _, { load }) =>
        load.byId(File, fileId(target.path, target.entry?.twin)),
    }),
    complete: t.exposeBoolean('complete', {
      description:
        'False when the search left out a place outside the indexed folders, mappings and ' +
        'search paths, where an index run or 3ds Max may find the file.',
    }),
    note: t.exposeString('note', { nullable: true, description: 'Why, where that is not plain.' }),
  }),
});

builder.queryField('resolvePath', (t) =>
  t.field({
    type: ResolvedPath,
    description: 'Where a path would lead if an indexed scene stored it. It asks the disk.',
    args: {
      scene: t.arg.string({ required: true, description: 'The path of the scene.' }),
      storedPath: t.arg.string({ required: true, description: 'As the scene would have it.' }),
      type: t.arg.string({ defaultValue: 'Bitmap', description: 'It chooses the user paths.' }),
      bypassCache: t.arg.boolean({
        defaultValue: false,
        description: 'Use no listing or answer from before this request.',
      }),
    },
    resolve: async (_, { scene, storedPath, type, bypassCache }, context) => {
      if (Math.max(storedPath.length, type?.length ?? 0) > MAX_LENGTH) {
        throw badInput(`\`storedPath\` and \`type\` may have ${MAX_LENGTH} characters.`);
      }
      const disk = bypassCache
        ? await context.load.once('fresh disk', async () => new Disk())
        : (context.disk ?? sharedDisk);
      return resolveFrom(context, disk, scene, { type: type ?? 'Bitmap', storedPath });
    },
  }),
);

async function resolveFrom(context: Context, disk: Disk, path: string, asset: DeclaredAsset) {
  const { load, store, request } = context;
  const [scene, [folders, aliases]] = await Promise.all([
    oneFile(context, path),
    load.once('folders and links', () => Promise.all([store.find(Folder), store.find(Alias)])),
  ]);
  const folder = folders.find(({ id }) => id === scene?.folderId);
  if (scene?.kind !== 'SCENE' || !folder) {
    throw new ScenetraceError('NOT_INDEXED', `"${path}" is no scene in an indexed folder.`);
  }

  const settings = resolverSettings(folder, folders, scene.path);
  const roots = rootsOf(settings, folders, aliases);
  const restricted = new RestrictedDisk(disk, roots, parentOf(scene.path));
  const key = digest(JSON.stringify([settings, scene.directory, asset]));
  const answer = async (): Promise<Answer> => {
    const resolver = new Resolver(settings, restricted, request?.signal);
    const { resolutions } = await resolver.resolve(scene.path, [asset]);
    return { ...(resolutions[0] as Resolution), complete: !restricted.hasRefused };
  };
  // The same question may be under way for another client, who then leaves.
  while (!request?.signal.aborted) {
    try {
      return await restricted.remember(key, answer, ({ members }) => 7 + members.length);
    } catch (error) {
      if ((error as Error).name !== 'AbortError') throw error;
    }
  }
  throw new ScenetraceError('ABORTED', 'The client has left.');
}
