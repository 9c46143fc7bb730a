import { Option } from 'commander';
import { ScenetraceError } from '../../../errors.ts';
import { defineCommand } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import { scopeOf } from '../../session/scope.ts';
import { planAndShow, planOptions } from './report.ts';

interface Options {
  from?: string;
  to?: string;
  setPath?: string;
  stripPath?: boolean;
  relative?: string;
  absolute?: boolean;
  unc?: boolean;
  extension?: string;
  oldExtension?: string;
  relink?: boolean;
  folder?: string;
  type?: string[];
  status?: string[];
  reference?: string[];
  apply?: boolean;
}

const STATUSES = ['OK', 'FOUND_ELSEWHERE', 'MISSING', 'OUTPUT'];
const RULES =
  '--from with --to, --set-path, --strip-path, --relative, --absolute, --unc, --extension or --relink';

const repeatable = (flags: string, description: string, parse = (text: string) => text) =>
  new Option(flags, `${description}; repeatable`).argParser((text, earlier: string[] = []) => [
    ...earlier,
    parse(text),
  ]);

export const retargetCommand = defineCommand<[string[]], Options>({
  name: 'retarget',
  description: 'show how a rule would change the paths in scenes, and change them with --apply',
  args: { '[scene...]': 'only these scenes' },
  options: [
    new Option('--from <prefix>', 'replace this start of a path...'),
    new Option('--to <prefix>', '...with this one'),
    new Option(
      '--set-path <path>',
      'give each --reference this path, or this folder if it exists or ends in a slash',
    ),
    new Option('--strip-path', 'leave only the file names'),
    new Option('--relative <base>', 'make paths relative').choices(['project', 'scene']),
    new Option('--absolute', 'make relative paths absolute'),
    new Option('--unc', 'replace drive letters by their shares'),
    new Option('--extension <new>', 'change the extension'),
    new Option('--old-extension <old>', 'with --extension: only where it is this one'),
    new Option('--relink', 'point missing files at their best candidates'),
    new Option('--folder <folder>', 'only the scenes under it'),
    repeatable('--type <type>', 'only references of this type, such as Bitmap'),
    repeatable(
      '--status <status>',
      'only those that are ok, found-elsewhere, missing or output',
      statusOf,
    ),
    repeatable('--reference <id>', 'only the reference with this id'),
    ...planOptions(),
  ],
  async run(session, [scenes], options) {
    const rule = ruleOf(options);
    const { folder } = await scopeOf(session, options.folder);
    const input = {
      rule,
      folder,
      scenes: scenes.length > 0 ? scenes.map((scene) => pathArgument(scene)) : undefined,
      types: options.type,
      statuses: options.status,
      references: options.reference,
    };
    return planAndShow(session, 'Retarget', input, options.apply);
  },
});

function ruleOf(options: Options): object {
  const { from, to, setPath, reference, extension, oldExtension } = options;
  if ((from === undefined) !== (to === undefined)) throw badUsage('--from and --to go together.');
  if (setPath !== undefined && !reference) throw badUsage('--set-path needs --reference.');
  if (oldExtension !== undefined && !extension)
    throw badUsage('--old-extension needs --extension.');
  const given = Object.entries({
    replacePrefix: from === undefined ? undefined : { from, to },
    setPath: setPath === undefined ? undefined : { references: reference, to: setPath },
    stripPath: options.stripPath,
    makeRelative: options.relative?.toUpperCase(),
    makeAbsolute: options.absolute,
    convertToUnc: options.unc,
    changeExtension: extension === undefined ? undefined : { from: oldExtension, to: extension },
    relinkMissing: options.relink,
  }).filter(([, value]) => value !== undefined);
  if (given.length !== 1) throw badUsage(`Give exactly one rule: ${RULES}.`);
  return Object.fromEntries(given);
}

function statusOf(text: string): string {
  const status = text.trim().toUpperCase().replaceAll('-', '_');
  if (STATUSES.includes(status)) return status;
  throw badUsage(`"${text}" is no status. Give ok, found-elsewhere, missing or output.`);
}

function badUsage(message: string): ScenetraceError {
  return new ScenetraceError('BAD_USAGE', message);
}
