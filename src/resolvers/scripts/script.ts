import {
  HasScript,
  Script,
  type HasScriptRow,
  type ScriptKind,
  type ScriptRow,
} from '../../graph/model/contents/attributes.ts';
import { linked, type Where } from '../../graph/query/where.ts';
import { fold } from '../../text/fold.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import type { Context } from '../core/context.ts';
import { allRows, rowsOf } from '../core/paging.ts';
import { SceneConnection, SceneType } from '../core/refs.ts';
import { objectsByKeys, scenesThrough } from '../objects/listings.ts';
import { SceneObjectConnection } from '../objects/refs.ts';

const ScriptKindType = describedEnum<ScriptKind>('ScriptKind', 'Where a scene keeps a script.', {
  ATTRIBUTE_DEFINITION: 'The source of a custom attribute, used or not.',
  CONTROLLER: 'A script controller.',
  EXPRESSION: 'An expression controller.',
  PARTICLE_SCRIPT: 'A script operator of Particle Flow.',
  GLOBAL: 'A persistent global that holds text.',
  CALLBACK: 'A persistent callback, which 3ds Max runs on an event such as opening the scene.',
});

const ScriptType = builder.objectRef<ScriptRow>('Script').implement({
  description: 'Text that 3ds Max may run. scenetrace stores each once, and never runs it.',
  fields: (t) => ({
    kind: t.expose('kind', { type: ScriptKindType, description: 'Where scenes keep it.' }),
    text: t.exposeString('text', { description: 'As it is.' }),
    scenes: t.field({
      type: SceneConnection,
      description: 'The scenes that carry it.',
      args: pageArgs,
      resolve: ({ id }, args, context) =>
        scenesThrough(context, [HasScript, 'toId', 'fromId'], id, args),
    }),
  }),
});

const ScriptUseType = builder.objectRef<HasScriptRow>('ScriptUse').implement({
  description: 'A script in one scene.',
  fields: (t) => ({
    name: t.exposeString('name', {
      nullable: true,
      description: 'That of the definition, the class or the global.',
    }),
    script: t.field({
      type: ScriptType,
      description: 'The script.',
      resolve: ({ toId }, _, { load }) => load.linked(Script, toId),
    }),
    objects: t.field({
      type: SceneObjectConnection,
      description: 'The objects that it belongs to.',
      args: pageArgs,
      resolve: ({ fromId, objectKeys }, args, context) =>
        objectsByKeys(context, fromId, objectKeys, args),
    }),
  }),
});

const ScriptConnection = connectionOf(ScriptType);
const ScriptUseConnection = connectionOf(ScriptUseType);

const listArgs = builder.args((t) => ({
  search: t.string({ description: 'Any part of its text, in any letter case.' }),
  kind: t.field({ type: ScriptKindType, description: 'Only those of this kind.' }),
  ...pageArgs,
}));

builder.objectField(SceneType, 'scripts', (t) =>
  t.field({
    type: ScriptUseConnection,
    description: 'The script text that is embedded in it.',
    args: listArgs,
    resolve: ({ id }, args, context) =>
      rowsOf(context, HasScript, ['fromId', id], args, {
        where: { has: linked('toId', Script, scriptWhere(args)) },
        order: ['position'],
      }),
  }),
);

builder.queryField('scripts', (t) =>
  t.field({
    type: ScriptConnection,
    description: 'Each distinct script text that is embedded in any scene.',
    args: listArgs,
    resolve: (_, args, context) => allRows(context, Script, args, { where: scriptWhere(args) }),
  }),
);

/** Each text is searched once, however many scenes carry it. */
export async function scriptIds({ store }: Context, search: string): Promise<string[]> {
  const groups = await store.group(Script, { by: ['id'], where: scriptWhere({ search }) });
  return groups.flatMap(({ key }) => key.id ?? []);
}

function scriptWhere(args: { search?: string | null; kind?: ScriptKind | null }): Where<ScriptRow> {
  const textKey = args.search ? { contains: fold(args.search) } : undefined;
  return { kind: args.kind ?? undefined, textKey };
}
