import type { Option } from 'commander';
import { toLocalPath } from '../../../paths/local-path.ts';
import { parseTokens, type Token } from '../../../server/access/tokens.ts';
import { LIMITS } from '../../../server/limits/limits.ts';
import { DEFAULT_HOST, DEFAULT_PORT, type ServerOptions } from '../../../server/options.ts';
import { allowWritesOption } from '../../settings/common.ts';
import { readText } from '../../settings/config-file.ts';
import { badSetting, Setting, wholeNumber } from '../../settings/setting.ts';

const TOKENS_VARIABLE = 'SCENETRACE_TOKENS';
const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

/** Each limit is here too, under its flag's name: `maxDepth`. */
export interface ServingOptions {
  host?: string;
  port?: number;
  allowWrites?: boolean;
  tokenFile?: string;
  allowedHost?: string[];
  corsOrigin?: string[];
  logLevel?: string;
}

export const servingOptions = (): Option[] => [
  new Setting('--port <number>', `0 picks a free one (default: ${DEFAULT_PORT})`, {
    parse: wholeNumber(0, 65_535),
  }),
  new Setting('--host <address>', `any but loopback needs tokens (default: ${DEFAULT_HOST})`),
  allowWritesOption(),
  new Setting('--token-file <file>', `lines of NAME:SCOPE:SECRET, as in ${TOKENS_VARIABLE}`, {
    parse: toLocalPath,
  }),
  new Setting('--allowed-host <name>', 'a name under which it is reached; repeatable', {
    list: true,
  }),
  new Setting('--cors-origin <origin>', 'a web origin whose pages may use the API; repeatable', {
    list: true,
  }),
  new Setting(
    '--log-level <level>',
    `${LOG_LEVELS.join(', ')} (default: info; warn on a terminal)`,
    {
      parse: logLevel,
    },
  ),
  ...Object.values(LIMITS).map(limitSetting),
];

export function serverOptionsOf(options: ServingOptions): ServerOptions {
  const { host, port, allowWrites, tokenFile, allowedHost, corsOrigin } = options;
  const limits = Object.entries(LIMITS).map(([name, limit]) => [
    name,
    options[limitSetting(limit).attributeName() as keyof ServingOptions],
  ]);
  return {
    host,
    port,
    allowWrites,
    // No flag takes a secret: every user of the machine can read a command line.
    tokens: [
      ...parseTokens(process.env[TOKENS_VARIABLE] ?? '', TOKENS_VARIABLE),
      ...(tokenFile ? readTokens(tokenFile) : []),
    ],
    allowedHosts: allowedHost,
    corsOrigins: corsOrigin,
    limits: Object.fromEntries(limits) as ServerOptions['limits'],
  };
}

function limitSetting({ flag, what, standard }: (typeof LIMITS)[keyof typeof LIMITS]): Setting {
  const description = `the most ${what} (default: ${standard})`;
  return new Setting(`--${flag} <n>`, description, { parse: wholeNumber(1) });
}

function readTokens(path: string): Token[] {
  const tokens = parseTokens(readText(path), path);
  // Whoever names a token file does not expect a server that asks for none.
  if (tokens.length === 0) throw badSetting(path, 'holds no token.');
  return tokens;
}

function logLevel(text: string): string {
  if (LOG_LEVELS.includes(text.toLowerCase())) return text.toLowerCase();
  throw new Error(`"${text}" is none of ${LOG_LEVELS.join(', ')}.`);
}
