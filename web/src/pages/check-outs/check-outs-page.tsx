import { CheckOutsDocument } from 'scenetrace/client';
import { useAddress } from '../../address.ts';
import { useUser } from '../../api/user.ts';
import { moment } from '../../format.ts';
import { Toggle } from '../../ui/controls.tsx';
import { FileLink } from '../../ui/file-link.tsx';
import { Page } from '../../ui/page.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import { Empty } from '../../ui/states.tsx';
import { WriteNotice } from '../../ui/write-notice.tsx';
import { CheckOutButtons } from './check-out-buttons.tsx';

export function CheckOutsPage() {
  const { name } = useUser();
  const user = useAddress().parameters.mine ? name : null;
  return (
    <Page
      title="Check-outs"
      lead="Who is working on what. These locks are advisory."
      actions={name && <Toggle name="mine">Only mine</Toggle>}
    >
      <div className="stack">
        <WriteNotice still="You can still see who has a file." />
        <div className="card">
          <PagedTable
            query={CheckOutsDocument}
            variables={{ user }}
            select={({ checkOuts }) => checkOuts}
            empty={
              <Empty
                icon="lock"
                title={user ? 'You have nothing checked out' : 'Nothing is checked out'}
              >
                A file is checked out on its own page.
              </Empty>
            }
            columns={[
              { title: 'File', cell: (checkOut) => <FileLink file={checkOut} /> },
              { title: 'Who', cell: (checkOut) => checkOut.user },
              {
                title: 'What for',
                cell: ({ comment }) => <span className="wraps">{comment}</span>,
              },
              { title: 'Since', kind: 'tight', cell: ({ since }) => moment(since) },
              {
                title: '',
                kind: 'tight',
                cell: ({ path, user }) => (
                  <span className="actions">
                    <CheckOutButtons key={path} path={path} holder={user} />
                  </span>
                ),
              },
            ]}
          />
        </div>
      </div>
    </Page>
  );
}
