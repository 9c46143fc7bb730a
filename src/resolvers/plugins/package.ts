import { coversYear, fitsYear, loadedPackages } from '../../analysis/plugins/packages.ts';
import { File, Problem } from '../../graph/model/files.ts';
import {
  Package,
  PackageComponent,
  type PackageComponentRow,
  type PackageRow,
} from '../../graph/model/packages.ts';
import { linked } from '../../graph/query/where.ts';
import { builder } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import type { Context } from '../core/context.ts';
import { underFolder } from '../core/filters.ts';
import { allRows, badInput, offsetListing, rowsOf } from '../core/paging.ts';
import { ProblemType } from '../core/problem.ts';
import { AssetType, FileConnection } from '../core/refs.ts';

const ComponentConnection = connectionOf(
  builder.objectRef<PackageComponentRow>('PackageComponent').implement({
    description: 'One `ComponentEntry` of a package.',
    fields: (t) => ({
      category: t.exposeString('category', {
        nullable: true,
        description: 'The `Description` of its `Components`: plugins parts, ...',
      }),
      name: t.exposeString('name', { nullable: true, description: 'Its `AppName`.' }),
      version: t.exposeString('version', { nullable: true, description: 'Its `Version`.' }),
      moduleName: t.exposeString('moduleName', { description: 'The path, as written.' }),
      minYear: t.exposeInt('minYear', {
        nullable: true,
        description: 'The first 3ds Max that loads it; null for no bound.',
      }),
      maxYear: t.exposeInt('maxYear', {
        nullable: true,
        description: 'The last 3ds Max that loads it; null for no bound.',
      }),
      found: t.exposeBoolean('found', { description: 'Whether anything is at that path.' }),
      note: t.exposeString('note', {
        nullable: true,
        description: 'Why, where that is not plain.',
      }),
      files: t.field({
        type: FileConnection,
        description: 'Its file, missing or not; for a wildcard or a folder, each of the files.',
        args: pageArgs,
        resolve: ({ targetIds }, args, { load }) =>
          offsetListing(
            args,
            (offset, limit) =>
              Promise.all(
                targetIds.slice(offset, offset + limit).map((id) => load.linked(File, id)),
              ),
            async () => targetIds.length,
          ),
      }),
    }),
  }),
);

const yearArg = builder.args((t) => ({
  year: t.int({ required: true, description: 'Of 3ds Max, such as 2026.' }),
}));

export const PackageType = builder.objectRef<PackageRow>('Package');

PackageType.implement({
  description: 'An Autodesk application package, as its PackageContents.xml describes it.',
  fields: (t) => ({
    file: t.field({
      type: AssetType,
      description: 'The XML file.',
      resolve: ({ fileId }, _, { load }) => load.linked(File, fileId),
    }),
    name: t.exposeString('name', { nullable: true, description: 'Its `Name`.' }),
    description: t.exposeString('description', {
      nullable: true,
      description: 'Its `Description`.',
    }),
    author: t.exposeString('author', { nullable: true, description: 'Its `Author`.' }),
    company: t.exposeString('company', {
      nullable: true,
      description: 'The `Name` in its `CompanyDetails`.',
    }),
    version: t.exposeString('version', { nullable: true, description: 'Its `AppVersion`.' }),
    productCode: t.exposeString('productCode', { nullable: true, description: 'As written.' }),
    upgradeCode: t.exposeString('upgradeCode', {
      nullable: true,
      description: 'As written; the same in all its versions.',
    }),
    minYear: t.exposeInt('minYear', {
      nullable: true,
      description: 'The first year of any component; null for no bound.',
    }),
    maxYear: t.exposeInt('maxYear', {
      nullable: true,
      description: 'The last year of any component; null for no bound.',
    }),
    valid: t.exposeBoolean('valid', {
      description: 'Whether it meets the rules of every year that it is for.',
    }),
    problems: t.field({
      type: [ProblemType],
      description: 'Each cause of its being invalid, and doubts about its encoding.',
      resolve: ({ fileId }, _, { load }) =>
        load.rows(Problem, 'fileId', fileId, { order: ['stage', 'position'] }),
    }),
    components: t.field({
      type: ComponentConnection,
      description: 'In the order of the file.',
      args: {
        found: t.arg.boolean({ description: 'Only those that are found, or only missing ones.' }),
        ...pageArgs,
      },
      resolve: ({ fileId }, args, context) =>
        rowsOf(context, PackageComponent, ['fileId', fileId], args, {
          where: { found: args.found ?? undefined },
          order: ['position'],
        }),
    }),
    supports: t.boolean({
      description: "Whether it meets that year's rules and has a component for it.",
      args: yearArg,
      resolve: async (row, { year }, { load }) =>
        fitsYear(row, checkedYear(year)) &&
        (await load.rows(PackageComponent, 'fileId', row.fileId)).some((component) =>
          coversYear(component, year),
        ),
    }),
    supersededBy: t.field({
      type: PackageType,
      nullable: true,
      description:
        'The indexed package with its UpgradeCode that would load in its place, were both installed.',
      args: yearArg,
      resolve: (row, { year }, context) => successorOf(context, row, checkedYear(year)),
    }),
  }),
});

const PackageConnection = connectionOf(PackageType);

builder.objectField(AssetType, 'package', (t) =>
  t.field({
    type: PackageType,
    nullable: true,
    description:
      'The package that it describes, if it is a PackageContents.xml in an indexed folder.',
    resolve: async ({ id }, _, { load }) => (await load.rows(Package, 'fileId', id))[0],
  }),
);

builder.queryField('packages', (t) =>
  t.field({
    type: PackageConnection,
    description: 'The packages in the indexed folders, by path.',
    args: {
      valid: t.arg.boolean({ description: 'Only valid ones, or only invalid ones.' }),
      folder: t.arg.string({ description: 'Only those at any depth under this folder.' }),
      ...pageArgs,
    },
    resolve: async (_, args, context) => {
      const files = await underFolder(context, args.folder);
      const where = { valid: args.valid ?? undefined, has: files && linked('fileId', File, files) };
      return allRows(context, Package, args, { where, order: ['path'] });
    },
  }),
);

export function checkedYear(year: number): number {
  if (year >= 2008 && year <= 2099) return year;
  throw badInput(`\`year\` must be a 3ds Max year from 2008 to 2099, but is ${year}.`);
}

async function successorOf(
  { load }: Context,
  row: PackageRow,
  year: number,
): Promise<PackageRow | null> {
  if (row.upgradeKey === null || !fitsYear(row, year)) return null;
  const versions = await load.rows(Package, 'upgradeKey', row.upgradeKey, { order: ['path'] });
  // It comes first, so that an equal version does not take its place.
  const [loaded] = loadedPackages([row, ...versions], year);
  return loaded && loaded.id !== row.id ? loaded : null;
}
