import { href } from '../../address.ts';
import { useLibrary } from '../../api/library.ts';
import { useQuery } from '../../api/use-query.ts';
import { bytes, count, nameOf, NONE } from '../../format.ts';
import { OverviewDocument, type OverviewQuery } from '../../generated/views.ts';
import { isKnownMissing } from '../../ui/absence.ts';
import { FileLink } from '../../ui/file-link.tsx';
import { Card, Page } from '../../ui/page.tsx';
import { Caveats, Empty, Loaded } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { Bars, Health, Totals } from './figures.tsx';
import { Folders } from './folders.tsx';

const PLUGINS_SHOWN = 6;

export function OverviewPage() {
  const answer = useQuery(OverviewDocument, {});
  const { folders } = useLibrary();
  if (folders.length === 0) {
    return (
      <Page title="Overview">
        <Empty icon="folder" title="Nothing has been indexed yet">
          Run <code>scenetrace index FOLDER</code> on this store, or start the server with a folder.
        </Empty>
      </Page>
    );
  }
  return (
    <Page
      title="Overview"
      lead={folders.map(({ path }) => nameOf(path) || path).join(', ')}
      actions={answer.data && <Totals {...answer.data} />}
    >
      <Loaded from={answer}>
        {(data) => (
          <div className="stack">
            <Health {...data} />
            <Caveats of={data.summary.caveats} title="These figures may be incomplete" />
            <div className="halves">
              <TopFiles {...data} />
              <Tallies {...data} />
            </div>
            <Folders folders={data.folders} />
          </div>
        )}
      </Loaded>
    </Page>
  );
}

function TopFiles({ summary: { mostUsed }, heaviest }: OverviewQuery) {
  return (
    <>
      <Card title="Most used files" actions={<a href={href('/most-used')}>See all</a>}>
        {mostUsed.nodes.length === 0 ? (
          <Empty title="No scene names another file" />
        ) : (
          <Table
            rows={mostUsed.nodes}
            columns={[
              {
                title: 'File',
                cell: ({ file }) => (
                  <FileLink file={file} missing={isKnownMissing(file)} view={{ tab: 'users' }} />
                ),
              },
              { title: 'Direct users', kind: 'number', cell: ({ userCount }) => count(userCount) },
            ]}
          />
        )}
      </Card>
      <Card
        title="Heaviest scenes"
        actions={<a href={href('/scenes', { order: 'LARGEST' })}>See all</a>}
      >
        {heaviest.nodes.length === 0 ? (
          <Empty title="No scenes" />
        ) : (
          <Table
            rows={heaviest.nodes}
            columns={[
              { title: 'Scene', cell: (scene) => <FileLink file={scene} /> },
              {
                title: 'Faces',
                kind: 'number',
                cell: ({ totals }) => (totals ? count(totals.faces) : NONE),
              },
              {
                title: 'Textures',
                kind: 'number',
                cell: ({ textureBytes }) => bytes(textureBytes),
              },
              { title: 'Size', kind: 'number', cell: ({ size }) => bytes(size) },
            ]}
          />
        )}
      </Card>
    </>
  );
}

function Tallies({ summary: { versions, plugins } }: OverviewQuery) {
  const newestFirst = versions.toSorted((a, b) => Number(b.value) - Number(a.value));
  return (
    <>
      <Card title="Scenes by 3ds Max version">
        <Bars
          of={newestFirst.map(({ value, count }) => ({
            label: value ? `3ds Max ${value}` : 'Not known',
            value: count,
            href: value ? href('/scenes', { version: value }) : undefined,
          }))}
        />
      </Card>
      <Card
        title="Scenes by plug-in"
        actions={<a href={href('/plugins', { tab: 'needed' })}>See all {count(plugins.length)}</a>}
      >
        <Bars
          of={plugins.slice(0, PLUGINS_SHOWN).map(({ value, count }) => ({
            label: value ?? 'Not known',
            value: count,
            href: href('/scenes', { plugin: value }),
          }))}
        />
      </Card>
    </>
  );
}
