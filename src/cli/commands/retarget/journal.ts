import { Option } from 'commander';
import { ScenetraceError } from '../../../errors.ts';
import {
  JournalDocument,
  RecoverRetargetsDocument,
  UndoLastRetargetDocument,
  type JournalEntryFragment,
} from '../../generated/operations.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import type { Session } from '../../session/session.ts';
import { csvOption, userOption } from '../../settings/common.ts';
import { applyPlan, undoPlan } from './carry-out.ts';
import { countsText, show } from './report.ts';

const COLUMNS = [
  'id',
  'kind',
  'state',
  'description',
  'plannedBy',
  'plannedAt',
  'appliedBy',
  'appliedAt',
  'undoneBy',
  'undoneAt',
] as const;

export const applyCommand = defineCommand<[string]>({
  name: 'apply',
  description: 'carry out a plan that retarget, move or collect has shown, or retry what failed',
  args: { '<id>': "the plan's id, or the start of it" },
  options: [userOption(), csvOption()],
  async run(session, [id]) {
    const { state } = await show(session, await applyPlan(session, id));
    if (state === 'UNDONE')
      session.out.note('It was undone, and is not applied twice. Plan again.');
    return state === 'APPLIED' ? EXIT.ok : EXIT.finding;
  },
});

export const undoCommand = defineCommand<[string | undefined], { last?: boolean }>({
  name: 'undo',
  description: 'give the files of a retarget, move or collect their old bytes and times back',
  args: { '[id]': 'its id, as the journal lists it, or the start of it' },
  options: [
    new Option('--last', 'the latest that you applied and that has something on disk'),
    userOption(),
    csvOption(),
  ],
  async run(session, [id], { last }) {
    if ((id !== undefined) === Boolean(last))
      throw new ScenetraceError('BAD_USAGE', 'Give either an id or --last.');
    const undone =
      id === undefined
        ? (await session.ask(UndoLastRetargetDocument)).undoLastRetarget.id
        : await undoPlan(session, id);
    const { state } = await show(session, undone);
    if (state === 'FAILED') session.out.note('It changed no file, so there is nothing to undo.');
    if (state === 'PLANNED') session.out.note('It was never applied, so there is nothing to undo.');
    return state === 'UNDONE' ? EXIT.ok : EXIT.finding;
  },
});

export const journalCommand = defineCommand<
  [string | undefined],
  { plans?: boolean; user?: string; file?: string }
>({
  name: 'journal',
  description: 'who changed what and when, the latest first',
  args: { '[id]': 'show this entry or plan in full; the start of its id is enough' },
  options: [
    new Option('--plans', 'list the plans that were not applied instead'),
    new Option('--user <name>', 'only what this user planned, applied or undid'),
    new Option('--file <path>', 'only what edits, creates or removes this file'),
    csvOption(),
  ],
  async run(session, [id], { plans, user, file }) {
    if (id !== undefined) return void (await show(session, id));
    const entries = await session.pages(
      JournalDocument,
      { state: plans ? 'PLANNED' : undefined, user, path: file && pathArgument(file) },
      (data) => data.retargets,
    );
    list(session, entries, 'There are no entries.');
    return EXIT.ok;
  },
});

export const recoverCommand = defineCommand({
  name: 'recover',
  description: 'finish each apply and undo that was cut short',
  options: [csvOption()],
  async run(session) {
    const { recoverRetargets: entries } = await session.ask(RecoverRetargetsDocument);
    list(session, entries, 'Nothing was recovered.');
    const all = await session.pages(JournalDocument, {}, (data) => data.retargets);
    const left = all.filter(({ unfinished }) => unfinished);
    session.out.note(
      ...left.map(({ id }) => `${id} is still running, or its files cannot be reached from here.`),
    );
    const isWhole =
      left.length === 0 && entries.every(({ state }) => state === 'APPLIED' || state === 'UNDONE');
    return isWhole ? EXIT.ok : EXIT.finding;
  },
});

function list({ out }: Session, entries: readonly JournalEntryFragment[], none: string): void {
  out.result({
    json: { retargets: entries },
    csv: {
      columns: [...COLUMNS],
      rows: entries.map((entry) => COLUMNS.map((name) => entry[name])),
    },
    text: () => (entries.length > 0 ? entries.flatMap(entryLines) : [none]),
  });
}

function entryLines(entry: JournalEntryFragment): string[] {
  const { id, state, unfinished, description, counts } = entry;
  const event = (what: string, who: string | null, when: string | null) =>
    when ? [`  ${what} ${new Date(when).toISOString()}${who ? ` by ${who}` : ''}`] : [];
  return [
    `${id} ${state}${unfinished ? ', unfinished' : ''}: ${description}`,
    `  ${countsText(counts, 'path')}`,
    ...event('planned', entry.plannedBy, entry.plannedAt),
    ...event('applied', entry.appliedBy, entry.appliedAt),
    ...event(state === 'UNDONE' ? 'undone' : 'undo tried', entry.undoneBy, entry.undoneAt),
  ];
}
