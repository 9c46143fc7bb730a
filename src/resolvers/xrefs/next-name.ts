import { rootsOf } from '../../analysis/files/reachable-roots.ts';
import { nextNumberedName } from '../../analysis/files/xref-names.ts';
import { ScenetraceError } from '../../errors.ts';
import { isSceneName } from '../../formats/scene/index.ts';
import { File } from '../../graph/model/files.ts';
import { Alias, Folder } from '../../graph/model/folders.ts';
import { Disk } from '../../paths/disk.ts';
import { childPrefix, isInside, joinPath } from '../../paths/local-path.ts';
import { RestrictedDisk } from '../../paths/restricted-disk.ts';
import { fold } from '../../text/fold.ts';
import { builder } from '../core/builder.ts';
import type { Context } from '../core/context.ts';
import { badInput } from '../core/paging.ts';

const MAX_NAME_LENGTH = 255;

const XRefNameType = builder
  .objectRef<{ name: string; path: string; diskChecked: boolean }>('XRefName')
  .implement({
    description: 'A numbered name that is free now. It is not reserved.',
    fields: (t) => ({
      name: t.exposeString('name', { description: 'Without an extension: `kk005`.' }),
      path: t.exposeString('path', {
        description: 'In the folder, with the extension of the base name or `.max`.',
      }),
      diskChecked: t.exposeBoolean('diskChecked', {
        description:
          'False when the folder could not be listed from here, so that only the index was asked.',
      }),
    }),
  });

builder.queryField('nextXRefName', (t) =>
  t.field({
    type: XRefNameType,
    description:
      'The base name without its last digits, and a number one above the highest that a scene with that stem has in the folder.',
    args: {
      base: t.arg.string({
        required: true,
        description: 'A file name, with or without its extension.',
      }),
      folder: t.arg.string({
        required: true,
        description:
          'In or at an indexed folder: a local path, or a stored one that the mappings cover.',
      }),
    },
    resolve: async (_, args, context) => {
      const given = args.base.trim();
      if (given === '' || given.length > MAX_NAME_LENGTH || /[\\/:*?"<>|\p{Cc}]/u.test(given)) {
        throw badInput(
          `\`base\` must be a file name without a folder, but is "${given.slice(0, MAX_NAME_LENGTH)}".`,
        );
      }
      const base = isSceneName(given) ? withoutExtension(given) : given;
      const { folder, names, diskChecked } = await namesIn(context, args.folder);
      const name = nextNumberedName(base, names.filter(isSceneName).map(withoutExtension));
      return {
        name,
        path: joinPath(folder, name + (given.slice(base.length) || '.max')),
        diskChecked,
      };
    },
  }),
);

/** The disk has what was saved since the last index run; the index has what scenes name and miss. */
async function namesIn({ load, store }: Context, input: string) {
  const [spellings, indexed] = await Promise.all([load.spellings(input), store.find(Folder)]);
  const paths = 'paths' in spellings ? spellings.paths : [];
  const folder = paths.find((path) =>
    indexed.some((root) => isInside(fold(root.path), fold(path))),
  );
  if (folder === undefined)
    throw new ScenetraceError('NOT_INDEXED', `${input} lies in no indexed folder.`);

  const prefix = fold(childPrefix(folder));
  const settings = { mappings: [], searchPaths: [], folders: indexed.map(({ path }) => path) };
  const disk = new RestrictedDisk(
    new Disk(),
    rootsOf(settings, indexed, await store.find(Alias)),
    '',
  );
  const [known, onDisk] = await Promise.all([
    store.find(File, {
      where: { kind: 'SCENE', pathKey: { prefix }, not: { pathKey: { glob: `${prefix}*/*` } } },
    }),
    disk.contents(folder),
  ]);
  return {
    folder: onDisk.path ?? folder,
    names: [...known, ...onDisk.items].map(({ name }) => name),
    diskChecked: onDisk.path !== null && onDisk.obstacles.length === 0,
  };
}

function withoutExtension(name: string): string {
  return name.slice(0, name.lastIndexOf('.'));
}
