import type { InputShapeFromFields } from '@pothos/core';
import {
  AttributeDefinition,
  Carries,
  CustomAttribute,
  Parameter,
  type CustomAttributeRow,
  type ParameterRow,
} from '../../graph/model/contents/attributes.ts';
import { textKey, valueKeyOf, wordKey } from '../../graph/model/contents/keys.ts';
import type { SceneObjectRow } from '../../graph/model/contents/objects.ts';
import { PluginDescription, SceneClass } from '../../graph/model/contents/plugins.ts';
import { linked, related, whether, type Where } from '../../graph/query/where.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';
import type { Context } from '../core/context.ts';
import { nameLike } from '../core/filters.ts';
import { badInput } from '../core/paging.ts';

export const NAME_OR_GLOB = 'or a glob with `*` and `?`, in any letter case.';

/** Both the arguments of a list of attributes and the fields of `AttributeFilter`. */
const attributeFilterFields = (t: PothosSchemaTypes.InputFieldBuilder<SchemaTypes, 'Arg'>) => ({
  definition: t.string({ description: `The name of its definition, ${NAME_OR_GLOB}` }),
  parameter: t.string({ description: `The name of one of its parameters, ${NAME_OR_GLOB}` }),
  value: t.field({
    type: 'JSON',
    description: `That parameter's value, or a text in its table: a number, a boolean, a text, ${NAME_OR_GLOB}`,
  }),
  atLeast: t.float({ description: "That parameter's value is a number, and this or more." }),
  atMost: t.float({ description: "That parameter's value is a number, and this or less." }),
});

export const attributeFilterArgs = builder.args(attributeFilterFields);

type AttributeFilter = InputShapeFromFields<typeof attributeFilterArgs>;

export const AttributeFilterType = builder.inputRef<AttributeFilter>('AttributeFilter').implement({
  description: 'A custom attribute or scripted modifier that meets all that is given.',
  // The two builders have the same methods, and differ only in their types.
  fields: attributeFilterFields as never,
});

export function attributeWhere(filter: AttributeFilter): Where<CustomAttributeRow> {
  const { atLeast, atMost } = filter;
  const [valueKey, name] = [valueLike(filter.value), nameLike(filter.parameter)];
  const byValue = typeof valueKey === 'string';
  const parameter: Where<ParameterRow> = {
    valueKey,
    // A name is in every scene and a value in few. Negated twice, the name cannot pick the index.
    nameKey: byValue ? undefined : name,
    not: byValue && name !== undefined ? { not: { nameKey: name } } : undefined,
    number:
      (atLeast ?? atMost ?? null) === null
        ? undefined
        : { gte: storedNumber(atLeast), lte: storedNumber(atMost) },
  };
  const nameKey = nameLike(filter.definition);
  // The parameter comes first: a store starts from the first, and it has the fewer rows.
  return {
    and: [
      Object.values(parameter).some((wanted) => wanted !== undefined)
        ? { has: related(Parameter, 'attributeId', parameter) }
        : undefined,
      nameKey === undefined
        ? undefined
        : { has: linked('definitionId', AttributeDefinition, { nameKey }) },
    ],
  };
}

export const objectFilterArgs = builder.args((t) => ({
  name: t.string({ description: `Its name, ${NAME_OR_GLOB}` }),
  className: t.string({ description: `The name of its class, ${NAME_OR_GLOB}` }),
  category: t.string({ description: 'The `category` of its class: GEOMETRY, LIGHT, CAMERA, ...' }),
  layer: t.string({ description: `Its layer, ${NAME_OR_GLOB}` }),
  namespace: t.string({ description: 'What its name has before a colon, in any letter case.' }),
  userProperty: t.string({ description: 'Any part of its user properties, as it is written.' }),
  topLevel: t.boolean({ description: 'Only those without a parent, or only those with one.' }),
  attribute: t.field({ type: AttributeFilterType, description: 'Only those that have this.' }),
}));

export async function objectWhere(
  context: Context,
  args: InputShapeFromFields<typeof objectFilterArgs>,
): Promise<Where<SceneObjectRow>> {
  const { className, namespace, userProperty, attribute } = args;
  const carried = attribute && { has: linked('toId', CustomAttribute, attributeWhere(attribute)) };
  return {
    nameKey: nameLike(args.name),
    classId: typeof className === 'string' ? { in: await classIds(context, className) } : undefined,
    category: args.category?.toUpperCase(),
    layerKey: nameLike(args.layer),
    userProperties: userProperty ? { contains: userProperty } : undefined,
    has: carried ? related(Carries, 'fromId', carried) : undefined,
    and: [
      namespace ? { nameKey: { prefix: `${textKey(namespace).replace(/:$/, '')}:` } } : undefined,
      whether<SceneObjectRow>(args.topLevel, { parentId: null }),
    ],
  };
}

/** The classes of that name, and the same classes under the names of other languages. */
export function classIds({ load, store }: Context, name: string): Promise<string[]> {
  return load.once(['classes named', name], async () => {
    const named = await store.find(SceneClass, { where: { nameKey: nameLike(name) } });
    const where = { identity: { in: named.map(({ identity }) => identity) } };
    return (await store.find(SceneClass, { where })).map(({ id }) => id);
  });
}

/** The plug-ins with these letters and digits in their file name or in any of their descriptions. */
export function pluginIds({ load, store }: Context, search: string): Promise<string[]> {
  const contains = wordKey(search);
  if (!contains) throw badInput('The name of a plug-in needs a letter or a digit.');
  return load.once(['plug-ins named', contains], async () => {
    const found = await store.find(PluginDescription, { where: { searchKey: { contains } } });
    return [...new Set(found.map(({ pluginId }) => pluginId))];
  });
}

function valueLike(value: unknown) {
  if (value === null || value === undefined) return undefined;
  if (typeof value === 'string') return nameLike(value);
  if (typeof value === 'boolean' || typeof value === 'number') return valueKeyOf(value);
  throw badInput('`value` must be a text, a number or a boolean.');
}

/** Scenes keep 32-bit floats, and 0.1 is to be within `atMost: 0.1`. */
function storedNumber(limit: number | null | undefined): number | undefined {
  if (limit === null || limit === undefined) return undefined;
  return Number.isInteger(limit) ? limit : Math.fround(limit);
}
