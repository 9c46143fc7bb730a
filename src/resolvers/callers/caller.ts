import { builder } from '../core/builder.ts';
import type { Caller } from '../core/context.ts';
import { ProblemType } from '../core/problem.ts';

// Not `viewer`: in a supergraph that name usually belongs to the subgraph of accounts.
const CallerType = builder.objectRef<Caller>('Caller').implement({
  description: 'Who is asking, and what they may do.',
  fields: (t) => ({
    name: t.exposeString('name', {
      nullable: true,
      description: "The token's name; without tokens, the user who runs scenetrace.",
    }),
    canWrite: t.boolean({
      description: 'Whether mutations are accepted.',
      resolve: ({ writeRefusal }) => writeRefusal === null,
    }),
    writeRefusal: t.field({
      type: ProblemType,
      nullable: true,
      description: 'The error that a mutation would give: WRITES_DISABLED or WRITE_SCOPE_REQUIRED.',
      resolve: ({ writeRefusal }) => writeRefusal,
    }),
  }),
});

builder.queryField('caller', (t) =>
  t.field({
    type: CallerType,
    description: 'Who is asking, and why they may not write.',
    resolve: (_, _args, { caller }) => caller,
  }),
);
