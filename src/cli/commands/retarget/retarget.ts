import { Option } from 'commander';
import { ScenetraceError } from '../../../errors.ts';
import {
  PlanRetargetDocument,
  type ReferenceStatus,
  type RetargetRule,
} from '../../generated/operations.ts';
import { defineCommand } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import { scopeOf } from '../../session/scope.ts';
import { finishPlan, planOptions } from './report.ts';

interface Options {
  from?: string;
  to?: string;
  setPath?: string;
  stripPath?: boolean;
  relative?: keyof typeof BASES;
  absolute?: boolean;
  unc?: boolean;
  extension?: string;
  oldExtension?: string;
  relink?: boolean;
  folder?: string;
  type?: string[];
  status?: ReferenceStatus[];
  reference?: string[];
  apply?: boolean;
}

const BASES = { project: 'PROJECT', scene: 'SCENE' } as const;
const STATUSES: ReferenceStatus[] = [
  'OK',
  'FOUND_ELSEWHERE',
  'MISSING',
  'OUTPUT',
  'INSTALLATION',
  'UNDETERMINED',
  'NOT_NEEDED',
];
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
    new Option('--relative <base>', 'make paths relative').choices(Object.keys(BASES)),
    new Option('--absolute', 'make relative paths absolute'),
    new Option('--unc', 'replace drive letters by their shares'),
    new Option('--extension <new>', 'change the extension'),
    new Option('--old-extension <old>', 'with --extension: only where it is this one'),
    new Option('--relink', 'point missing files at their best candidates'),
    new Option('--folder <folder>', 'only the scenes under it'),
    repeatable('--type <type>', 'only references of this type, such as Bitmap'),
    repeatable(
      '--status <status>',
      'only those with this status, such as missing or found-elsewhere',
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
    const { plan } = await session.ask(PlanRetargetDocument, { input });
    return finishPlan(session, plan, options.apply);
  },
});

function ruleOf(options: Options): RetargetRule {
  const { from, to, setPath, reference, extension, oldExtension } = options;
  if ((from === undefined) !== (to === undefined)) throw badUsage('--from and --to go together.');
  if (setPath !== undefined && !reference) throw badUsage('--set-path needs --reference.');
  if (oldExtension !== undefined && !extension)
    throw badUsage('--old-extension needs --extension.');
  const rules: Partial<RetargetRule> = {
    replacePrefix: from === undefined || to === undefined ? undefined : { from, to },
    setPath:
      setPath === undefined || !reference ? undefined : { references: reference, to: setPath },
    stripPath: options.stripPath,
    makeRelative: options.relative && BASES[options.relative],
    makeAbsolute: options.absolute,
    convertToUnc: options.unc,
    changeExtension: extension === undefined ? undefined : { from: oldExtension, to: extension },
    relinkMissing: options.relink,
  };
  const given = Object.entries(rules).filter(([, value]) => value !== undefined);
  if (given.length !== 1) throw badUsage(`Give exactly one rule: ${RULES}.`);
  return Object.fromEntries(given) as RetargetRule;
}

function statusOf(text: string): ReferenceStatus {
  const name = text.trim().toUpperCase().replaceAll('-', '_');
  const status = STATUSES.find((each) => each === name);
  if (status) return status;
  throw badUsage(
    `"${text}" is no status. Give ok, found-elsewhere, missing, output, installation, undetermined or not-needed.`,
  );
}

function badUsage(message: string): ScenetraceError {
  return new ScenetraceError('BAD_USAGE', message);
}
