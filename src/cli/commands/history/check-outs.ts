import { Option } from 'commander';
import {
  CheckInDocument,
  CheckOutDocument,
  CheckOutsDocument,
  UndoCheckOutDocument,
} from '../../generated/operations.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import { csvOption, userOption } from '../../settings/common.ts';

interface LockOptions {
  comment?: string;
  force?: boolean;
}

const FILE = { '<file>': 'its path in any spelling, or a name that only one file has' };

const commentOption = (description: string) => new Option('-m, --comment <text>', description);

export const checkOutCommand = defineCommand<[string], LockOptions>({
  name: 'checkout',
  description: 'lock a file under your name; others see it, and retargets refuse it',
  args: FILE,
  options: [commentOption('what for'), userOption()],
  async run(session, [file], { comment }) {
    const { checkOut } = await session.ask(CheckOutDocument, { path: pathArgument(file), comment });
    session.out.result({
      json: { checkOut },
      text: () => [`${checkOut.path} is checked out to ${checkOut.user}.`],
    });
    return EXIT.ok;
  },
});

export const checkInCommand = defineCommand<[string], { comment: string }>({
  name: 'checkin',
  description: 'end your check-out with a comment, and index the file again',
  args: FILE,
  options: [commentOption('what was changed').makeOptionMandatory(), userOption()],
  async run(session, [file], { comment }) {
    const { checkIn: result } = await session.ask(CheckInDocument, {
      path: pathArgument(file),
      comment,
    });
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
  async run(session, [file], { comment, force }) {
    const { entry } = await session.ask(UndoCheckOutDocument, {
      path: pathArgument(file),
      comment,
      force,
    });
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
    const checkOuts = await session.pages(CheckOutsDocument, { user }, (data) => data.checkOuts);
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
