import { LOCKS } from '../../formats/manifest/container-rules.ts';
import {
  Container,
  Contains,
  DefinedBy,
  type ContainerRow,
  type DefinitionRole,
} from '../../graph/model/contents/containers.ts';
import { SceneObject } from '../../graph/model/contents/objects.ts';
import { builder } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { allRows, rowsOf } from '../core/paging.ts';
import { FileType, ReferenceType, SceneType } from '../core/refs.ts';
import { objectFilterArgs, objectWhere } from '../objects/filters.ts';
import { folderArg, inFolder, sourcesOf, targetsOf } from '../objects/listings.ts';
import { SceneObjectConnection, SceneObjectType } from '../objects/refs.ts';
import { ContainerAccess, ContainerLock, ContainerOrigins, ContainerProxyType } from './rules.ts';
import { DEFINITIONS, lockFileOf, lockOf, referencesOf, updateOf } from './state.ts';

const ContainerType = builder.objectRef<ContainerRow>('Container').implement({
  description: 'A helper that owns content. A rule is null where it is not known.',
  fields: (t) => {
    const definition = (role: DefinitionRole, description: string) =>
      t.field({
        type: ReferenceType,
        nullable: true,
        description: `${description} Only a manifest tells which of the \`definitions\` it is.`,
        resolve: async (row, _, { load }) => (await referencesOf(load, row, [role]))[0]?.reference,
      });
    return {
      object: t.field({
        type: SceneObjectType,
        description: 'Its own node.',
        resolve: ({ objectId }, _, { load }) => load.linked(SceneObject, objectId),
      }),
      contents: t.field({
        type: SceneObjectConnection,
        description: 'The objects in it that are saved in the scene.',
        args: { ...objectFilterArgs, ...pageArgs },
        resolve: async ({ id }, args, context) =>
          rowsOf(context, SceneObject, [targetsOf(Contains), id], args, {
            where: await objectWhere(context, args),
          }),
      }),
      definitions: t.field({
        type: [ReferenceType],
        description: 'Its local and its source definition, where set.',
        resolve: async (row, _, { load }) =>
          (await referencesOf(load, row, DEFINITIONS)).map(({ reference }) => reference),
      }),
      localDefinition: definition('LOCAL', 'The file that it saves its content to.'),
      sourceDefinition: definition('SOURCE', 'The file that it inherits.'),
      alternateDefinitions: t.field({
        type: [ReferenceType],
        nullable: { list: false, items: true },
        description: 'In order, with null for an empty entry.',
        resolve: async (row, _, { load }) => {
          const set = await referencesOf(load, row, ['ALTERNATE']);
          const byPosition = new Map(set.map(({ position, reference }) => [position, reference]));
          return Array.from({ length: row.alternateCount }, (_, at) => byPosition.get(at) ?? null);
        },
      }),
      currentAlternateIndex: t.exposeInt('currentAlternateIndex', {
        nullable: true,
        description: 'Zero-based; null without alternates.',
      }),
      proxyType: t.expose('proxyType', {
        type: ContainerProxyType,
        nullable: true,
        description: 'Whether it shows its definition or its current alternate.',
      }),
      accessType: t.expose('accessType', {
        type: ContainerAccess,
        nullable: true,
        description: 'What it grants to whoever inherits it.',
      }),
      inheritedAccessType: t.expose('inheritedAccessType', {
        type: ContainerAccess,
        nullable: true,
        description: 'What its source grants; with no source, its own access type.',
      }),
      lockedContents: t.field({
        type: [ContainerLock],
        nullable: true,
        description: 'The locks that are set. They count only under ANYTHING_UNLOCKED.',
        resolve: ({ lockedContents: set }) => set && LOCKS.filter((lock) => set.includes(lock)),
      }),
      editingUser: t.exposeString('editingUser', {
        nullable: true,
        description: 'Who was editing its definition when the scene was saved.',
      }),
      lockFile: t.field({
        type: FileType,
        nullable: true,
        description: 'The `.lock` file beside one of its definitions, as of the last index run.',
        resolve: async (row, _, { load }) => (await lockOf(load, row)).file,
      }),
      locked: t.boolean({
        nullable: true,
        description: 'Whether it has a `lockFile`; null when a definition is not indexed.',
        resolve: async (row, _, { load }) => (await lockOf(load, row)).locked,
      }),
      updateNeeded: t.boolean({
        nullable: true,
        description:
          'Whether the manifest says so, or a definition that it may inherit is newer than the scene. Null when that file is missing.',
        resolve: async (row, _, { load }) => (await updateOf(load, row))?.needed,
      }),
      origins: t.field({
        type: ContainerOrigins,
        description: 'Whether each of these facts was read, inferred or declared.',
        resolve: (row) => row,
      }),
    };
  },
});

const ContainerConnection = connectionOf(ContainerType);

builder.objectFields(SceneType, (t) => ({
  containers: t.field({
    type: [ContainerType],
    description: 'Its containers.',
    resolve: ({ id }, _, { load }) => load.rows(Container, 'sceneId', id),
  }),
  lockFile: t.field({
    type: FileType,
    nullable: true,
    description: 'The `.lock` file that lies beside a definition while someone edits it.',
    resolve: (scene, _, { load }) => lockFileOf(load, scene),
  }),
}));

builder.objectFields(SceneObjectType, (t) => ({
  container: t.field({
    type: ContainerType,
    nullable: true,
    description: 'The container that this object is.',
    resolve: async ({ id }, _, { load }) => (await load.rows(Container, 'objectId', id))[0],
  }),
  containedIn: t.field({
    type: [ContainerType],
    description: 'The containers that have it among their contents.',
    resolve: ({ id }, _, { load }) => load.rows(Container, sourcesOf(Contains), id),
  }),
}));

builder.objectField(ReferenceType, 'containers', (t) =>
  t.field({
    type: [ContainerType],
    description: 'The containers that have it as a definition or an alternate.',
    resolve: ({ id }, _, { load }) => load.rows(Container, sourcesOf(DefinedBy), id),
  }),
);

builder.queryField('containers', (t) =>
  t.field({
    type: ContainerConnection,
    description: 'The containers of all scenes, grouped by scene.',
    args: {
      accessType: t.arg({ type: ContainerAccess, description: 'Only those that grant this.' }),
      ...folderArg,
      ...pageArgs,
    },
    resolve: async (_, args, context) => {
      const accessType = args.accessType ?? undefined;
      const where = { accessType, ...(await inFolder(context, args.folder)) };
      return allRows(context, Container, args, { where });
    },
  }),
);
