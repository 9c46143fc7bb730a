import * as rules from './rules.ts';
import { cleanPasted } from '../../../paths/local-path.ts';
import { isRelative, parseStoredPath } from '../../../paths/stored-path.ts';
import { variableIn } from '../../../paths/variables.ts';
import { badInput, type Actor } from '../../types.ts';
import type { Workspace } from '../workspace.ts';
import { relink, type RelinkOptions } from './relink.ts';

type Given<T> = T | null | undefined;

/** Exactly one field is set. */
export interface RuleInput {
  replacePrefix?: Given<{ from: string; to: string }>;
  setPath?: Given<{
    references?: Given<readonly string[]>;
    from?: Given<readonly string[]>;
    to: string;
  }>;
  stripPath?: Given<boolean>;
  makeRelative?: Given<'PROJECT' | 'SCENE'>;
  makeAbsolute?: Given<boolean>;
  convertToUnc?: Given<boolean>;
  changeExtension?: Given<{ from?: Given<string>; to: string }>;
  relinkMissing?: Given<boolean>;
  relink?: Given<RelinkOptions>;
}

interface ChosenRule {
  description: string;
  rule: rules.Rule;
  /** Its new paths come from the caller, and may lead anywhere. */
  isTyped?: boolean;
  /** It means the same in a document, whose relative paths start at its own folder and are not searched for. */
  fitsDocuments?: boolean;
  /** Throws if some of its input went unused. */
  finish?(): void;
}

export async function chooseRule(
  input: RuleInput,
  workspace: Workspace,
  actor: Actor,
): Promise<ChosenRule> {
  const given = Object.values(input).filter(Boolean).length;
  if (given !== 1) throw badInput(`Exactly one field of the rule must be set, but ${given} are.`);

  const { replacePrefix, setPath, makeRelative, changeExtension } = input;
  if (replacePrefix) {
    const { from, to } = replacePrefix;
    const prefix = parseStoredPath(cleanPasted(from));
    const fitsDocuments = !isRelative(prefix) || variableIn(prefix.segments[0] ?? '') !== null;
    return {
      description: `Replace the prefix ${from} with ${to}`,
      rule: rules.replacePrefix(from, to, workspace),
      isTyped: true,
      fitsDocuments,
    };
  }
  if (setPath) {
    if (!setPath.references && !setPath.from)
      throw badInput('`setPath` needs `references` or `from`.');
    return {
      description: `Set the path to ${setPath.to}`,
      rule: rules.setPath(setPath.to, workspace),
      isTyped: true,
      fitsDocuments: true,
    };
  }
  if (changeExtension) {
    const { from = null, to } = changeExtension;
    return {
      description: `Change the extension ${from ? `${from} ` : ''}to ${to}`,
      rule: rules.changeExtension(from, to),
      isTyped: true,
      fitsDocuments: from !== null,
    };
  }
  if (input.stripPath) return { description: 'Strip the path', rule: rules.stripPath };
  if (makeRelative)
    return {
      description: `Make relative to the ${makeRelative.toLowerCase()}`,
      rule: rules.makeRelative(makeRelative),
    };
  if (input.makeAbsolute) return { description: 'Make absolute', rule: rules.makeAbsolute };
  if (input.convertToUnc)
    return { description: 'Convert to UNC', rule: rules.convertToUnc, fitsDocuments: true };
  return {
    description: 'Relink missing files',
    ...(await relink(workspace, actor, input.relink ?? {})),
    fitsDocuments: true,
  };
}
