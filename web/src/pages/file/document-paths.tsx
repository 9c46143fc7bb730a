import { NONE } from '../../format.ts';
import { OwnDocumentPathsDocument, type DocumentPathRowsFragment } from '../../generated/views.ts';
import { Status } from '../../ui/badge.tsx';
import { FileLink, StoredPath, TargetLink } from '../../ui/file-link.tsx';
import { Card } from '../../ui/page.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import type { Column } from '../../ui/table.tsx';

export const documentPathColumns: Column<DocumentPathRowsFragment['nodes'][number]>[] = [
  { title: 'File', cell: (row) => <TargetLink of={row} /> },
  { title: 'Document', cell: ({ document }) => <FileLink file={document} /> },
  { title: 'Line', kind: 'number', cell: ({ line }) => line ?? NONE },
  { title: 'Role', kind: 'tight', cell: ({ role }) => role },
  {
    title: 'Stored path',
    cell: ({ storedPath, status, note, candidates: [best] }) => (
      <div className="why">
        <StoredPath path={storedPath} />
        {note && <small>{note}</small>}
        {status === 'MISSING' && best && (
          <div className="row">
            Perhaps <FileLink file={best} />
          </div>
        )}
      </div>
    ),
  },
  { title: 'Status', kind: 'tight', cell: ({ status }) => <Status of={status} /> },
];

export function DocumentPaths({ path }: { path: string }) {
  return (
    <Card title="Stored paths" lead="What this document names itself.">
      <PagedTable
        query={OwnDocumentPathsDocument}
        variables={{ path }}
        select={({ file }) => file?.documentReferences}
        empty={null}
        columns={documentPathColumns.filter(({ title }) => title !== 'Document')}
      />
    </Card>
  );
}
