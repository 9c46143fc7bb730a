import { MostUsedDocument } from '../../generated/views.ts';
import { bytes, count } from '../../format.ts';
import { isKnownMissing } from '../../ui/absence.ts';
import { FileLink } from '../../ui/file-link.tsx';
import { Page } from '../../ui/page.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import { Empty } from '../../ui/states.tsx';

export function MostUsedPage() {
  return (
    <Page title="Most used files" lead="By the number of files that name them directly.">
      <div className="card">
        <PagedTable
          query={MostUsedDocument}
          variables={{}}
          select={({ summary }) => summary.mostUsed}
          empty={<Empty title="No scene names another file" />}
          columns={[
            {
              title: 'File',
              cell: ({ file }) => (
                <FileLink file={file} missing={isKnownMissing(file)} view={{ tab: 'users' }} />
              ),
            },
            { title: 'Size', kind: 'number', cell: ({ file }) => bytes(file.size) },
            { title: 'Direct users', kind: 'number', cell: ({ userCount }) => count(userCount) },
          ]}
        />
      </div>
    </Page>
  );
}
