import { isAsyncIterable, type Plugin } from 'graphql-yoga';
import type { Metered } from '../limits/cost.ts';

const LARGE_BYTES = 1024 * 1024;
const CHUNK_CHARACTERS = 256 * 1024;
const PLACEHOLDER = '\0';

/** Keeps Yoga from making a large answer into one string, and then into one buffer. */
export function useLargeAnswers(): Plugin<Metered> {
  return {
    onExecute: ({ args }) => ({
      onExecuteDone({ result, setResult }) {
        const { attempt, budget } = args.contextValue;
        if (isAsyncIterable(result) || !result.data || budget.answerBytes < LARGE_BYTES) return;
        // A part of such an answer states its length first.
        if (attempt.headers.accept?.includes('multipart')) return;
        const stringify = (final: object) => ((attempt.largeResult = final), PLACEHOLDER);
        setResult(Object.assign({ stringify }, result));
      },
    }),
  };
}

/** The body with the result in its place, made only as fast as it is taken. */
export function* largeBody(frame: string, result: object): Generator<string> {
  const [before = '', after = ''] = frame.split(PLACEHOLDER);
  let chunk = before;

  function* write(value: object): Generator<string> {
    const isList = Array.isArray(value);
    let separator = '';
    chunk += isList ? '[' : '{';
    for (const [name, item] of isList ? value.entries() : Object.entries(value)) {
      const text = isContainer(item) ? '' : (JSON.stringify(item) as string | undefined);
      if (text === undefined && !isList) continue;
      chunk += separator + (isList ? '' : `${JSON.stringify(name)}:`) + (text ?? 'null');
      separator = ',';
      if (isContainer(item)) yield* write(item);
      if (chunk.length < CHUNK_CHARACTERS) continue;
      yield chunk;
      chunk = '';
    }
    chunk += isList ? ']' : '}';
  }

  yield* write(result);
  yield chunk + after;
}

function isContainer(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return typeof (value as { toJSON?: unknown }).toJSON !== 'function';
}
