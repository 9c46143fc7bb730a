import {
  defaultFieldResolver,
  getNamedType,
  getNullableType,
  isCompositeType,
  isListType,
  isObjectType,
  Kind,
  type FieldNode,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  type SelectionSetNode,
} from 'graphql';
import { messageOf } from '../../errors.ts';
import type { Budget } from './budget.ts';
import { DISK_FIELDS } from './disk-fields.ts';
import { limitError } from './error.ts';

type Resolver = GraphQLFieldResolver<unknown, { budget?: Budget }, Record<string, unknown>>;

/** An error holds a stack, a path and its places in the query. */
const ERROR_COST = 100;
/** Quotes, a colon and a comma. */
const BYTES_AROUND_NAME = 4;
/** No resolver of ours gives `__typename`. */
const TYPE_NAME_BYTES = 20;

const meteredTypes = new WeakSet<GraphQLObjectType>();
const widths = new WeakMap<readonly FieldNode[], Width>();

/**
 * Makes every field that gives objects pay for them and for the fields asked of them, before those
 * are resolved, and every other field for the bytes of its value. It changes the types in place,
 * those of introspection too; a context without a budget is not affected.
 */
export function meterFields(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || meteredTypes.has(type)) continue;
    meteredTypes.add(type);
    for (const field of Object.values(type.getFields())) {
      const plain: Resolver = field.resolve ?? defaultFieldResolver;
      const isList = isListType(getNullableType(field.type));
      const metered = isCompositeType(getNamedType(field.type))
        ? meteredObjects(plain, isList)
        : meteredValue(plain);
      field.resolve = (source, args, context, info) =>
        context?.budget
          ? metered(context.budget, source, args, context, info)
          : plain(source, args, context, info);
    }
  }
}

type Metered = (budget: Budget, ...call: Parameters<Resolver>) => unknown;

// Refusals are rejected promises: a throw would leave the promises of a list's earlier items unheard.

function meteredValue(resolve: Resolver): Metered {
  return (budget, ...call) => {
    if (budget.refusal) return Promise.reject(budget.refusal);
    return paid(budget, resolve, call, (value) => {
      const refusal = budget.refusal ?? budget.spend('answerBytes', jsonBytes(value));
      return refusal ? Promise.reject(refusal) : value;
    });
  };
}

function meteredObjects(resolve: Resolver, isList: boolean): Metered {
  return (budget, ...call) => {
    const [, args, , info] = call;
    const { first } = args;
    if (typeof first === 'number' && first > budget.limits.pageSize) {
      const advice = `\`first\` is ${first}; go on with \`after\`.`;
      const error = limitError('pageSize', budget.limits, { advice });
      return Promise.reject(budget.spend('cost', ERROR_COST) ?? error);
    }
    const elsewhere = !info.path.prev && DISK_FIELDS[info.fieldName]?.(budget, args);
    if (elsewhere) return Promise.reject(elsewhere);

    // A change is never cut short, and each change or event has the whole budget for its answer.
    const { operation } = info.operation;
    const startsAnew = !info.path.prev && operation !== 'query';
    const pay = (value: unknown) => {
      if (startsAnew) budget.restart({ sameAnswer: operation === 'mutation' });
      const objects = Array.isArray(value) ? value.length : Number(value !== null);
      const { fields, nameBytes } = widthOf(info);
      const refusal =
        (info.path.prev ? null : budget.check()) ??
        budget.spend('cost', objects * (1 + fields)) ??
        budget.spend('answerBytes', objects * nameBytes);
      // A list may hold promises, as a batch of entities does, which are now heard late or never.
      if (Array.isArray(value) && value.some(isPromise)) void Promise.allSettled(value);
      return refusal ? Promise.reject(refusal) : value;
    };
    const work = () => {
      const early = startsAnew ? null : budget.check();
      return early ? Promise.reject(early) : paid(budget, resolve, call, pay);
    };
    if (!isList) return work();

    const list = budget.waves.make(work);
    const begin = (items: unknown) => inWaves(budget, items, 1 + widthOf(info).fields);
    return isPromise(list) ? list.then(begin) : begin(list);
  };
}

function paid(
  budget: Budget,
  resolve: Resolver,
  call: Parameters<Resolver>,
  pay: (value: unknown) => unknown,
): unknown {
  const fail = (error: unknown) => {
    const bytes = messageOf(error).length;
    return Promise.reject(
      budget.spend('cost', ERROR_COST) ?? budget.spend('answerBytes', bytes) ?? error,
    );
  };
  try {
    const result = resolve(...call);
    return isPromise(result) ? result.then(pay, fail) : pay(result);
  } catch (error) {
    return fail(error);
  }
}

/** The list, or its items, held back until their wave. */
function inWaves(budget: Budget, items: unknown, itemCost: number): unknown {
  if (!Array.isArray(items) || items.length === 0) return items;
  const after = (turn: Promise<void> | undefined, value: unknown) =>
    turn ? turn.then(() => (budget.check() ? Promise.reject(budget.refusal) : value)) : value;
  const size = Math.ceil(budget.waves.size.cost / itemCost);
  if (items.length <= size) return after(budget.waves.turnOf(items.length * itemCost), items);

  let turn: Promise<void> | undefined;
  return items.map((item, index) => {
    if (index % size === 0) turn = budget.waves.turnOf(size * itemCost);
    return after(turn, item);
  });
}

function isPromise(value: unknown): value is Promise<unknown> {
  return value instanceof Promise;
}

function jsonBytes(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value) ?? 'null');
}

interface Width {
  fields: number;
  nameBytes: number;
}

/** What is asked of each object. The fields of all its possible types count. */
function widthOf({ fieldNodes, fragments }: GraphQLResolveInfo): Width {
  const known = widths.get(fieldNodes);
  if (known) return known;

  const width = { fields: 0, nameBytes: 2 };
  const add = (set: SelectionSetNode | undefined): void => {
    for (const each of set?.selections ?? []) {
      if (each.kind === Kind.INLINE_FRAGMENT) add(each.selectionSet);
      else if (each.kind === Kind.FRAGMENT_SPREAD) add(fragments[each.name.value]?.selectionSet);
      else {
        width.fields++;
        width.nameBytes += (each.alias ?? each.name).value.length + BYTES_AROUND_NAME;
        if (each.name.value === '__typename') width.nameBytes += TYPE_NAME_BYTES;
      }
    }
  };
  for (const node of fieldNodes) add(node.selectionSet);
  widths.set(fieldNodes, width);
  return width;
}
