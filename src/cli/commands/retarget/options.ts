import { Option } from 'commander';
import { ScenetraceError } from '../../../errors.ts';
import type { Override } from '../../../retarget/guards/overrides.ts';

export const repeatable = <T = string>(
  flags: string,
  description: string,
  parse: (text: string) => T = (text) => text as T,
) =>
  new Option(flags, `${description}; repeatable`).argParser((text, earlier: T[] = []) => [
    ...earlier,
    parse(text),
  ]);

export function allowOption(overrides: readonly Override[]): Option {
  const names = overrides.map((override) => override.toLowerCase().replaceAll('_', '-'));
  return repeatable(
    '--allow <kind>',
    `go past this kind of refusal: ${names.join(', ')}`,
    (text) => {
      const override = overrides[names.indexOf(text.trim().toLowerCase().replaceAll('_', '-'))];
      if (override) return override;
      throw badUsage(`"${text}" is no kind of refusal here. Give ${names.join(', ')}.`);
    },
  );
}

export function badUsage(message: string): ScenetraceError {
  return new ScenetraceError('BAD_USAGE', message);
}
