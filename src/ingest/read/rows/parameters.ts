import { Parameter, type ParameterRow } from '../../../graph/model/contents/attributes.ts';
import { floatKey, itemId, textKey } from '../../../graph/model/contents/keys.ts';
import type { ParameterFact } from '../../../formats/scene/facts/contents.ts';
import type { Draft } from './draft.ts';

type Stored = Pick<ParameterRow, 'text' | 'number' | 'flag' | 'items' | 'valueKey'>;

export function addParameters(
  draft: Draft,
  attributeId: string,
  parameters: readonly ParameterFact[],
): void {
  let position = 0;
  for (const { name, type, animated, value } of parameters) {
    const add = (stored: Partial<Stored>, isItem: boolean) =>
      draft.add(Parameter, {
        id: itemId(attributeId, 'p', position++),
        attributeId,
        name,
        nameKey: textKey(name ?? ''),
        type,
        animated,
        isItem,
        text: stored.text ?? null,
        number: stored.number ?? null,
        flag: stored.flag ?? null,
        items: stored.items ?? null,
        valueKey: stored.valueKey ?? null,
      });
    add(storedValue(value), false);
    if (!Array.isArray(value)) continue;
    const texts = value.flatMap((item) => (typeof item === 'string' ? [item] : []));
    for (const valueKey of new Set(texts.map(textKey))) add({ valueKey }, true);
  }
}

function storedValue(value: ParameterFact['value']): Partial<Stored> {
  if (typeof value === 'string') return { text: value, valueKey: textKey(value) };
  if (typeof value === 'boolean') return { flag: value, valueKey: String(value) };
  // JSON writes NaN and the infinities as null, which is what a lone one becomes too.
  if (Array.isArray(value)) return { items: value.map((item) => JSON.stringify(item)) };
  if (value === null || !Number.isFinite(value)) return {};
  return { number: value, valueKey: Number.isInteger(value) ? String(value) : floatKey(value) };
}
