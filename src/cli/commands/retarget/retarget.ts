import { Option } from 'commander';
import type { Override } from '../../../retarget/guards/overrides.ts';
import {
  PlanRetargetDocument,
  type ReferenceStatus,
  type RetargetRule,
} from '../../generated/operations.ts';
import { defineCommand } from '../../session/command.ts';
import { newPathArgument, pathArguments } from '../../session/path-argument.ts';
import { scopeOf } from '../../session/scope.ts';
import { allowOption, badUsage, repeatable } from './options.ts';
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
  searchIn?: string[];
  choose?: { from: string; to: string }[];
  acceptWeak?: boolean;
  foundElsewhere?: boolean;
  except?: string[];
  exceptFile?: string[];
  allow?: Override[];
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

export const retargetCommand = defineCommand<[string[]], Options>({
  name: 'retarget',
  description:
    'show how a rule would change the paths in scenes and documents, and change them with --apply',
  args: { '[scene...]': 'only these scenes or documents' },
  options: [
    new Option(
      '--from <prefix>',
      'replace this start of a path (with --set-path: the old path or name)...',
    ),
    new Option('--to <prefix>', '...with this one'),
    new Option(
      '--set-path <path>',
      'give the --from path, or each --reference, this path, or this folder if it exists or ends in a slash',
    ),
    new Option('--strip-path', 'leave only the file names'),
    new Option('--relative <base>', 'make paths relative').choices(Object.keys(BASES)),
    new Option('--absolute', 'make relative paths absolute'),
    new Option('--unc', 'replace drive letters by their shares'),
    new Option('--extension <new>', 'change the extension'),
    new Option('--old-extension <old>', 'with --extension: only where it is this one'),
    new Option('--relink', 'point missing files at their strong matches, and list the weak ones'),
    repeatable('--search-in <folder>', 'with --relink: look only here', newPathArgument),
    repeatable(
      '--choose <old=file>',
      'with --relink: take this file for this stored path or name',
      choiceOf,
    ),
    new Option('--accept-weak', 'with --relink: take weak matches too'),
    new Option('--found-elsewhere', 'with --relink: also fix the paths that are found elsewhere'),
    new Option('--folder <folder>', 'only the scenes under it'),
    repeatable('--type <type>', 'only references of this type, such as Bitmap'),
    repeatable(
      '--status <status>',
      'only those with this status, such as missing or found-elsewhere',
      statusOf,
    ),
    repeatable('--reference <path>', 'only the references with this stored path, file name or id'),
    repeatable(
      '--except <path>',
      'leave out the references with this stored path, file name or id',
    ),
    repeatable('--except-file <file>', 'leave out this scene or document'),
    allowOption(['MERGED_PATHS']),
    ...planOptions(),
  ],
  async run(session, [scenes], options) {
    const rule = ruleOf(options);
    const { folder } = await scopeOf(session, options.folder);
    const input = {
      rule,
      folder,
      scenes: scenes.length > 0 ? pathArguments(scenes) : undefined,
      types: options.type,
      statuses: options.status,
      ...referencesOf(options),
      except: options.except,
      exceptFiles: options.exceptFile && pathArguments(options.exceptFile),
      allow: options.allow,
    };
    const { plan } = await session.ask(PlanRetargetDocument, { input });
    return finishPlan(session, plan, options.apply);
  },
});

function ruleOf(options: Options): RetargetRule {
  const { from, to, setPath, extension, oldExtension, relink } = options;
  const { searchIn, choose: choices, acceptWeak } = options;
  if (setPath === undefined && (from === undefined) !== (to === undefined))
    throw badUsage('--from and --to go together.');
  if (setPath !== undefined && !options.reference && from === undefined)
    throw badUsage('--set-path needs --reference, or the old path or name as --from.');
  if (!relink && (searchIn ?? choices ?? acceptWeak ?? options.foundElsewhere))
    throw badUsage('--search-in, --choose, --accept-weak and --found-elsewhere need --relink.');
  const foundElsewhere = options.foundElsewhere ?? options.status?.includes('FOUND_ELSEWHERE');
  const { references, paths } = referencesOf(options);
  if (oldExtension !== undefined && !extension)
    throw badUsage('--old-extension needs --extension.');
  const rules: Partial<RetargetRule> = {
    replacePrefix: from === undefined || to === undefined ? undefined : { from, to },
    setPath:
      setPath === undefined
        ? undefined
        : { references, from: from === undefined ? paths : [from], to: setPath },
    stripPath: options.stripPath,
    makeRelative: options.relative && BASES[options.relative],
    makeAbsolute: options.absolute,
    convertToUnc: options.unc,
    changeExtension: extension === undefined ? undefined : { from: oldExtension, to: extension },
    relink: relink ? { searchIn, choices, acceptWeak, foundElsewhere } : undefined,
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

/** An id is checked against the scene as it is now; a path or a name is simply looked for. */
function referencesOf({ reference }: Options): { references?: string[]; paths?: string[] } {
  if (!reference) return {};
  return reference.every((text) => /^f[\da-f]+\.r\d+$/.test(text))
    ? { references: reference }
    : { paths: reference };
}

function choiceOf(text: string): { from: string; to: string } {
  // A folder's name may hold `=`, so the one after the old name's extension divides them.
  const [, from, to] = /^(.+?\.\w+)=(.+)$/.exec(text) ?? /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (from === undefined || to === undefined)
    throw badUsage(`--choose takes OLD_PATH=FILE, not "${text}".`);
  return { from, to: newPathArgument(to) };
}
