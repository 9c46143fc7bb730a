import { children, readChunks } from '../chunks.ts';
import { classIdAt } from '../class-id.ts';
import { narrowText, wideText } from '../text.ts';

const WIDE_SOURCE = 0x00a1;
const NARROW_SOURCE = 0x00a0;
export const SOURCE_IDS = [WIDE_SOURCE, NARROW_SOURCE];
/** The class id and a length. */
const HEADER = 12;

/** The source text in `ScriptedCustAttribDefs`, by class id. */
export function decodeDefinitionSources(
  bytes: Buffer,
  codePage: number | null,
): Map<string, string> {
  const sources = new Map<string, string>();
  for (const definition of readChunks(bytes)) {
    if (definition.id !== 0x0080) continue;
    for (const { id, start, end } of children(definition)) {
      if (!SOURCE_IDS.includes(id) || end - start < HEADER) continue;
      const source =
        id === WIDE_SOURCE
          ? wideText(bytes, start + HEADER, end)
          : narrowText(bytes, start + HEADER, end, codePage);
      sources.set(classIdAt(bytes, start), source);
    }
  }
  return sources;
}
