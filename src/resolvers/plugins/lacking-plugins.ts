import { lackingPlugins, type LackingPlugin } from '../../analysis/plugins/lacking-plugins.ts';
import { loadedPackages } from '../../analysis/plugins/packages.ts';
import { libraryCaveats } from '../../analysis/usage/caveats.ts';
import { ScenetraceError } from '../../errors.ts';
import { NeedsPlugin } from '../../graph/model/contents/plugins.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { Package, type PackageRow } from '../../graph/model/packages.ts';
import { linked, related } from '../../graph/query/where.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import type { Context } from '../core/context.ts';
import { underFolder } from '../core/filters.ts';
import { allRows, badInput, type Listing } from '../core/paging.ts';
import { ProblemType } from '../core/problem.ts';
import { SceneType } from '../core/refs.ts';
import { checkedYear, PackageType } from './package.ts';

const MAX_LISTED = 1000;
const MAX_NAME_LENGTH = 1000;

interface LackingScene {
  scene: FileRow;
  /** All that the installation lacks. */
  lacking: readonly LackingPlugin[];
}

interface LackingListing extends Listing<LackingScene> {
  loaded: PackageRow[];
}

const Reason = describedEnum('LackReason', 'Why a plug-in does not come with that 3ds Max.', {
  THIRD_PARTY: "It is not known to be one of 3ds Max's own.",
  DROPPED: 'Only earlier releases came with it.',
  NOT_YET_SHIPPED: 'Only later releases come with it.',
});

const LackingPluginType = builder
  .objectRef<LackingPlugin & { classNames: readonly string[] }>('LackingPlugin')
  .implement({
    description: 'A plug-in that a scene needs, and that neither 3ds Max nor a package provides.',
    fields: (t) => ({
      fileName: t.exposeString('fileName', { description: 'In lower case.' }),
      description: t.exposeString('description', {
        nullable: true,
        description: 'As a scene describes it.',
      }),
      reason: t.expose('reason', { type: Reason, description: 'Why it is not taken to be there.' }),
      classNames: t.exposeStringList('classNames', {
        description: 'Its classes that the scene has.',
      }),
    }),
  });

const LackingSceneType = builder.objectRef<LackingScene>('LackingScene').implement({
  description: 'A scene and the plug-ins that it would lack.',
  fields: (t) => ({
    scene: t.expose('scene', { type: SceneType, description: 'The scene.' }),
    plugins: t.field({
      type: [LackingPluginType],
      description: 'By file name.',
      resolve: async ({ scene, lacking }, _, { load }) => {
        const needs = new Map(
          (await load.rows(NeedsPlugin, 'fromId', scene.id)).map((need) => [need.toId, need]),
        );
        return lacking.flatMap((plugin) => {
          const classNames = needs.get(plugin.id)?.classNames;
          return classNames ? [{ ...plugin, classNames }] : [];
        });
      },
    }),
  }),
});

const LackingConnection = connectionOf<typeof LackingSceneType, LackingListing>(LackingSceneType);

builder.objectFields(LackingConnection, (t) => ({
  loadedPackages: t.field({
    type: [PackageType],
    description: 'The packages that counted: valid for that year, and not superseded.',
    resolve: ({ loaded }) => loaded,
  }),
  caveats: t.field({
    type: [ProblemType],
    description: 'Why there may be more scenes than are listed.',
    resolve: async (_, __, { load, store }) =>
      (await load.once('caveats', () => libraryCaveats(store))).filter(
        ({ code }) => code !== 'RESOLVING_PROBLEMS',
      ),
  }),
}));

builder.queryField('scenesLackingPlugins', (t) =>
  t.field({
    type: LackingConnection,
    description:
      'The scenes that would lack a plug-in on one release of 3ds Max with some packages, by path.',
    args: {
      year: t.arg.int({ required: true, description: 'Of 3ds Max, such as 2026.' }),
      packages: t.arg.stringList({
        description:
          'The installed ones: each a PackageContents.xml or a folder that has some. Every indexed package when absent.',
      }),
      present: t.arg.stringList({
        description: 'More plug-ins that are there: file names, or globs such as `vray*`.',
      }),
      folder: t.arg.string({ description: 'Only scenes at any depth under this folder.' }),
      ...pageArgs,
    },
    resolve: async (_, args, context): Promise<LackingListing> => {
      const year = checkedYear(args.year);
      const present = checkedList('present', args.present ?? []);
      const packages = await packagesAt(
        context,
        args.packages && checkedList('packages', args.packages),
      );
      const lacking = await lackingPlugins(context.store, { year, packages, present });
      const has = related(NeedsPlugin, 'fromId', { toId: { in: lacking.map(({ id }) => id) } });
      const where = { kind: 'SCENE' as const, has, and: [await underFolder(context, args.folder)] };
      const scenes = allRows(context, File, args, { where, order: ['path'] });
      return {
        loaded: loadedPackages(packages, year),
        count: scenes.count,
        async page() {
          const { nodes, ...rest } = await scenes.page();
          return { ...rest, nodes: nodes.map((scene) => ({ scene, lacking })) };
        },
      };
    },
  }),
);

export async function packagesAt(
  context: Context,
  paths: readonly string[] | null | undefined,
): Promise<PackageRow[]> {
  const { load, store } = context;
  if (!paths) return store.find(Package, { order: ['path'] });
  const lists = paths.map(async (path) => {
    const id = { in: (await load.files(path)).map((file) => file.id) };
    const under = await underFolder(context, path);
    const has = linked('fileId', File, { or: [{ id }, ...(under ? [under] : [])] });
    const rows = await store.find(Package, { where: { has }, order: ['path'] });
    if (rows.length > 0) return rows;
    throw new ScenetraceError(
      'UNKNOWN_PACKAGE',
      `The index has no PackageContents.xml at or under "${path}".`,
    );
  });
  return [...new Map((await Promise.all(lists)).flat().map((row) => [row.id, row])).values()];
}

export function checkedList(name: string, list: readonly string[]): readonly string[] {
  if (list.length <= MAX_LISTED && list.every(({ length }) => length <= MAX_NAME_LENGTH))
    return list;
  throw badInput(
    `\`${name}\` may have ${MAX_LISTED} items, of ${MAX_NAME_LENGTH} characters each.`,
  );
}
