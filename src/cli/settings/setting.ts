import { Option } from 'commander';
import { messageOf, ScenetraceError } from '../../errors.ts';

export interface SettingSpec<T> {
  /** Checks one value. Relative paths start at `cwd`: for the configuration file, its folder. */
  parse?(text: string, cwd: string): T;
  /** The flag can be repeated, and the value is an array. */
  list?: boolean;
  default?: T;
}

/**
 * An option that can also come from the environment or the configuration file: `--search-path`,
 * then SCENETRACE_SEARCH_PATH, then `searchPath`. A flag without an argument is a boolean.
 */
export class Setting<T = unknown> extends Option {
  readonly variable: string;
  readonly #spec: SettingSpec<T>;

  constructor(flags: string, description: string, spec: SettingSpec<T> = {}) {
    super(flags, description);
    this.#spec = spec;
    this.variable = `SCENETRACE_${this.name().replaceAll('-', '_').toUpperCase()}`;
    if (spec.default !== undefined) this.default(spec.default);
    if (!this.required) return;
    this.argParser((text: string, earlier: unknown) => {
      const value = this.#parse(text, process.cwd(), `--${this.name()}`);
      return spec.list ? [...(Array.isArray(earlier) ? earlier : []), value] : value;
    });
  }

  /** A list is divided by semicolons or line ends, since paths hold colons. */
  fromEnvironment(text: string): unknown {
    const texts = this.#spec.list
      ? text.split(/[;\r\n]/).filter((part) => part.trim() !== '')
      : text;
    return this.fromData(texts, process.cwd(), this.variable);
  }

  fromData(value: unknown, cwd: string, source: string): unknown {
    const one = (item: unknown) => {
      if (typeof item === 'object')
        throw badSetting(source, 'must be text, a number, true or false.');
      return this.#parse(String(item), cwd, source);
    };
    return this.#spec.list ? [value].flat().map(one) : one(value);
  }

  #parse(text: string, cwd: string, source: string): unknown {
    try {
      if (!this.required) return parseBoolean(text.trim());
      return this.#spec.parse ? this.#spec.parse(text.trim(), cwd) : text.trim();
    } catch (error) {
      throw badSetting(source, messageOf(error));
    }
  }
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text.trim()) ? Number(text) : NaN;
    if (value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `${min} or more` : `from ${min} to ${max}`;
    throw new ScenetraceError('BAD_SETTING', `"${text}" is not a whole number ${range}.`);
  };
}

export function badSetting(source: string, cause: string): ScenetraceError {
  return new ScenetraceError('BAD_SETTING', `${source}: ${cause}`);
}

function parseBoolean(text: string): boolean {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  if (/^(false|no|off|0)$/i.test(text)) return false;
  throw new Error(`"${text}" is neither true nor false.`);
}
