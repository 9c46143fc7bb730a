import { DependsOn } from '../../graph/model/files.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { rowsOf } from '../core/paging.ts';
import { FileType } from '../core/refs.ts';
import { LinkType } from './reach.ts';

const LinkConnection = connectionOf(LinkType);

const LinkDirection = describedEnum('LinkDirection', "Which of a file's links.", {
  USERS: 'Those from the files that need it.',
  DEPENDENCIES: 'Those to the files that it needs.',
});

builder.interfaceField(FileType, 'directLinks', (t) =>
  t.field({
    type: LinkConnection,
    description: 'The steps that `impact` or `dependencies` can take from it.',
    args: {
      direction: t.arg({ type: LinkDirection, required: true, description: 'Which way.' }),
      ...pageArgs,
    },
    resolve: ({ id }, args, context) =>
      rowsOf(context, DependsOn, [args.direction === 'USERS' ? 'toId' : 'fromId', id], args),
  }),
);

builder.objectFields(LinkType, (t) => ({
  nested: t.exposeBoolean('nested', {
    description: 'It also counts when `from` is brought into another scene: it is no overlay.',
  }),
  active: t.exposeBoolean('active', {
    description: 'It loads when `from` is opened: it is not disabled.',
  }),
  activeNested: t.exposeBoolean('activeNested', {
    description: 'Both at once. A file may be xrefed twice, so the two do not imply this.',
  }),
}));
