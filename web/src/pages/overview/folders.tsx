import { ReindexDocument } from 'scenetrace/client';
import { href } from '../../address.ts';
import { client } from '../../api/client.ts';
import { useLibrary } from '../../api/library.ts';
import { useAction } from '../../api/use-action.ts';
import { count, moment, NONE } from '../../format.ts';
import type { OverviewQuery } from '../../generated/views.ts';
import { StoredPath } from '../../ui/file-link.tsx';
import { Card } from '../../ui/page.tsx';
import { Table } from '../../ui/table.tsx';

export function Folders({ folders }: Pick<OverviewQuery, 'folders'>) {
  return (
    <Card title="Indexed folders">
      <Table
        rows={folders}
        columns={[
          {
            title: 'Folder',
            cell: ({ path, problems }) => (
              <>
                <StoredPath path={path} />
                {problems.map(({ message }) => (
                  <small key={message} className="bad">
                    {message}
                  </small>
                ))}
              </>
            ),
          },
          {
            title: 'Mappings',
            cell: (folder) => <Mappings {...folder} />,
          },
          {
            title: 'Scenes',
            kind: 'number',
            cell: ({ path, sceneCount }) => (
              <a href={href('/scenes', { folder: path })}>{count(sceneCount)}</a>
            ),
          },
          {
            title: 'Files',
            kind: 'number',
            cell: ({ path, fileCount }) => (
              <a href={href('/search', { folder: path, only: 'existing' })}>{count(fileCount)}</a>
            ),
          },
          { title: 'Indexed', kind: 'tight', cell: ({ indexedAt }) => moment(indexedAt) },
          { title: '', kind: 'tight', cell: ({ path }) => <Reindex path={path} /> },
        ]}
      />
    </Card>
  );
}

function Mappings({ path, mappings, subfolders }: OverviewQuery['folders'][number]) {
  const all = [{ path, mappings }, ...subfolders].flatMap((scope) =>
    scope.mappings.map(({ argument }) => (
      <div key={`${scope.path} ${argument}`}>
        <StoredPath path={argument} />
        {scope.path !== path && (
          <small>under {scope.path.slice(path.length).replace(/^\//, '')}</small>
        )}
      </div>
    )),
  );
  return all.length === 0 ? NONE : all;
}

function Reindex({ path }: { path: string }) {
  const { caller } = useLibrary();
  const { busy, error, run } = useAction();
  async function reindex() {
    const { reindex: job } = await client.request(ReindexDocument, { path, wait: true });
    if (job.error) throw new Error(job.error.message);
  }
  return (
    <>
      <button
        disabled={busy || !caller.canWrite}
        title={caller.writeRefusal?.message}
        onClick={() => run(reindex)}
      >
        {busy ? 'Indexing…' : 'Re-index'}
      </button>
      {error && (
        <small className="bad" role="alert">
          {error.message}
        </small>
      )}
    </>
  );
}
