import { quantity } from '../../../text/quantity.ts';
import { ForgetFolderDocument } from '../../generated/operations.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { newPathArgument } from '../../session/path-argument.ts';

export const forgetCommand = defineCommand<[string]>({
  name: 'forget',
  description: 'take an indexed folder out of the store; no file on disk is touched',
  args: { '<folder>': 'the folder, as it was indexed' },
  async run(session, [given]) {
    const { folder, removed } = (await session.server())
      ? (await session.ask(ForgetFolderDocument, { path: newPathArgument(given) })).forgetFolder
      : await (await session.services()).indexer.forget(given);
    session.out.result({
      json: { folder, removed },
      text: () => [`${folder} has left the store, with ${quantity(removed, 'file')}.`],
    });
    return EXIT.ok;
  },
});
