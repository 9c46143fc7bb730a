import {
  PlanCollectDocument,
  PlanMoveDocument,
  PlanRetargetDocument,
  type ReferenceStatus,
  type RetargetRule,
} from 'scenetrace/client';
import { client } from '../../api/client.ts';

export const RULES = {
  replacePrefix: ['Replace a prefix', 'A folder, a drive or a server has moved.'],
  relinkMissing: [
    'Relink missing files',
    'Point each at its strong match. Weak and ambiguous ones are listed, and left.',
  ],
  makeRelative: ['Make relative', 'A path on another drive or share stays as it is.'],
  makeAbsolute: ['Make absolute', 'Give each relative path the full path of its file.'],
  convertToUnc: [
    'Convert to UNC',
    'Replace a drive letter by the share that is mapped to the same folder.',
  ],
  stripPath: ['Strip the path', 'Leave only the file name.'],
  changeExtension: ['Change the extension', 'Only the stored path changes. No file is converted.'],
  setPath: ['Set one path', 'Give one reference of one scene a new path.'],
  move: ['Move a file', 'Move or rename it, and retarget all its users in one step.'],
  collect: ['Collect a scene', 'Copy it with all that it needs into a folder that stands alone.'],
} as const;

export type Rule = keyof typeof RULES;

export type Values = Record<string, string | undefined>;

/** The id of the plan. No file is touched. */
export async function plan(rule: Rule, values: Values, user: string | null): Promise<string> {
  const { from = '', to = '', scene, folder, status, type } = values;
  if (rule === 'move') {
    const input = { from, to, force: Boolean(values.force) };
    return (await client.request(PlanMoveDocument, { input, user })).planMove.id;
  }
  if (rule === 'collect') {
    const input = { scene: scene ?? '', to };
    return (await client.request(PlanCollectDocument, { input, user })).planCollect.id;
  }
  const input = {
    rule: ruleOf(rule, values),
    folder: folder || undefined,
    scenes: scene ? [scene] : undefined,
    statuses: status ? [status as ReferenceStatus] : undefined,
    types: type ? [type] : undefined,
  };
  return (await client.request(PlanRetargetDocument, { input, user })).planRetarget.id;
}

function ruleOf(rule: Exclude<Rule, 'move' | 'collect'>, values: Values): RetargetRule {
  const { from = '', to = '', reference = '', base } = values;
  switch (rule) {
    case 'replacePrefix':
      return { replacePrefix: { from, to } };
    case 'changeExtension':
      return { changeExtension: { from: from || undefined, to } };
    case 'makeRelative':
      return { makeRelative: base === 'SCENE' ? 'SCENE' : 'PROJECT' };
    case 'setPath':
      return { setPath: { references: [reference], to } };
    default:
      return { [rule]: true };
  }
}
