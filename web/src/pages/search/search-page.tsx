import { href, oneOf, useAddress } from '../../address.ts';
import {
  FoundAssetsDocument,
  FoundFilesDocument,
  FoundObjectsDocument,
  FoundPathsDocument,
} from '../../generated/views.ts';
import { Choice, Filter } from '../../ui/controls.tsx';
import { FileLink, StoredPath, TargetLink } from '../../ui/file-link.tsx';
import { ObjectLink } from '../../ui/object-links.tsx';
import { Page, Tabs } from '../../ui/page.tsx';
import { PagedTable } from '../../ui/paged.tsx';
import { ReferenceStatus } from '../../ui/reference-status.tsx';
import { Empty } from '../../ui/states.tsx';
import { diskColumns, fileColumn, Narrowing, OrderChoice, orderOf } from './shared.tsx';

const TABS = { files: 'Files', objects: 'Objects', paths: 'Stored paths' };
const ONLY = {
  all: 'All files',
  existing: 'On disk',
  absent: 'Not on disk',
  assets: 'On disk, without scenes',
};

export function SearchPage() {
  const { q, tab: given } = useAddress().parameters;
  const tab = oneOf(given, ['files', 'objects', 'paths']);
  const search = q?.trim() || undefined;
  const Results = { files: Files, objects: Objects, paths: Paths }[tab];
  return (
    <Page title="Search" lead="By any part of a name or a path, in any letter case.">
      <Tabs
        label="What to search"
        tabs={Object.entries(TABS).map(([name, label]) => ({
          label,
          href: href('/search', { q, tab: name }),
          current: name === tab,
        }))}
      />
      <div className="card">
        <div className="toolbar">
          <Filter name="q" label="Name or path" />
          {tab === 'files' && (
            <>
              <Choice name="only" label="Which files" options={ONLY} />
              <OrderChoice />
              <Narrowing name="folder" label="Under" />
            </>
          )}
        </div>
        <Results search={search} />
      </div>
    </Page>
  );
}

function Files({ search }: { search?: string }) {
  const { only, order, folder } = useAddress().parameters;
  const exists = !only || only === 'all' ? undefined : only !== 'absent';
  return (
    <PagedTable
      query={only === 'assets' ? FoundAssetsDocument : FoundFilesDocument}
      variables={{ search, folder, exists, orderBy: orderOf(order) }}
      select={({ files }) => files}
      empty={
        <Empty title="No file matches">
          Only files in the indexed folders, and files that scenes name, are known.
        </Empty>
      }
      columns={[fileColumn, ...diskColumns]}
    />
  );
}

function Objects({ search }: { search?: string }) {
  return (
    <PagedTable
      query={FoundObjectsDocument}
      variables={{ name: search && `*${search}*` }}
      select={({ objects }) => objects}
      empty={
        <Empty title="No object matches">Scenes that could not be read are not searched.</Empty>
      }
      columns={[
        {
          title: 'Object',
          cell: (object) => <ObjectLink scene={object.scene.path} object={object} />,
        },
        { title: 'Class', cell: ({ className }) => className },
        { title: 'Layer', cell: ({ layer }) => layer },
        { title: 'Scene', cell: ({ scene }) => <FileLink file={scene} /> },
      ]}
    />
  );
}

function Paths({ search }: { search?: string }) {
  return (
    <PagedTable
      query={FoundPathsDocument}
      variables={{ search }}
      select={({ references }) => references}
      empty={
        <Empty title="No stored path matches">
          Scenes that could not be read are not searched.
        </Empty>
      }
      columns={[
        { title: 'Stored path', cell: ({ storedPath }) => <StoredPath path={storedPath} /> },
        { title: 'Status', cell: (reference) => <ReferenceStatus of={reference} /> },
        { title: 'Leads to', cell: (reference) => <TargetLink of={reference} brief /> },
        { title: 'Scene', cell: ({ scene }) => <FileLink file={scene} /> },
      ]}
    />
  );
}
