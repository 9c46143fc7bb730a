import { type Chunk, children, readChunks, withId, wordOf } from '../chunks.ts';
import { classIdAt } from '../class-id.ts';
import { narrowText, wideText } from '../text.ts';

/** What MAXScript keeps in the `Config` stream. */
export interface ScriptConfig {
  /** Parameter names by block id, in the order of the parameter ids; null for an unlisted class. */
  parameterNames(classId: string, superclass: number): Map<number, (string | null)[]> | null;
  /** The persistent globals that hold text. */
  globals: { name: string | null; text: string }[];
  /** The persistent callbacks, each named by its id; null for one whose layout is not the known one. */
  callbacks: ({ name: string | null; text: string } | null)[];
}

const ARRAY = 0x0007;
const NAME_IDS = [0x0006, 0x001a];
const STRING_IDS = [0x0005, 0x0019];
const WIDE_CALLBACK = 0x0071;
export const CALLBACK_IDS = [0x0070, WIDE_CALLBACK];
export const SCRIPT_SETTINGS = 0x2180;

export function decodeScriptConfig(bytes: Buffer, codePage: number | null): ScriptConfig {
  const entries = children(withId(readChunks(bytes), SCRIPT_SETTINGS));
  const classes = new Map<string, Chunk | undefined>();
  for (const entry of entries) {
    const parts = entry.id === 0x0040 ? children(entry) : [];
    const header = withId(parts, 0x0050);
    if (!header || wordOf(header, 2) === null) continue;
    classes.set(`${classIdAt(bytes, header.start + 4)}/${wordOf(header)}`, withId(parts, ARRAY));
  }

  const globals = children(withId(entries, 0x0030)).flatMap((value, position, all) => {
    const text = STRING_IDS.includes(value.id) && textOf(value, codePage);
    return text ? [{ name: textOf(all[position - 1], codePage), text }] : [];
  });

  return {
    globals,
    callbacks: entries
      .filter(({ id }) => CALLBACK_IDS.includes(id))
      .map((entry) => callbackOf(entry, codePage)),
    parameterNames(classId, superclass) {
      const blocks = classes.get(`${classId}/${superclass}`);
      if (!blocks) return null;
      return new Map(
        arrayItems(blocks).map((block, position) => {
          const [, id, , , ...parameters] = arrayItems(block);
          const names = parameters.map((parameter) => textOf(arrayItems(parameter)[0], codePage));
          return [wordOf(id) ?? position, names];
        }),
      );
    },
  };
}

/** An event and flags, then the id and the script, each after its count of characters. */
function callbackOf({ id, bytes, start, end }: Chunk, codePage: number | null) {
  const isWide = id === WIDE_CALLBACK;
  let at = start + 6;
  const next = () => {
    const from = at + 4;
    at = from > end ? Infinity : from + bytes.readUInt32LE(at) * (isWide ? 2 : 1);
    if (at > end) return null;
    return isWide ? wideText(bytes, from, at) : narrowText(bytes, from, at, codePage);
  };
  const [name, text] = [next(), next()];
  return text === null ? null : { name: name || null, text };
}

/** An array starts with its count. */
function arrayItems(array: Chunk): Chunk[] {
  return children(array).slice(1);
}

function textOf(chunk: Chunk | undefined, codePage: number | null): string | null {
  if (!chunk || !(NAME_IDS.includes(chunk.id) || STRING_IDS.includes(chunk.id))) return null;
  const { id, bytes, start, end } = chunk;
  return id >= 0x0019
    ? wideText(bytes, start + 4, end)
    : narrowText(bytes, start + 4, end, codePage);
}
