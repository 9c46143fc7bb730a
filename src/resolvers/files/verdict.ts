import type { Evidence, EvidenceKind } from '../../analysis/usage/evidence.ts';
import type { Verdict } from '../../analysis/usage/verdict.ts';
import { File } from '../../graph/model/files.ts';
import { Reference } from '../../graph/model/references.ts';
import { builder, describedEnum } from '../core/builder.ts';
import { connectionOf, pageArgs } from '../core/connection.ts';
import { offsetListing } from '../core/paging.ts';
import { FileType, ReferenceType } from '../core/refs.ts';

export const VerdictType = describedEnum<Verdict>('Verdict', 'Whether a file is in use.', {
  USED: 'A path leads to it.',
  POSSIBLY_USED:
    'Something may use it in a way that cannot be followed here. `evidence` says who and how.',
  NOT_USED: 'Nothing in the index names it in any way.',
});

const EvidenceKindType = describedEnum<EvidenceKind>('EvidenceKind', 'How a file may be in use.', {
  UNRESOLVED_PATH: 'A path with its name does not lead to it here, and may on a workstation.',
  PLACEHOLDER: 'A path has a placeholder that could stand for it.',
  NAME_IN_TEXT: 'Its name is in text that is not understood: a parameter, a script, a document.',
  COMPANION: 'It belongs with a file that is in use, as a .tx does with its texture.',
  NAMED_FOLDER: 'Something names its folder.',
  OPEN_SCENE: 'A path finds it when another scene is the open one.',
  COMPUTED_INCLUDE: 'It is a script, and another loads scripts by a computed path.',
  SERVICE_FILE: 'It is read without being named, as a project file is.',
  NOT_READ: 'Something could not be looked into at all, and may use any file.',
});

const EvidenceConnection = connectionOf(
  builder.objectRef<Evidence>('Evidence').implement({
    description:
      'One reason to think that something uses a file, although no path of it leads there.',
    fields: (t) => ({
      kind: t.expose('kind', { type: EvidenceKindType, description: 'How.' }),
      by: t.field({
        type: FileType,
        nullable: true,
        description: 'The file that may use it; null where no single one does.',
        resolve: ({ by }, _, { load }) => load.byId(File, by?.id ?? null),
      }),
      text: t.exposeString('text', {
        nullable: true,
        description: 'The path or the text, as that file has it.',
      }),
      reference: t.field({
        type: ReferenceType,
        nullable: true,
        description: "Where a scene's reference is the evidence.",
        resolve: ({ referenceId }, _, { load }) => load.byId(Reference, referenceId),
      }),
      description: t.exposeString('description', { description: 'Who and how, for people.' }),
    }),
  }),
);

builder.interfaceFields(FileType, (t) => ({
  verdict: t.field({
    type: VerdictType,
    description: 'Whether it is in use. Only NOT_USED says that nothing breaks without it.',
    resolve: async (file, _, { usage }) => (await usage(file)).verdict,
  }),
  evidence: t.field({
    type: EvidenceConnection,
    description: 'Of its possible users, besides those in `impact`. A used file may have some too.',
    args: pageArgs,
    resolve: (file, args, { usage }) =>
      offsetListing(
        args,
        async (offset, limit) => (await usage(file)).evidence.slice(offset, offset + limit),
        async () => (await usage(file)).evidence.length,
      ),
  }),
}));
