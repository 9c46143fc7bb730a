import { Option } from 'commander';
import { toLocalPath } from '../../../paths/local-path.ts';
import type { CheckSeverity } from '../../generated/operations.ts';
import { pathArguments } from '../../session/path-argument.ts';
import { indexingOptions } from '../../settings/common.ts';
import { Setting, wholeNumber } from '../../settings/setting.ts';
import { parseSize } from '../../settings/size.ts';
import { BASELINE_NAME } from './baseline-file.ts';

export interface CheckOptions {
  severity?: { code: string; severity: CheckSeverity }[];
  failOn?: CheckSeverity;
  allowRoot?: string[];
  maxVersion?: number;
  farmVersion?: number;
  present?: string[];
  package?: string[];
  maxTextureSize?: number;
  maxTextureBytes?: number;
  baseline?: string;
  accept?: string;
  prune?: boolean;
  junit?: string;
  all?: boolean;
}

const FAILING: CheckSeverity[] = ['ERROR', 'WARNING', 'NOTE'];
const ONLY_FOR_A_STORE = ['reset-settings', 'history-limit'];
const year = { parse: wholeNumber(2008, 2099) };

export const checkOptions = (): Option[] => [
  new Setting('--severity <code=level>', 'error, warning, note or off for one rule; repeatable', {
    parse: parseRuleSeverity,
    list: true,
  }),
  new Setting(
    '--fail-on <level>',
    'the least severity that fails: error (default), warning or note',
    {
      parse: (text) => oneOf(FAILING, text),
    },
  ),
  new Setting(
    '--allow-root <prefix>',
    "a drive or share that paths may lead to, as in 'P:\\'; repeatable",
    {
      list: true,
    },
  ),
  new Setting(
    '--max-version <year>',
    'the newest 3ds Max allowed (default: that of the farm)',
    year,
  ),
  new Setting('--farm-version <year>', "the farm's 3ds Max, for checking the plug-ins", year),
  new Setting('--present <name>', "a plug-in file that the farm has, as in 'vray*'; repeatable", {
    list: true,
  }),
  new Option(
    '--package <path>',
    'an indexed package that the farm has, or a folder of them; repeatable (default: all)',
  ).argParser((path, earlier: string[] = []) => [...earlier, ...pathArguments([path])]),
  new Setting('--max-texture-size <pixels>', "the limit of an image's longer side", {
    parse: wholeNumber(1, 1_000_000),
  }),
  new Setting('--max-texture-bytes <size>', "the limit of an image file's size, as in 50MB", {
    parse: parseSize,
  }),
  new Setting(
    '--baseline <file>',
    `the accepted findings (default: ${BASELINE_NAME}, here or above)`,
    {
      parse: toLocalPath,
    },
  ),
  new Option('--accept <reason>', 'add the errors and warnings that are found to the baseline'),
  new Option('--prune', 'take the stale entries out of the baseline'),
  new Option('--junit <file>', 'also write the result as JUnit XML; - prints only that'),
  new Option('--all', 'list notes and accepted findings too'),
  ...indexingOptions().filter((option) => !ONLY_FOR_A_STORE.includes(option.name())),
];

function parseRuleSeverity(text: string) {
  const [, code, level] = /^([^=]+)=(.*)$/.exec(text) ?? [];
  if (!code) throw new Error(`"${text}" is not CODE=LEVEL, as in FOUND_ELSEWHERE=error.`);
  return { code, severity: oneOf([...FAILING, 'OFF'], level ?? '') };
}

function oneOf(levels: readonly CheckSeverity[], text: string): CheckSeverity {
  const level = levels.find((each) => each === text.trim().toUpperCase());
  if (level) return level;
  throw new Error(`"${text}" is none of ${levels.join(', ').toLowerCase()}.`);
}
