import { Option } from 'commander';
import { ScenetraceError } from '../../../errors.ts';
import { childPrefix, cleanPasted, toLocalPath } from '../../../paths/local-path.ts';
import { isRelative, parseStoredPath } from '../../../paths/stored-path.ts';
import { variableIn } from '../../../paths/variables.ts';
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

/** A relative path starts at the working folder, as with `mv`. A slash at its end stays. */
export function newPathArgument(input: string): string {
  const text = cleanPasted(input);
  const path = parseStoredPath(text);
  if (!isRelative(path) || variableIn(path.segments[0] ?? '')) return text;
  return /[\\/]$/.test(text) ? childPrefix(toLocalPath(text)) : toLocalPath(text);
}

export function badUsage(message: string): ScenetraceError {
  return new ScenetraceError('BAD_USAGE', message);
}
