import {
  GraphQLError,
  Kind,
  parse,
  type DocumentNode,
  type FragmentDefinitionNode,
  type SelectionSetNode,
  type Source,
} from 'graphql';
import type { Plugin } from 'graphql-yoga';
import type { ServerContext } from '../plugins/server-context.ts';
import { limitError } from './error.ts';
import { QUICK_SHAPE } from './lanes.ts';
import type { Limits } from './limits.ts';

const BAD_DOCUMENT = { http: { status: 400, spec: true } };

/**
 * Refuses an absurd query as it is parsed. Validation would be too late: it takes quadratic time
 * over repeated fields, and exponential time over fragments that each spread the next twice.
 */
export function useShapeLimits(limits: Limits): Plugin<ServerContext> {
  const slowToValidate = new WeakSet<object>();
  const parseWithin = (source: string | Source) => {
    try {
      const document = parse(source, { maxTokens: limits.tokens });
      const { selections, aliases } = checkShape(document, limits);
      if (selections > QUICK_SHAPE.selections || aliases > QUICK_SHAPE.aliases) {
        slowToValidate.add(document);
      }
      return document;
    } catch (error) {
      if (error instanceof RangeError) throw limitError('depth', limits, BAD_DOCUMENT);
      const isTooLong = error instanceof GraphQLError && error.message.endsWith('Parsing aborted.');
      throw isTooLong ? limitError('tokens', limits, BAD_DOCUMENT) : error;
    }
  };
  return {
    onParse({ setParseFn, context: { attempt } }) {
      setParseFn(parseWithin);
      return ({ result }) => {
        if (attempt.lane !== 'quick' || !slowToValidate.has(result)) return;
        attempt.passTo = 'medium';
        throw new GraphQLError('It goes on elsewhere.');
      };
    },
  };
}

/** The fields at one place of the answer, by their names there. */
type Place = Map<string, Place>;

/** Walks the document with each fragment written out wherever it is used. */
function checkShape({ definitions }: DocumentNode, limits: Limits) {
  const fragments = definitions.filter((each) => each.kind === Kind.FRAGMENT_DEFINITION);
  const byName = new Map(fragments.map((fragment) => [fragment.name.value, fragment]));
  const [used, open] = [new Set<FragmentDefinitionNode>(), new Set<FragmentDefinitionNode>()];
  let [selections, aliases] = [0, 0];

  function walk(set: SelectionSetNode, place: Place, depth: number): void {
    if (depth > limits.depth) throw limitError('depth', limits, BAD_DOCUMENT);
    for (const selection of set.selections) {
      if (++selections > limits.tokens) {
        const advice = 'A fragment counts each time that it is used.';
        throw limitError('tokens', limits, { ...BAD_DOCUMENT, advice });
      }
      if (selection.kind === Kind.INLINE_FRAGMENT) walk(selection.selectionSet, place, depth);
      else if (selection.kind === Kind.FRAGMENT_SPREAD) {
        spread(byName.get(selection.name.value), place, depth);
      } else {
        const name = (selection.alias ?? selection.name).value;
        if ((selection.alias || place.has(name)) && ++aliases > limits.aliases) {
          throw limitError('aliases', limits, BAD_DOCUMENT);
        }
        const below: Place = place.get(name) ?? new Map();
        place.set(name, below);
        if (selection.selectionSet) walk(selection.selectionSet, below, depth + 1);
      }
    }
  }

  // Unknown and circular fragments are for validation to name.
  function spread(fragment: FragmentDefinitionNode | undefined, place: Place, depth: number): void {
    if (!fragment || open.has(fragment)) return;
    used.add(fragment);
    open.add(fragment);
    walk(fragment.selectionSet, place, depth);
    open.delete(fragment);
  }

  for (const each of definitions) {
    if (each.kind === Kind.OPERATION_DEFINITION) walk(each.selectionSet, new Map(), 1);
  }
  for (const fragment of fragments) if (!used.has(fragment)) spread(fragment, new Map(), 1);
  return { selections, aliases };
}
