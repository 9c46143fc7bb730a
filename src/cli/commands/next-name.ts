import { isRelative, parseStoredPath } from '../../paths/stored-path.ts';
import { NextNameDocument } from '../generated/operations.ts';
import { defineCommand, EXIT } from '../session/command.ts';
import { pathArgument } from '../session/path-argument.ts';

export const nextNameCommand = defineCommand<[string, string | undefined]>({
  name: 'next-name',
  description: 'the next numbered file name for an xref',
  args: {
    '<base>': 'a name such as Tree-002',
    '[folder]': 'where the file is to go (default: here)',
  },
  async run(session, [base, given = '.']) {
    // The folder may not exist yet, and is meant from here all the same.
    const folder = pathArgument(
      isRelative(parseStoredPath(given)) && !/^[~%$]/.test(given) ? `./${given}` : given,
    );
    const { next } = await session.ask(NextNameDocument, { base, folder });
    session.out.result({ json: next, text: () => [next.name] });
    if (!next.diskChecked)
      session.out.note(`${folder} could not be listed, so only the index was asked.`);
    return EXIT.ok;
  },
});
