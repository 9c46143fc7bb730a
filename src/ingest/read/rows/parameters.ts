import { Parameter } from '../../../graph/model/contents/attributes.ts';
import { itemId, textKey, valueKeyOf } from '../../../graph/model/contents/keys.ts';
import type { ParameterFact } from '../../../formats/scene/facts/contents.ts';
import type { Draft } from './draft.ts';

export function addParameters(
  draft: Draft,
  attributeId: string,
  parameters: readonly ParameterFact[],
): void {
  parameters.forEach(({ name, type, animated, value }, position) => {
    const text = typeof value === 'string' ? value : null;
    const flag = typeof value === 'boolean' ? value : null;
    const number = typeof value === 'number' && Number.isFinite(value) ? value : null;
    draft.add(Parameter, {
      id: itemId(attributeId, 'p', position),
      attributeId,
      name,
      nameKey: textKey(name ?? ''),
      type,
      animated,
      isItem: false,
      text,
      number,
      flag,
      // JSON writes NaN and the infinities as null, which is what a lone one becomes too.
      items: Array.isArray(value) ? value.map((item) => JSON.stringify(item)) : null,
      valueKey: valueKeyOf(text ?? number ?? flag),
    });
  });
}
