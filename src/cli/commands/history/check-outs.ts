import { Option } from 'commander';
import { defineCommand, EXIT } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import { PAGE_ARGS, PAGE_INFO, type Connection, type Session } from '../../session/session.ts';
import { csvOption, userOption } from '../../settings/common.ts';

interface CheckOut {
  path: string;
  user: string;
  since: string;
  comment: string | null;
}

interface Entry {
  path: string;
  holder: string | null;
}

interface LockOptions {
  comment?: string;
  force?: boolean;
}

const CHECK_OUT = 'path user since comment';
const ENTRY = 'event at path user holder comment';
const FILE = { '<file>': 'its path in any spelling, or a name that only one file has' };

const commentOption = (description: string) => new Option('-m, --comment <text>', description);

export const checkOutCommand = defineCommand<[string], LockOptions>({
  name: 'checkout',
  description: 'lock a file under your name; others see it, and retargets refuse it',
  args: FILE,
  options: [commentOption('what for'), userOption()],
  async run(session, [file], options) {
    const checkOut = await mutate<CheckOut>(
      session,
      `mutation ($path: String!, $comment: String) { result: checkOut(path: $path, comment: $comment) { ${CHECK_OUT} } }`,
      file,
      options,
    );
    session.out.result({
      json: { checkOut },
      text: () => [`${checkOut.path} is checked out to ${checkOut.user}.`],
    });
    return EXIT.ok;
  },
});

export const checkInCommand = defineCommand<[string], LockOptions>({
  name: 'checkin',
  description: 'end your check-out with a comment, and index the file again',
  args: FILE,
  options: [commentOption('what was changed').makeOptionMandatory(), userOption()],
  async run(session, [file], options) {
    const result = await mutate<{ entry: Entry; note: string | null }>(
      session,
      `mutation ($path: String!, $comment: String!) { result: checkIn(path: $path, comment: $comment) { entry { ${ENTRY} } refreshed note } }`,
      file,
      options,
    );
    session.out.result({ json: result, text: () => [`${result.entry.path} is checked in.`] });
    if (result.note) session.out.note(`It was not indexed again: ${result.note}`);
    return EXIT.ok;
  },
});

export const undoCheckOutCommand = defineCommand<[string], LockOptions>({
  name: 'undo-checkout',
  description: 'end a check-out without a check-in; the file stays as it is',
  args: FILE,
  options: [
    new Option('--force', "break another user's check-out; the history records it"),
    commentOption('why'),
    userOption(),
  ],
  async run(session, [file], options) {
    const entry = await mutate<Entry>(
      session,
      `mutation ($path: String!, $comment: String, $force: Boolean) { result: undoCheckOut(path: $path, comment: $comment, force: $force) { ${ENTRY} } }`,
      file,
      options,
    );
    const broken = entry.holder === null ? '' : ` The check-out of ${entry.holder} was broken.`;
    session.out.result({
      json: { entry },
      text: () => [`${entry.path} is no longer checked out.${broken}`],
    });
    return EXIT.ok;
  },
});

export const checkOutsCommand = defineCommand<[string | undefined]>({
  name: 'checkouts',
  description: 'who has which file checked out',
  args: { '[user]': "only this user's" },
  options: [csvOption()],
  async run(session, [user]) {
    const checkOuts = await session.pages(
      `query ($user: String, $after: String) { checkOuts(user: $user, ${PAGE_ARGS}) { nodes { ${CHECK_OUT} } ${PAGE_INFO} } }`,
      { user },
      (data: { checkOuts: Connection<CheckOut> }) => data.checkOuts,
    );
    const lines = checkOuts.map(
      ({ path, user, since, comment }) =>
        `${path}  ${user}, since ${since}${comment ? `: ${comment}` : ''}`,
    );
    session.out.result({
      json: { checkOuts },
      csv: {
        columns: ['path', 'user', 'since', 'comment'],
        rows: checkOuts.map((row) => [row.path, row.user, row.since, row.comment]),
      },
      text: () =>
        lines.length > 0 ? lines : [`No file is checked out${user ? ` to ${user}` : ''}.`],
    });
    return EXIT.ok;
  },
});

async function mutate<Result>(
  session: Session,
  source: string,
  file: string,
  { comment, force }: LockOptions,
): Promise<Result> {
  return (
    await session.ask<{ result: Result }>(source, { path: pathArgument(file), comment, force })
  ).result;
}
